package dev.ettore.lattice.state;

import dev.ettore.lattice.hamiltonian.Quadratic;
import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.majorana.Monomial;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.symmetry.Permutations;
import dev.ettore.lattice.symmetry.Translations;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Grid;
import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.State;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.model.Description;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The ground or thermal state of H₀, in which {@code iΓ = −tanh(β iK / 2)}. */
public final class EquilibriumState implements InitialState {
    /** Levels closer than this fraction of the bandwidth count as equal. */
    public static final double DEGENERATE = 1e-11;

    private final boolean conserving;
    private final Levels orbitals;
    /** 2n − 1 of each orbital. */
    private final double[] polarisations;

    public EquilibriumState(
            Equilibria given,
            Description model,
            int realization,
            Backend backend,
            Consumer<String> warnings,
            Deadline deadline) {
        State.Equilibrium state = given.state();

        Lattice lattice = given.source(model).lattice();
        int modes = model.modes();
        Region.requireWithinLimit(modes, Keys.STATE_KIND);
        List<Summand> terms = new ArrayList<>(EquilibriumHamiltonian.of(state, model, realization, warnings, deadline));
        for (int j = 0; j < modes; j++)
            terms.add(new Summand(-state.chemicalPotential() / 2, Monomial.of(2 * j, 2 * j + 1)));
        Hermitian majorana = Quadratic.matrix(terms, modes);
        Optional<Hermitian> hopping = Quadratic.conserving(majorana);
        conserving = hopping.isPresent();
        OptionalDouble share = given.share(model, conserving);
        Hermitian matrix = hopping.orElse(majorana);

        Translations translations = lattice.periodic().contains(true)
                ? Translations.keeping(Grid.of(lattice.size()).lengths(), modes, Permutations.keeping(terms))
                : Translations.none(modes);
        orbitals = translations.isTrivial()
                ? new DenseLevels(matrix.spectrum(backend, deadline), backend.rows())
                : new BlochBands(matrix, translations.on(matrix.size()), backend, deadline);
        double width = DEGENERATE * majorana.radius();
        polarisations = Arrays.stream(orbitals.values())
                .map(Occupations.sharp(orbitals.values(), state.beta(), share, width, warnings))
                .toArray();
    }

    @Override
    public Covariance on(int[] modes, Deadline deadline) {
        return covariance(
                conserving, modes, (indices, sink) -> orbitals.forEachEntry(polarisations, indices, sink, deadline));
    }

    /** From the matrix of polarisations, on modes if the state conserves particles and else on Majoranas. See {@link Levels#forEachEntry}. */
    public static Covariance covariance(boolean conserving, int[] modes, BiConsumer<int[], Hermitian.Entries> entries) {
        int[] indices = conserving
                ? modes
                : Arrays.stream(modes)
                        .flatMap(mode -> IntStream.of(2 * mode, 2 * mode + 1))
                        .toArray();
        double[][] gamma = new double[2 * modes.length][2 * modes.length];
        entries.accept(indices, (x, y, re, im) -> {
            if (conserving) {
                set(gamma, 2 * x, 2 * y + 1, re);
                set(gamma, 2 * x + 1, 2 * y, -re);
                set(gamma, 2 * x, 2 * y, im);
                set(gamma, 2 * x + 1, 2 * y + 1, im);
            } else {
                set(gamma, x, y, im);
            }
        });
        return Covariance.of(gamma);
    }

    private static void set(double[][] gamma, int a, int b, double value) {
        if (a == b) return;
        gamma[a][b] = value;
        gamma[b][a] = -value;
    }
}
