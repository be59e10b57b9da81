package dev.ettore.state;

import dev.ettore.hamiltonian.Permutations;
import dev.ettore.hamiltonian.Quadratic;
import dev.ettore.hamiltonian.Region;
import dev.ettore.hamiltonian.Translations;
import dev.ettore.keys.Keys;
import dev.ettore.majorana.Monomial;
import dev.ettore.majorana.Summand;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Hermitian;
import dev.ettore.pool.Deadline;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Model;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/** The ground or thermal state of H₀, in which {@code iΓ = −tanh(β iK / 2)}. */
final class EquilibriumState implements InitialState {
    /** Levels closer than this fraction of the bandwidth count as equal. */
    private static final double DEGENERATE = 1e-11;

    private final boolean conserving;
    private final Levels orbitals;
    /** 2n − 1 of each orbital. */
    private final double[] polarisations;

    EquilibriumState(
            State.Equilibrium state,
            Model model,
            int realization,
            Backend backend,
            Consumer<String> warnings,
            Deadline deadline) {
        Model source = state.model().orElse(model);
        int modes = model.modes();
        if (source.modes() != modes)
            throw new ProblemException(
                    Keys.STATE_MODEL, "it has " + source.modes() + " modes, but the model has " + modes);
        Region.requireWithinLimit(modes, Keys.STATE_KIND);
        List<Summand> terms = new ArrayList<>(EquilibriumHamiltonian.of(state, model, realization, warnings, deadline));
        for (int j = 0; j < modes; j++)
            terms.add(new Summand(-state.chemicalPotential() / 2, Monomial.of(2 * j, 2 * j + 1)));
        Hermitian majorana = Quadratic.matrix(terms, modes);
        Optional<Hermitian> hopping = Quadratic.conserving(majorana);
        conserving = hopping.isPresent();
        if (state.particles().isPresent() && !conserving) {
            throw new ProblemException(
                    Keys.PARTICLES, "pairing does not conserve particle number; give chemical_potential");
        }
        int particles = state.particles().orElse(0);
        if (particles < 0 || particles > modes)
            throw new ProblemException(Keys.PARTICLES, "must be from 0 to " + modes + ", not " + particles);
        Hermitian matrix = hopping.orElse(majorana);
        Translations translations = source instanceof LatticeModel on
                        && on.lattice().periodic().contains(true)
                ? Translations.keeping(
                        on.lattice().size().stream().mapToInt(Integer::intValue).toArray(),
                        modes,
                        Permutations.keeping(terms))
                : Translations.none(modes);
        orbitals = translations.isTrivial()
                ? new DenseLevels(matrix.spectrum(backend, deadline), backend.rows())
                : new BlochBands(matrix, translations.on(matrix.size()), backend, deadline);
        double width = DEGENERATE * majorana.radius();
        polarisations = Double.isInfinite(state.beta())
                ? ground(orbitals.values(), state.particles(), width, warnings)
                : thermal(orbitals.values(), state);
    }

    private static double[] ground(double[] levels, OptionalInt particles, double width, Consumer<String> warnings) {
        double fermi = particles.isEmpty()
                ? 0
                : Arrays.stream(levels).sorted().toArray()[Math.max(particles.getAsInt() - 1, 0)];
        long below =
                Arrays.stream(levels).filter(level -> level < fermi - width).count();
        long at = Arrays.stream(levels)
                .filter(level -> Math.abs(level - fermi) <= width)
                .count();
        double share = particles.isEmpty() ? 0.5 : (double) (particles.getAsInt() - below) / at;
        if (at > 0 && share > 0 && share < 1) {
            warnings.accept(String.format(
                    Locale.ROOT,
                    "the ground state is degenerate: each level at the chemical potential has the occupation %.3g",
                    share));
        }
        return Arrays.stream(levels)
                .map(level -> Math.abs(level - fermi) <= width ? 2 * share - 1 : Math.signum(fermi - level))
                .toArray();
    }

    private static double[] thermal(double[] levels, State.Equilibrium state) {
        DoubleFunction<double[]> at = betaMu -> Arrays.stream(levels)
                .map(level -> StrictMath.tanh((betaMu - state.beta() * level) / 2))
                .toArray();
        if (state.particles().isEmpty()) return at.apply(0);
        double high = state.beta() * Arrays.stream(levels).map(Math::abs).max().orElse(0) + 80;
        double low = -high;
        for (int step = 0; step < 200; step++) {
            double middle = (low + high) / 2;
            if (Arrays.stream(at.apply(middle)).sum() < 2.0 * state.particles().getAsInt() - levels.length)
                low = middle;
            else high = middle;
        }
        return at.apply(high);
    }

    @Override
    public Covariance on(int[] modes, Deadline deadline) {
        int[] indices = conserving
                ? modes
                : Arrays.stream(modes)
                        .flatMap(mode -> IntStream.of(2 * mode, 2 * mode + 1))
                        .toArray();
        double[][] gamma = new double[2 * modes.length][2 * modes.length];
        orbitals.forEachEntry(
                polarisations,
                indices,
                (x, y, re, im) -> {
                    if (conserving) {
                        set(gamma, 2 * x, 2 * y + 1, re);
                        set(gamma, 2 * x + 1, 2 * y, -re);
                        set(gamma, 2 * x, 2 * y, im);
                        set(gamma, 2 * x + 1, 2 * y + 1, im);
                    } else {
                        set(gamma, x, y, im);
                    }
                },
                deadline);
        return Covariance.of(gamma);
    }

    private static void set(double[][] gamma, int a, int b, double value) {
        if (a == b) return;
        gamma[a][b] = value;
        gamma[b][a] = -value;
    }
}
