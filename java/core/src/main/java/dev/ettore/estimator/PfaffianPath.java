package dev.ettore.estimator;

import dev.ettore.free.FreeField;
import dev.ettore.free.Propagator;
import dev.ettore.majorana.Monomial;
import dev.ettore.majorana.Summand;
import dev.ettore.numeric.Backend;
import dev.ettore.pool.Deadline;
import dev.ettore.state.Covariance;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Diagrams for any system: every Majorana is a row of one antisymmetric matrix. */
final class PfaffianPath {
    private PfaffianPath() {}

    static Diagrams of(
            Splitting splitting,
            Covariance state,
            List<List<Summand>> observables,
            Propagator.Span span,
            Backend backend,
            Deadline deadline) {
        FreeField field = new FreeField(splitting.free(), state.hermitian(deadline), 1, 2, span, backend, deadline);
        Operand[] vertices = splitting.vertices().stream()
                .map(term -> operand(term, 4, splitting.reference()))
                .toArray(Operand[]::new);
        Operand[][] probes = observables.stream().map(PfaffianPath::probes).toArray(Operand[][]::new);
        return new Diagrams(
                true,
                new Diagrams.Sector[] {new Diagrams.Sector(field, 1)},
                vertices,
                probes,
                splitting.free().radius());
    }

    private static Operand[] probes(List<Summand> terms) {
        int size = Summand.degree(terms);
        return terms.stream().map(term -> operand(term, size, null)).toArray(Operand[]::new);
    }

    private static Operand operand(Summand term, int size, @Nullable Covariance reference) {
        int degree = term.monomial().degree();
        int[] legs = Arrays.copyOf(term.monomial().indices(), size);
        Arrays.fill(legs, degree, size, Operand.BLANK);
        double[] shift = new double[2 * size * size];
        for (int i = degree; i < size; i += 2) shift[2 * (i * size + i + 1)] = 1;
        for (int i = 0; i < degree && reference != null; i++) {
            for (int j = i + 1; j < degree; j++) shift[2 * (i * size + j) + 1] = reference.get(legs[i], legs[j]);
        }
        boolean imaginary = Monomial.hermitianPower(degree) == 1;
        return new Operand(
                imaginary ? 0 : term.coefficient(),
                imaginary ? term.coefficient() : 0,
                new int[][] {legs},
                new int[][] {legs},
                new double[][] {shift},
                2);
    }
}
