package dev.ettore.exact;

import dev.ettore.hamiltonian.Region;
import dev.ettore.majorana.Summand;
import dev.ettore.numeric.Backend;
import dev.ettore.pool.Deadline;
import dev.ettore.pool.Pool;
import dev.ettore.problem.ProblemException;
import dev.ettore.state.ClusterState;
import dev.ettore.state.Covariance;
import dev.ettore.state.InitialState;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** State-vector evolution, for small systems. It shares no series, table or sampler with the other methods. */
public final class ExactEvolution {
    /** An estimate of the rounding, for an observable of norm 1. */
    public static final double ROUNDING = 1e-9;

    private static final int MAX_PURE_MODES = 24;
    private static final int MAX_CORRELATED_MODES = 20;
    /** The most vectors × amplitudes: a thermal state on 14 modes. */
    private static final int MAX_MIXED_BITS = 28;

    private ExactEvolution() {}

    /** Refuses a system that is too large for any state. */
    public static void requireSmall(int modes) {
        requireAtMost(modes, MAX_PURE_MODES, "modes");
    }

    private static void requireAtMost(int modes, int limit, String what) {
        if (modes <= limit) return;
        String memory = modes > 60
                ? "more memory than any machine has"
                : String.format(Locale.ROOT, "%.3g GiB", Math.scalb(64.0, modes - 30));
        throw new ProblemException(
                "run.method", "exact takes up to " + limit + " " + what + "; " + modes + " modes would need " + memory);
    }

    /** The expectations, by time and then observable. */
    public static double[][] expectations(
            Region system,
            InitialState state,
            List<List<Summand>> observables,
            List<Double> times,
            Backend backend,
            Pool pool,
            Deadline deadline) {
        PureStates states = decompose(system, state, backend);
        SparseAction hamiltonian = new SparseAction(system.terms().all());
        List<Integer> inOrder = IntStream.range(0, times.size())
                .boxed()
                .sorted(Comparator.comparingDouble(times::get))
                .toList();
        double[][] sums = new double[times.size()][observables.size()];
        // A fixed number of groups, added in order, keeps the digits the same on any number of threads.
        double[][][] parts = new double[Math.min(64, states.count())][times.size()][observables.size()];
        pool.forEach(parts.length, (_, group) -> {
            for (int index = group; index < states.count(); index += parts.length) {
                double[] psi = states.vector().apply(index);
                double probability = states.probability().applyAsDouble(index);
                double now = 0;
                for (int t : inOrder) {
                    hamiltonian.evolve(psi, times.get(t) - now, deadline);
                    now = times.get(t);
                    for (int o = 0; o < observables.size(); o++) {
                        for (Summand term : observables.get(o)) {
                            if (term.monomial().degree() % 2 == 0)
                                parts[group][t][o] += probability
                                        * term.coefficient()
                                        * SparseAction.action(term).expectation(psi);
                        }
                    }
                }
            }
        });
        for (double[][] part : parts)
            for (int t = 0; t < sums.length; t++) for (int o = 0; o < sums[t].length; o++) sums[t][o] += part[t][o];
        return sums;
    }

    private static PureStates decompose(Region system, InitialState state, Backend backend) {
        if (state instanceof ClusterState clusters) return PureStates.single(clusters.vector(system.size()));
        if (!(state.on(system.modes()) instanceof Covariance gaussian)) {
            throw new ProblemException(
                    "run.method", "exact cannot take a state given by its expectations; use monomial or propagation");
        }
        if (gaussian.isFock()) return PureStates.fock(gaussian);
        requireAtMost(system.size(), MAX_CORRELATED_MODES, "modes in a correlated Gaussian state");
        PureStates states = PureStates.gaussian(gaussian, backend);
        if (system.size() + Integer.numberOfTrailingZeros(states.count()) > MAX_MIXED_BITS) {
            throw new ProblemException(
                    "run.method",
                    "exact takes a fully mixed state on up to " + MAX_MIXED_BITS / 2 + " modes; this one needs "
                            + states.count() + " vectors on " + system.size());
        }
        return states;
    }
}
