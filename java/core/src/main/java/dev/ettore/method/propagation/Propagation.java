package dev.ettore.method.propagation;

import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.state.LocalState;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.pool.Pool;
import dev.ettore.problem.memory.MemoryLimit;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;

/** Majorana propagation to a target error. Steps are halved and cuts tightened, whichever error is the larger, and the
 * changes that this brings are the estimate. Runs that drop the same terms agree whatever those are worth, so what each
 * run drops is counted too.
 */
public final class Propagation {
    private static final int MAX_GATES = 50_000_000;
    private static final int MAX_LEVEL = 30;
    /** What each level divides the cut by. This and the factors of the estimate are chosen, not fitted; the coverage sweep holds them against exact answers. */
    private static final double CUT_FACTOR = 4;

    /** Cuts that take more than this share of the target leave too little of it for the steps, and will be tightened again. */
    private static final double CUTS_SHARE = 0.7;

    /** How many dropped terms are taken to add up in phase, each as large as the cut lets it become. */
    private static final double UNSEEN_TERMS = 6;

    /** Two levels whose dropped norms are in this ratio have dropped much the same. */
    private static final double STALLED = 0.95;

    /** The relative rounding of the operator's weight, for each gate. */
    private static final double GATE_ROUNDING = 4e-16;

    /** One run's expectation, and the Frobenius norm that it dropped. */
    private record Run(double value, double dropped) {}

    private final Region region;
    private final List<Summand> hamiltonian;
    private final double rate;

    /** Steps of length δ shift the levels by about this times δ². */
    private final double drift;

    private final LocalState state;
    private final Backend backend;
    private final Pool pool;
    private final MemoryLimit limit;
    private final Deadline deadline;

    public Propagation(
            Region region, LocalState state, Backend backend, Pool pool, MemoryLimit limit, Deadline deadline) {
        this.region = region;
        this.state = state;
        this.backend = backend;
        this.pool = pool;
        this.limit = limit;
        this.deadline = deadline;
        hamiltonian = region.terms().all();
        rate = region.plainFree().radius() + region.strength();
        drift = rate * commutatorStrength(hamiltonian, region.size()) / 12;
    }

    /** The largest sum, over the pairs of terms that hold one Majorana, of the product of their rates. */
    private static double commutatorStrength(List<Summand> hamiltonian, int modes) {
        double[] rates = new double[2 * modes];
        double[] products = new double[2 * modes];
        for (Summand term : hamiltonian) {
            for (int a : term.monomial().indices()) {
                products[a] += 2 * Math.abs(term.coefficient()) * rates[a];
                rates[a] += 2 * Math.abs(term.coefficient());
            }
        }
        return Arrays.stream(products).max().orElse(0);
    }

    public Ladder ladder(List<Summand> observable, double time, double target) {
        return new Ladder(observable, time, target);
    }

    /**
     * Works on the ladder that has had the least time, so that a run that is stopped has an estimate of every result, and has
     * finished the cheap ones. The order changes no digit.
     */
    public void refine(List<Ladder> ladders, Consumer<DoubleSupplier> progress) {
        PriorityQueue<Ladder> open = new PriorityQueue<>(Comparator.<Ladder>comparingDouble(ladder -> ladder.seconds)
                .thenComparingDouble(ladder -> Math.abs(ladder.time)));
        ladders.stream().filter(Ladder::isOpen).forEach(open::add);

        while (!open.isEmpty()) {
            double start = deadline.elapsed();
            progress.accept(() -> open.stream().mapToDouble(Ladder::error).max().orElseThrow());
            Ladder next = open.remove();
            next.climb();
            next.seconds += deadline.elapsed() - start;
            if (next.isOpen()) open.add(next);
        }
    }

    /** One observable and time, at ever finer steps and tighter cuts. */
    public final class Ladder {
        private final List<Summand> observable;
        private final double time;
        private final double target;
        private final double norm;
        private final int firstSteps;
        /** By halvings of the step, and level of the cuts. */
        private final Map<List<Integer>, Run> runs = new HashMap<>();

        private int halvings = 1;
        private int level = 2;
        private double value;
        private double error = Double.POSITIVE_INFINITY;
        private String reason = "";
        private double seconds;

        /** From the last level that was run at three steps: what the extrapolation adds to the present step's value, and its error. */
        private double stepCorrection;

        private double stepError = Double.POSITIVE_INFINITY;

        private Ladder(List<Summand> observable, double time, double target) {
            this.observable = observable;
            this.time = time;
            this.target = target;
            norm = Summand.norm(observable);
            // Runs whose phases have drifted by more than a radian agree only by chance.
            double steps = Math.abs(time) * Math.max(rate / 2, Math.sqrt(drift * Math.abs(time)));
            firstSteps = (int) Math.ceil(Math.min(steps, MAX_GATES)) + 1;
            boolean constant = time == 0 || norm == 0;
            value = constant ? state.expectation(observable, backend) : Summand.constant(observable);
            if (constant) error = 1e-12 * norm;
        }

        public double value() {
            return value;
        }

        /** Infinite if it stopped before it had an estimate. */
        public double error() {
            return error;
        }

        /** Why it stopped short of the target, if it did. */
        public String reason() {
            return reason;
        }

        private boolean isOpen() {
            return error > target && reason.isEmpty() && time != 0;
        }

        private void climb() {
            try {
                deadline.check();
                if (level > MAX_LEVEL || Math.scalb(4.0 * firstSteps * hamiltonian.size(), halvings) > MAX_GATES) {
                    reason =
                            "the target needs more Trotter steps than the limit; ask for a larger error, or shorten the time";
                } else {
                    estimate();
                }
            } catch (MemoryLimit.Exceeded | CancellationException stopped) {
                reason = String.valueOf(stopped.getMessage());
            }
        }

        private void estimate() {
            double coarse = at(halvings, level);
            // The change before counts too, because one small change can be luck.
            double earlier = Math.abs(at(halvings, level - 1) - at(halvings, level - 2));
            double cuts = 2 * Math.max(Math.abs(coarse - at(halvings, level - 1)), earlier / CUT_FACTOR);
            cuts = Math.max(cuts, unseen());
            // While the cuts dominate, the runs at other steps can wait: what they add changes little between levels.
            if (cuts > CUTS_SHARE * target && cuts > stepError) {
                double rough = cuts + 2 * Math.abs(stepCorrection);
                // A correction from a looser level serves a stopped run, but never a converged one.
                if (rough < error && rough > target) {
                    value = coarse + stepCorrection;
                    error = rough;
                }
                level++;
                return;
            }
            double before = coarse + (coarse - at(halvings - 1, level)) / 3;
            // Richardson's step removes the second-order error. What is left is about a fifteenth of its own change.
            double fine = at(halvings + 1, level);
            value = fine + (fine - coarse) / 3;
            stepError = Math.abs(value - before) / 4 + Math.abs(fine - coarse) / 16;
            error = cuts + stepError + 1e-10 * norm;
            if (cuts > stepError) {
                level++;
                stepCorrection = value - coarse;
            } else {
                halvings++;
                stepCorrection = value - fine;
            }
        }

        /** What the dropped terms may be worth although no change between levels shows it. */
        private double unseen() {
            double dropped = run(halvings, level).dropped;
            // Equal drops in every step add up in amplitude at worst, where the norm counts them in squares.
            double inPhase = dropped * Math.sqrt((double) (firstSteps << halvings));
            // The value can rest for a level or two and then move again, so the most that a dropped norm was ever worth
            // counts.
            double worth = 0;
            for (int looser = 0; looser < level; looser++) {
                Run before = run(halvings, looser);
                if (before.dropped > 0)
                    worth = Math.max(worth, Math.abs(at(halvings, looser + 1) - before.value) / before.dropped);
            }
            double unseen = Math.max(UNSEEN_TERMS * resolution(level), Math.min(2 * worth * dropped, inPhase));
            return dropped > STALLED * run(halvings, level - 1).dropped ? Math.max(unseen, inPhase) : unseen;
        }

        /** The most that a gate can take from one term over the whole time without being applied to it. */
        private double resolution(int tightened) {
            return 1.5 * Math.min(target, norm / 100) / Math.pow(CUT_FACTOR, tightened);
        }

        private double at(int halved, int tightened) {
            return run(halved, tightened).value;
        }

        /** The cut shrinks with the step, or else many short steps of a weak gate would all be dropped. */
        private Run run(int halved, int tightened) {
            return runs.computeIfAbsent(List.of(halved, tightened), _ -> {
                int steps = firstSteps << halved;
                PropagatedOperator operator = new PropagatedOperator(
                        region.size(),
                        observable,
                        Summand.degree(observable) + 4 + 2 * tightened,
                        resolution(tightened) / steps,
                        backend);
                Circuit circuit = Circuit.trotter(hamiltonian, time, steps);
                double before = operator.weight();
                operator.apply(circuit, pool.workers(), limit, deadline);
                double lost = before * (1 - GATE_ROUNDING * circuit.gates().size()) - operator.weight();
                return new Run(operator.expectation(state, pool, deadline), Math.sqrt(Math.max(0, lost)));
            });
        }
    }
}
