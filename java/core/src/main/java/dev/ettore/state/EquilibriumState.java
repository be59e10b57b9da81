package dev.ettore.state;

import dev.ettore.hamiltonian.Quadratic;
import dev.ettore.hamiltonian.Region;
import dev.ettore.keys.Keys;
import dev.ettore.majorana.Monomial;
import dev.ettore.majorana.Summand;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.dense.Spectrum;
import dev.ettore.numeric.kernel.RowKernel;
import dev.ettore.pool.Deadline;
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

/** The ground or thermal state of H₀, in which {@code iΓ = −tanh(β iK / 2)}. */
final class EquilibriumState implements InitialState {
    /** Levels closer than this fraction of the bandwidth count as equal. */
    private static final double DEGENERATE = 1e-11;

    private final boolean conserving;
    private final double[][] orbitals;
    /** 2n − 1 of each orbital. */
    private final double[] polarisations;

    private final RowKernel rows;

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
        Spectrum spectrum = hopping.orElse(majorana).spectrum(backend, deadline);
        orbitals = spectrum.vectors;
        rows = backend.rows();
        double width = DEGENERATE * majorana.radius();
        polarisations = Double.isInfinite(state.beta())
                ? ground(spectrum.values, state.particles(), width, warnings)
                : thermal(spectrum.values, state);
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
        int count = polarisations.length;
        int n = rows.padded(count);
        double[] weights = Arrays.copyOf(polarisations, n);
        double[][] picked = new double[conserving ? modes.length : 2 * modes.length][2 * n];
        for (int i = 0; i < picked.length; i++) {
            double[] orbital = orbitals[conserving ? modes[i] : 2 * modes[i >> 1] + (i & 1)];
            System.arraycopy(orbital, 0, picked[i], 0, count);
            System.arraycopy(orbital, count, picked[i], n, count);
        }
        double[][] gamma = new double[2 * modes.length][2 * modes.length];
        double[] out = new double[RowKernel.CONTRACTION];
        for (int x = 0; x < picked.length; x++) {
            deadline.check();
            for (int y = x; y < picked.length; y++) {
                rows.contract(picked[y], picked[x], weights, n, out);
                if (conserving) {
                    set(gamma, 2 * x, 2 * y + 1, out[2]);
                    set(gamma, 2 * x + 1, 2 * y, -out[2]);
                    set(gamma, 2 * x, 2 * y, out[3]);
                    set(gamma, 2 * x + 1, 2 * y + 1, out[3]);
                } else {
                    set(gamma, x, y, out[3]);
                }
            }
        }
        return Covariance.of(gamma);
    }

    private static void set(double[][] gamma, int a, int b, double value) {
        if (a == b) return;
        gamma[a][b] = value;
        gamma[b][a] = -value;
    }
}
