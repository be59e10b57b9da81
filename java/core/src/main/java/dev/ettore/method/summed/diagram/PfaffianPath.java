package dev.ettore.method.summed.diagram;

import dev.ettore.contour.free.FreeField;
import dev.ettore.contour.free.Orbitals;
import dev.ettore.lattice.majorana.Monomial;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.motion.FreeDynamics;
import dev.ettore.numeric.Resources;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;

/** WickDiagrams for any system: every Majorana is a row of one antisymmetric matrix. */
public record PfaffianPath() implements DiagramPath {
    @Override
    public Optional<Diagrams> diagrams(WickProblem problem, FreeField.Source fields, Resources resources) {
        Splitting splitting = problem.splitting();
        Orbitals orbitals = new Orbitals(
                FreeDynamics.of(splitting.free()),
                problem.state().hermitian(resources.deadline()),
                true,
                problem.translations().on(splitting.free().size()),
                problem.waves().majoranas());
        FreeField field = fields.of(orbitals, problem.span(), resources);
        List<WickDiagrams.Sector> sectors = List.of(new WickDiagrams.Sector(orbitals, field, 1, splitting.free()));
        Insertion[] vertices = splitting.vertices().stream()
                .map(term -> insertion(term, 4, splitting.reference()))
                .toArray(Insertion[]::new);
        Insertion[][] terms =
                problem.evolving().stream().map(PfaffianPath::observableTerms).toArray(Insertion[][]::new);
        return Optional.of(new WickDiagrams(problem, sectors, vertices, terms, resources.backend()));
    }

    private static Insertion[] observableTerms(List<Summand> terms) {
        int size = Summand.degree(terms);
        return terms.stream().map(term -> insertion(term, size, null)).toArray(Insertion[]::new);
    }

    static Insertion insertion(Summand term, int size, @Nullable Reference reference) {
        int degree = term.monomial().degree();
        int[] legs = Arrays.copyOf(term.monomial().indices(), size);
        Arrays.fill(legs, degree, size, Insertion.BLANK);
        double[] shift = new double[2 * size * size];
        for (int i = degree; i < size; i += 2) shift[2 * (i * size + i + 1)] = 1;
        for (int i = 0; i < degree && reference != null; i++) {
            for (int j = i + 1; j < degree; j++) shift[2 * (i * size + j) + 1] = reference.get(legs[i], legs[j]);
        }
        Complex coefficient = Monomial.hermitianPower(degree) == 1
                ? new Complex(0, term.coefficient())
                : new Complex(term.coefficient());
        int[][] rows = {legs};
        return new Insertion(coefficient.getReal(), coefficient.getImaginary(), rows, rows, new double[][] {shift}, 2);
    }
}
