package dev.ettore.method.summed.diagram;

import dev.ettore.contour.free.FreeField;
import dev.ettore.contour.free.Orbitals;
import dev.ettore.lattice.hamiltonian.DrivenMatrix;
import dev.ettore.lattice.hamiltonian.Quadratic;
import dev.ettore.lattice.majorana.Monomial;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.motion.FreeDynamics;
import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.Resources;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * WickDiagrams where particle number is conserved and every vertex is {@code (n_a − ½)(n_b − ½)}: the Pfaffian is then a
 * determinant of half the size, and one for each spin where spin is conserved and each vertex holds both.
 */
public record DeterminantPath() implements DiagramPath {
    @Override
    public Optional<Diagrams> diagrams(WickProblem problem, FreeField.Source fields, Resources resources) {
        return of(problem, fields, resources).map(Diagrams.class::cast);
    }

    public static Optional<WickDiagrams> of(WickProblem problem, FreeField.Source fields, Resources resources) {
        Splitting splitting = problem.splitting();
        List<List<Summand>> observables = problem.evolving();
        List<Monomial> vertices =
                splitting.vertices().stream().map(Summand::monomial).toList();
        if (!vertices.stream().allMatch(Monomial::isDiagonal)
                || !observables.stream().allMatch(LadderForm::fits)
                || !problem.twoTimes().values().stream().allMatch(TwoTimeForm::fitsLadders)) return Optional.empty();
        Optional<DrivenMatrix> hopping = splitting.free().map(Quadratic::conserving);
        Optional<Hermitian> density = Quadratic.conserving(problem.state().hermitian(resources.deadline()));
        if (hopping.isEmpty() || density.isEmpty()) return Optional.empty();

        List<DrivenMatrix> hoppings = Stream.of(0, 1)
                .flatMap(spin ->
                        hopping.get().map(part -> Quadratic.bySpin(part).map(blocks -> blocks.get(spin))).stream())
                .toList();
        Optional<List<Hermitian>> densities = Quadratic.bySpin(density.get());
        boolean spins = (problem.hasSpin()
                        || (problem.waves().count() == 0
                                && problem.translations().isTrivial()))
                && !hoppings.isEmpty()
                && densities.isPresent()
                && vertices.stream().allMatch(v -> (v.index(0) / 2 + v.index(2) / 2) % 2 == 1);
        // A sector's mean energy is a phase that cancels in every diagram; without it the table is shorter.
        List<DrivenMatrix> whole = spins ? hoppings : List.of(hopping.get());
        List<DrivenMatrix> h = whole.stream().map(DrivenMatrix::centred).toList();
        List<Hermitian> d = spins ? densities.get() : List.of(density.get());

        IntFunction<WickDiagrams.Sector> sector = s -> {
            Orbitals orbitals = new Orbitals(
                    FreeDynamics.of(h.get(s)),
                    d.get(s),
                    false,
                    problem.translations().on(h.get(s).size()),
                    spins ? problem.waves().ofSpin(s) : problem.waves());
            return new WickDiagrams.Sector(orbitals, fields.of(orbitals, problem.span(), resources), 1, whole.get(s));
        };
        List<WickDiagrams.Sector> sectors = new ArrayList<>(List.of(sector.apply(0)));
        WickDiagrams.Sector first = sectors.getFirst();
        double sign = d.getLast().matches(d.getFirst(), 1) ? 1 : -1;
        if (spins && h.getLast().matches(h.getFirst()) && d.getLast().matches(d.getFirst(), sign)) {
            sectors.add(new WickDiagrams.Sector(first.orbitals(), first.field(), sign, whole.getLast()));
        } else if (spins) {
            sectors.add(sector.apply(1));
            first.field().spread().include(sectors.getLast().field().spread());
        }
        Insertion[] insertions = splitting.vertices().stream()
                .map(term -> vertex(term, h.size(), splitting.reference()))
                .toArray(Insertion[]::new);
        Insertion[][] terms = new Insertion[observables.size()][];
        Arrays.setAll(terms, o -> LadderForm.observableTerms(observables.get(o), h.size()));
        return Optional.of(new WickDiagrams(problem, sectors, insertions, terms, resources.backend()));
    }

    /** {@code γ_2a γ_2a+1 γ_2b γ_2b+1 = −4 (n_a − ½)(n_b − ½)}. */
    private static Insertion vertex(Summand term, int sectors, @Nullable Reference reference) {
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
        return new Insertion(-4 * term.coefficient(), 0, legs, legs, shifts, 1);
    }
}
