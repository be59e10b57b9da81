package dev.ettore.method.exact;

import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.state.ClusterState;
import dev.ettore.lattice.state.Covariance;
import dev.ettore.lattice.state.InitialState;
import dev.ettore.method.TwoTime;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.pool.Pool;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.keys.Reasons;
import dev.ettore.problem.memory.MemoryLimit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.function.DoubleConsumer;

/** State-vector evolution, for small systems. It shares no series, table or sampler with the other methods. */
public final class ExactEvolution {
    /** An estimate of the rounding, for an observable of norm 1. */
    public static final double ROUNDING = 1e-9;

    private static final int MAX_PURE_MODES = 24;
    private static final int MAX_CORRELATED_MODES = 20;
    /** The most vectors × amplitudes: a thermal state on 14 modes. */
    private static final int MAX_MIXED_BITS = 28;

    /** Four complex vectors. */
    private static final double BYTES_PER_AMPLITUDE = 64;

    /** How much longer each stage of a mixed state is than the one before. The earlier stages then add a seventh to the work, at most. */
    private static final double STAGE_RATIO = 8;

    private final PureStates states;
    private final StateMotion motion;
    private final List<List<Summand>> observables;
    private final Pool pool;
    private final Deadline deadline;

    public ExactEvolution(
            Region system,
            Span span,
            InitialState state,
            List<List<Summand>> observables,
            Backend backend,
            Pool pool,
            Deadline deadline) {
        this.observables = observables;
        this.pool = pool;
        this.deadline = deadline;
        states = decompose(system, state, backend, deadline);
        motion = new StateMotion(system, span);
    }

    /** By time, and then by function. It is empty if the run was stopped. */
    double[] twoTimes(List<TwoTime> functions, List<Double> times) {
        try {
            return new TwoTimeEvolution(functions, times).values(states, motion, pool, deadline);
        } catch (CancellationException stopped) {
            return new double[0];
        }
    }

    /** Refuses a system that is too large for any state. */
    public static void requireSmall(int modes) {
        requireAtMost(modes, MAX_PURE_MODES, "modes");
    }

    private static void requireAtMost(int modes, int limit, String what) {
        if (modes <= limit) return;
        String memory = modes > 60
                ? "more memory than any machine has"
                : String.format(Locale.ROOT, "%.3g GiB", Math.scalb(BYTES_PER_AMPLITUDE, modes - 30));
        throw new ProblemException(
                Keys.METHOD,
                "exact takes up to " + limit + " " + what + "; " + modes + " modes would need " + memory
                        + Reasons.OTHER_METHOD);
    }

    /**
     * The expectations of the observables at each time. A stop leaves out the times that were not finished.
     *
     * @param progress is told, on the calling thread, the share of the work that is done
     */
    public Map<Double, double[]> expectations(List<Double> times, DoubleConsumer progress) {
        List<List<Double>> stages = stages(times);
        double total = states.count()
                * stages.stream()
                        .mapToDouble(stage -> Math.abs(stage.getLast()))
                        .sum();
        DoubleAdder done = new DoubleAdder();
        Map<Double, double[]> values = new HashMap<>();
        for (List<Double> stage : stages) {
            double[][][] parts = new double[states.groups()][stage.size()][observables.size()];
            AtomicIntegerArray finished = new AtomicIntegerArray(stage.size());
            try {
                pool.forEach(parts.length, (worker, group) -> {
                    DoubleConsumer stepped = step -> {
                        done.add(step);
                        if (worker == 0) progress.accept(done.sum() / total);
                    };
                    for (int index = group; index < states.count(); index += parts.length)
                        follow(index, stage, parts[group], finished, stepped);
                });
            } catch (CancellationException stopped) {
                break;
            } finally {
                for (int t = 0; t < stage.size() && finished.get(t) == states.count(); t++) {
                    double[] sums = new double[observables.size()];
                    for (double[][] part : parts) for (int o = 0; o < sums.length; o++) sums[o] += part[t][o];
                    values.put(stage.get(t), sums);
                }
            }
        }
        return values;
    }

    /**
     * Runs of times of one sign, from 0 outwards. A time is known only once every vector has reached it, so a mixed state
     * takes its short times in stages of their own.
     */
    private List<List<Double>> stages(List<Double> times) {
        List<List<Double>> stages = new ArrayList<>();
        for (double time : times.stream()
                .distinct()
                .sorted(Comparator.comparingDouble(t -> -Math.abs(t)))
                .toList()) {
            stages.stream()
                    .filter(stage -> time * stage.getLast() >= 0
                            && (states.count() == 1 || Math.abs(time) * STAGE_RATIO > Math.abs(stage.getLast())))
                    .findFirst()
                    .ifPresentOrElse(stage -> stage.addFirst(time), () -> stages.add(new ArrayList<>(List.of(time))));
        }
        return stages.reversed();
    }

    private void follow(
            int index, List<Double> times, double[][] sums, AtomicIntegerArray finished, DoubleConsumer stepped) {
        double[] psi = states.vector().apply(index);
        double probability = states.probability().applyAsDouble(index);
        for (int t = 0; t < times.size(); t++) {
            motion.evolve(psi, t == 0 ? 0 : times.get(t - 1), times.get(t), stepped, deadline);
            for (int o = 0; o < observables.size(); o++) {
                for (Summand term : observables.get(o)) {
                    if (term.monomial().degree() % 2 == 1) continue;
                    deadline.check();
                    sums[t][o] += probability
                            * term.coefficient()
                            * SparseAction.action(term).expectation(psi);
                }
            }
            finished.incrementAndGet(t);
        }
    }

    private static PureStates decompose(Region system, InitialState state, Backend backend, Deadline deadline) {
        vectors(system, state, backend, deadline);
        if (state instanceof ClusterState clusters) return PureStates.single(clusters.vector(system.size(), deadline));
        Covariance gaussian = (Covariance) state.on(system.modes(), deadline);
        return gaussian.isFock() ? PureStates.fock(gaussian) : PureStates.gaussian(gaussian, backend, deadline);
    }

    /** The number of vectors that the state is a mixture of. It refuses one that is past a limit. */
    static int vectors(Region system, InitialState state, Backend backend, Deadline deadline) {
        MemoryLimit.requireHeap(Math.scalb(BYTES_PER_AMPLITUDE, system.size()), "the method exact");
        if (state instanceof ClusterState) return 1;
        if (!(state.on(system.modes(), deadline) instanceof Covariance gaussian))
            throw new ProblemException(
                    Keys.METHOD, "exact cannot take a state given by its expectations" + Reasons.OTHER_METHOD);
        if (gaussian.isFock()) return 1;
        requireAtMost(system.size(), MAX_CORRELATED_MODES, "modes in a correlated Gaussian state");
        int mixed = PureStates.mixedOrbitals(gaussian, backend, deadline);
        if (system.size() + mixed > MAX_MIXED_BITS)
            throw new ProblemException(
                    Keys.METHOD,
                    "exact takes a fully mixed state on up to " + MAX_MIXED_BITS / 2 + " modes; this one needs "
                            + (1 << mixed) + " vectors on " + system.size() + Reasons.OTHER_METHOD);
        return 1 << mixed;
    }
}
