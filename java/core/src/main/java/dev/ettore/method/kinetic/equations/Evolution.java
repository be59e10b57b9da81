package dev.ettore.method.kinetic.equations;

import dev.ettore.method.kinetic.grid.BlockRow;
import dev.ettore.method.kinetic.grid.Scratch;
import dev.ettore.method.kinetic.grid.Species;
import dev.ettore.method.kinetic.grid.TimeGrid;
import dev.ettore.method.kinetic.grid.Workers;
import dev.ettore.method.kinetic.system.KineticSystem;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * Solves the Kadanoff–Baym equations of one {@link Closure} along a {@link TimeGrid}, from a Gaussian state:
 *
 * <pre>
 * i ∂_t G^≷(t, t') = h(t) G^≷(t, t') + I^≷(t, t')      h = h₀ + Σ_HF, and the collision integral is I = Σ ∗ G
 * </pre>
 *
 * A step of length δ takes the mean of h exactly, and I by the trapezoid rule. At equal times, with {@code J = I^<(t, t) + I^<(t, t)†}:
 *
 * <pre>
 * U         = exp(−i δ [mean of h₀ + ½ Σ_HF(t − δ) + ½ Σ_HF(t)])
 * G^<(t, t) = U [G^<(t − δ, t − δ) − i δ/2 J(t − δ)] U† − i δ/2 J(t)
 * G^>(t, t) = G^<(t, t) − i
 * </pre>
 *
 * The {@link Stepper} gives the rest of the row. Σ_HF(t) and I(t) depend on the new G, and are found by iteration. The step is symmetric
 * in time, so its error has only even powers of δ, which {@code Richardson} removes. See Kadanoff and Baym, "Quantum Statistical
 * Mechanics" (1962), and Stan, Dahlen and van Leeuwen, "Time propagation of the Kadanoff–Baym equations for inhomogeneous systems" (2009).
 */
public final class Evolution {
    /** Chosen: an iteration that takes longer, or changes G by more, has diverged. */
    private static final int MOST_ITERATIONS = 40;

    private static final double DIVERGED = 1e3;

    /** Chosen: Σ_HF is cheap, and its error adds up in a phase, so its tolerance is this share of that of I. */
    private static final double FIELD_MARGIN = 0.01;

    public final TimeGrid grid;
    public final TimeSeries series;

    private final KineticSystem system;
    private final Species species;
    private final SelfEnergy selfEnergy;
    private final Stepper stepper;
    private final double tolerance;
    private BlockRow @Nullable [] constantFree;

    /** By species, at the latest node: the row of G, Σ_HF, I, and I of the node before. */
    private BlockRow[] green = {};

    private BlockRow[] field = {};
    private BlockRow[] integrals = {};
    private BlockRow[] earlierIntegrals = {};

    /** @param tolerance the change of G at which the iteration of a step ends */
    public Evolution(KineticSystem system, Closure closure, TimeGrid grid, double tolerance, TimeSeries series) {
        this.system = system;
        this.grid = grid;
        this.tolerance = tolerance;
        this.series = series;
        species = system.species;
        selfEnergy = closure.selfEnergy(system);
        stepper = closure.stepper(system);
    }

    /** Goes on to this node, unless the closure diverges. A step that is stopped changes nothing. */
    public void advance(int target, Workers workers) {
        while (series.nodes() <= target && !series.hasDiverged) {
            Step step = new Step(series.nodes(), workers);
            if (series.nodes() == 0) step.start();
            else series.hasDiverged = !step.converges();
        }
        if (series.nodes() == grid.times.length || series.hasDiverged)
            histories().forEach(History::clear);
    }

    /** The work of reaching one node. Its matrices are by species, and in scratch space until they are accepted. */
    private final class Step {
        private final int node;
        private final double delta;
        private final double[] strengths;
        private final Workers workers;
        private final Scratch scratch;
        private final Convolution convolution;

        /** The latest iterates of Σ_HF(t), U and {@code G^<(t, t)}. */
        private BlockRow[] newField = field;

        private BlockRow[] propagator = {};
        private BlockRow[] lesser = {};

        Step(int node, Workers workers) {
            this.node = node;
            this.workers = workers;
            delta = node == 0 ? 0 : grid.times[node] - grid.times[node - 1];
            strengths = system.model.strengths(grid, node);
            convolution = new Convolution(grid.window(node), workers);
            scratch = workers.scratch;
            scratch.release(0);
            workers.perTime.release(0);
        }

        void start() {
            lesser = system.initial.lesser(species);
            BlockRow[] row = species.blockRows(this::rowWithEqualTimes);
            SelfEnergy.Row sigma = selfEnergy.row(row, convolution);
            accept(row, sigma, collisionIntegrals(sigma, row));
            earlierIntegrals = integrals;
        }

        /** Iterates I(t), and accepts the step if that converges. */
        boolean converges() {
            BlockRow[] free = meanFree(node);
            BlockRow[] bracket = species.blockRows(
                    s -> scratch.copy(green[s].lesser()).addMinusIWithAdjoint(delta / 2, integrals[s].lesser()));
            BlockRow[] guess = species.blockRows(this::predicted);
            int mark = scratch.mark();
            for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
                scratch.release(mark);
                double fieldChange = solveEqualTimes(free, bracket, guess);
                BlockRow[] row = species.blockRows(this::rowWithEqualTimes);
                for (int s = 0; s < row.length; s++)
                    stepper.step(
                            row[s].earlierTimes(), green[s], integrals[s], guess[s], propagator[s], delta, workers);
                SelfEnergy.Row sigma = selfEnergy.row(row, convolution);
                BlockRow[] better = collisionIntegrals(sigma, row);
                double change = changeOfGreen(guess, better);
                if (!(change < DIVERGED)) return false;
                if (change <= tolerance && fieldChange <= tolerance) {
                    for (int s = 0; s < row.length; s++)
                        correct(row[s], scratch.copy(better[s]).add(-1, guess[s]));
                    accept(row, sigma, better);
                    series.iterationError += change * Math.abs(delta) * system.scales.interaction();
                    return true;
                }
                for (int s = 0; s < row.length; s++) guess[s].clear().add(1, better[s]);
            }
            return false;
        }

        /** {@code 2 I(t − δ) − I(t − 2δ)} at each lag, which is all but exact once the state changes slowly. */
        private BlockRow predicted(int s) {
            BlockRow guess = scratch.blockRow(
                    integrals[s].basis,
                    stepper.integralSlots(convolution.window().length()));
            int once = Math.min(guess.slots, integrals[s].slots);
            int twice = Math.min(once, earlierIntegrals[s].slots);
            guess.last(once).add(1, integrals[s].last(once));
            guess.last(twice).add(1, integrals[s].last(twice)).add(-1, earlierIntegrals[s].last(twice));
            return guess;
        }

        /** Iterates Σ_HF(t), U and {@code G^<(t, t)}, with this guess for I(t), and gives the last change. */
        private double solveEqualTimes(BlockRow[] free, BlockRow[] bracket, BlockRow[] guess) {
            int mark = scratch.mark();
            double change = Double.POSITIVE_INFINITY;
            for (int iteration = 0; iteration < MOST_ITERATIONS && change > FIELD_MARGIN * tolerance; iteration++) {
                scratch.release(mark);
                propagator = species.blockRows(s -> scratch.copy(free[s])
                        .add(0.5, field[s])
                        .add(0.5, newField[s])
                        .propagator(delta, scratch));
                lesser = species.blockRows(s ->
                        bracket[s].rotated(propagator[s], scratch).addMinusIWithAdjoint(delta / 2, guess[s].lesser()));
                BlockRow[] better = system.hartreeFock.field(inCells(lesser), strengths);
                change = changeOfGreen(newField, better);
                newField = better;
            }
            return change;
        }

        private BlockRow rowWithEqualTimes(int s) {
            BlockRow row =
                    scratch.blockRow(lesser[s].basis, 2 * convolution.window().length());
            row.lesser().add(1, lesser[s]);
            row.greater().add(1, lesser[s]).addIdentity(Complex.MINUS_I);
            return row;
        }

        private BlockRow[] collisionIntegrals(SelfEnergy.Row sigma, BlockRow[] row) {
            return species.blockRows(s -> stepper.collisionIntegral(s, sigma.bySpecies()[s], row[s], convolution));
        }

        /** Both I(t) and Σ_HF(t) enter G with the weight δ/2. */
        private double changeOfGreen(BlockRow[] guess, BlockRow[] better) {
            double distance = 0;
            for (int s = 0; s < guess.length; s++) distance = Math.max(distance, better[s].distance(guess[s]));
            return Math.abs(delta / 2) * distance;
        }

        /** Puts the last change of I(t) into the row. */
        private void correct(BlockRow row, BlockRow change) {
            stepper.correct(row.earlierTimes(), change, delta);
            row.greater().addMinusIWithAdjoint(delta / 2, change.lesser());
            row.lesser().addMinusIWithAdjoint(delta / 2, change.lesser());
        }

        /** {@code G^<(t, t)} in real space. */
        private double[] inCells(BlockRow[] rows) {
            double[] real = scratch.array(2 * species.entries());
            species.toCells(rows, rows[0].slots - 1, real);
            return real;
        }

        private void accept(BlockRow[] row, SelfEnergy.Row sigma, BlockRow[] newIntegrals) {
            double[] lesserInCells = inCells(row);
            double[] products = system.hartreeFock.products(lesserInCells);
            // The last point at which a stop can come.
            if (system.readout().measuresPairs) sigma.addCorrelations().accept(products);
            green = species.blockRows(s -> row[s].copy());
            field = system.hartreeFock.field(lesserInCells, strengths);
            earlierIntegrals = integrals;
            integrals = species.blockRows(s -> newIntegrals[s].copy());
            stepper.history().add(s -> green[s]);
            selfEnergy.history().add(i -> sigma.inner()[i].copy());
            series.add(grid.times[node], green, lesserInCells, products);
        }
    }

    /** The mean of h₀ over the step that ends at this node. */
    private BlockRow[] meanFree(int node) {
        if (system.model.parts > 1 || constantFree == null)
            constantFree = system.hartreeFock.free(system.model.factorsOver(grid.times[node - 1], grid.times[node]));
        return constantFree;
    }

    private List<History> histories() {
        return List.of(stepper.history(), selfEnergy.history());
    }

    /** The layout is part of checkpoint format 2. The arrays are shared, and never change. */
    public void save(List<double[]> out) {
        series.save(out);
        Stream.of(green, field, integrals, earlierIntegrals)
                .flatMap(Arrays::stream)
                .forEach(blockRow -> out.add(blockRow.data));
        histories().forEach(history -> history.save(out));
    }

    public void restore(Iterator<double[]> in) {
        series.restore(in);
        if (series.nodes() > 0) {
            Supplier<BlockRow[]> next = () -> species.blockRows(s -> BlockRow.filling(species.bases.get(s), in.next()));
            green = next.get();
            field = next.get();
            integrals = next.get();
            earlierIntegrals = next.get();
        }
        histories().forEach(history -> history.restore(in));
    }
}
