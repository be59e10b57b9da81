package dev.ettore.estimator;

import dev.ettore.free.FreeField;
import dev.ettore.free.Propagator;
import dev.ettore.hamiltonian.Quadratic;
import dev.ettore.majorana.Monomial;
import dev.ettore.majorana.Summand;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Hermitian;
import dev.ettore.pool.Deadline;
import dev.ettore.state.Covariance;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Diagrams where particle number is conserved and every vertex is {@code (n_a − ½)(n_b − ½)}: the Pfaffian is then a
 * determinant of half the size, and one for each spin where spin is conserved and each vertex holds both.
 */
final class DeterminantPath {
    private DeterminantPath() {}

    /** Nothing, if the system does not have that form. Only a {@code tabulated} one may use a {@link SublatticeField}. */
    static Optional<Diagrams> of(
            Splitting splitting,
            Covariance state,
            List<List<Summand>> observables,
            Propagator.Span span,
            boolean tabulated,
            Backend backend,
            Deadline deadline) {
        List<Monomial> vertices =
                splitting.vertices().stream().map(Summand::monomial).toList();
        if (!vertices.stream().allMatch(Monomial::isDiagonal)
                || !observables.stream().allMatch(LadderForm::fits)) return Optional.empty();
        Optional<Hermitian> hopping = Quadratic.conserving(splitting.free());
        Optional<Hermitian> density = Quadratic.conserving(state.hermitian(deadline));
        if (hopping.isEmpty() || density.isEmpty()) return Optional.empty();

        Optional<List<Hermitian>> hoppings = Quadratic.bySpin(hopping.get());
        Optional<List<Hermitian>> densities = Quadratic.bySpin(density.get());
        boolean spins = hoppings.isPresent()
                && densities.isPresent()
                && vertices.stream().allMatch(v -> (v.index(0) / 2 + v.index(2) / 2) % 2 == 1);
        // A sector's mean energy is a phase that cancels in every diagram; without it the table is shorter.
        List<Hermitian> h = (spins ? hoppings.get() : List.of(hopping.get()))
                .stream().map(Hermitian::centred).toList();
        List<Hermitian> d = spins ? densities.get() : List.of(density.get());

        FreeField first = new FreeField(h.getFirst(), d.getFirst(), 0.5, 1, span, backend, deadline);
        Diagrams.Sector[] sectors = new Diagrams.Sector[h.size()];
        sectors[0] = new Diagrams.Sector(first, 1);
        if (spins) {
            double sign = d.get(1).matches(d.get(0), 1) ? 1 : -1;
            if (h.get(1).matches(h.get(0), 1) && d.get(1).matches(d.get(0), sign)) {
                sectors[1] = new Diagrams.Sector(first, sign);
            } else {
                sectors[1] = new Diagrams.Sector(new FreeField(h.get(1), d.get(1), 0.5, 1, span, backend, deadline), 1);
                first.spread.include(sectors[1].field().spread);
            }
        }
        Diagrams diagrams = new Diagrams(
                false,
                sectors,
                splitting.vertices().stream()
                        .map(term -> vertex(term, h.size(), splitting.reference()))
                        .toArray(Operand[]::new),
                observables.stream()
                        .map(terms -> LadderForm.probes(terms, h.size()))
                        .toArray(Operand[][]::new),
                h.stream().mapToDouble(Hermitian::radius).max().orElseThrow());
        if (tabulated) diagrams.trySublattice(h.getFirst(), span, backend, deadline);
        return Optional.of(diagrams);
    }

    /** {@code γ_2a γ_2a+1 γ_2b γ_2b+1 = −4 (n_a − ½)(n_b − ½)}. */
    private static Operand vertex(Summand term, int sectors, @Nullable Covariance reference) {
        int[][] legs = new int[sectors][];
        double[][] shifts = new double[sectors][];
        for (int s = 0; s < sectors; s++) {
            int sector = s;
            int[] modes = term.monomial()
                    .modes()
                    .filter(mode -> mode % sectors == sector)
                    .toArray();
            legs[s] = Arrays.stream(modes).map(mode -> mode / sectors).toArray();
            shifts[s] = new double[2 * modes.length * modes.length];
            for (int e = 0; e < modes.length * modes.length && reference != null; e++) {
                int x = 2 * modes[e / modes.length];
                int y = 2 * modes[e % modes.length];
                shifts[s][2 * e] = -reference.get(x, y + 1) / 2;
                shifts[s][2 * e + 1] = reference.get(x, y) / 2;
            }
        }
        return new Operand(-4 * term.coefficient(), 0, legs, legs, shifts, 1);
    }
}
