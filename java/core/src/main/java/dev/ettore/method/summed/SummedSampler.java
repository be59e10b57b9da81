package dev.ettore.method.summed;

import static dev.ettore.numeric.kernel.Lanes.LANES;

import dev.ettore.method.summed.diagram.Anchor;
import dev.ettore.method.summed.diagram.Diagrams;
import dev.ettore.method.summed.diagram.Draw;
import dev.ettore.method.summed.diagram.FamilyIntegrand;
import dev.ettore.method.summed.diagram.Insertion;
import dev.ettore.method.summed.diagram.Integrand;
import dev.ettore.method.summed.diagram.TwoTimeDiagrams;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.random.Cumulative;
import dev.ettore.numeric.random.Moments;
import dev.ettore.numeric.random.Points;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Draws the vertices' times and places for one observable and order, and weighs the {@link Integrand} there. */
final class SummedSampler {
    /** The operations between two looks at the clock. */
    private static final double COST_PER_CHECK = 2e7;

    final int observable;
    final int order;
    private final Deadline deadline;
    private final int batchesPerCheck;
    private int uncheckedBatches;
    private final Diagrams diagrams;
    private final TimeDraw times;
    private final Proposal proposal;
    private final Points points;
    private final Integrand integrand;
    private final Insertion[] terms;
    private final double[] termSums;
    private final Draw draw;

    /** A run of lanes for each axis. */
    private final double[] coordinates;

    private final double[] weights = new double[LANES];
    private final int[] pairs = new int[LANES];
    private final double[] densities = new double[LANES];
    private @Nullable FamilyIntegrand family;
    private double[][] familyValues = {};
    private final double[] values = new double[LANES];

    SummedSampler(
            Diagrams diagrams,
            Proposal proposal,
            int observable,
            int order,
            boolean rough,
            Points points,
            Deadline deadline) {

        this.deadline = deadline;
        batchesPerCheck =
                Math.clamp((long) (COST_PER_CHECK / LANES / diagrams.sampleCost(observable, order)), 1, 1 << 16);
        this.observable = observable;
        this.order = order;
        this.proposal = proposal;
        this.points = points;
        integrand = diagrams.integrand(observable, order, rough);
        terms = diagrams.terms(observable);
        termSums = Cumulative.of(
                Arrays.stream(terms).mapToDouble(Insertion::magnitude).toArray());
        draw = new Draw(order, diagrams.vertices(), terms, diagrams.anchor(observable));
        coordinates = new double[axes() * LANES];
        this.diagrams = diagrams;
        times = new TimeDraw(draw, diagrams.general().modulation, hasTwoTimes());
    }

    boolean hasTwoTimes() {
        return diagrams instanceof TwoTimeDiagrams;
    }

    /** A time and a place for each vertex, and the observable's term where there is a choice. */
    private int axes() {
        return terms.length == 1 ? 2 * order : Math.max(2 * order, termAxis() + 1);
    }

    private int termAxis() {
        return draw.anchor == Anchor.ITSELF ? 1 : 2 * order;
    }

    /** Makes it sample these observables, of which its own is the first. */
    void share(int[] members, boolean rough) {
        family = diagrams.familyIntegrand(members, order, rough);
        familyValues = new double[members.length][LANES];
    }

    /** The members are its own observable alone, unless it {@link #share shares}. */
    void sample(int[] members, double time, long stream, long from, int count, @Nullable VegasMap map, Moments[] out) {
        double volume = start(time, stream, from);
        for (int done = 0; done < count; done += LANES) {
            if (family == null) {
                evaluate(volume, map);
                for (double value : values) out[0].add(value);
                continue;
            }
            deadline.check();
            drawBatch(volume, map, false);
            family.evaluate(draw, members, familyValues);
            for (int m = 0; m < members.length; m++) out[m].addProducts(familyValues[m], weights);
        }
    }

    /** The pilot has a stream of its own, so every thread, shard and resumed run fits the same map. */
    VegasMap fit(double time, VegasMap.Stage stage, @Nullable VegasMap earlier) {
        VegasMap.Fit fit = new VegasMap.Fit(axes());
        double volume = start(time, stage.from, 0);
        for (int done = 0; done < stage.pilot; done += LANES) {
            evaluate(volume, earlier);
            fit.add(coordinates, values);
        }
        return new VegasMap(fit);
    }

    /** Returns the volume of the ordered times. */
    private double start(double time, long stream, long from) {
        points.seek(stream, from, axes());
        draw.time = time;
        for (int lane = 0; lane < LANES; lane++) draw.setTerm(lane, 0);
        return times.start(diagrams.horizon(observable, time), diagrams.jump(observable, time));
    }

    private void evaluate(double volume, @Nullable VegasMap map) {
        if (++uncheckedBatches == batchesPerCheck) {
            uncheckedBatches = 0;
            deadline.check();
        }
        drawBatch(volume, map, terms.length > 1);
        integrand.evaluate(draw, values);
        for (int lane = 0; lane < LANES; lane++) values[lane] *= weights[lane];
    }

    private void drawBatch(double volume, @Nullable VegasMap map, boolean drawsTerms) {
        points.next(coordinates);
        Arrays.fill(weights, volume);
        if (map != null) map.apply(coordinates, weights);
        if (drawsTerms) drawTerms();
        times.startBatch();
        for (int j = order - 1; j >= 0; j--) {
            int axis = 2 * (order - 1 - j) * LANES;
            times.draw(j, coordinates, axis, weights);
            if (j == draw.firstTerm()) {
                mirrorLatest();
            } else {
                proposal.draw(coordinates, axis + LANES, j, draw);
                proposal.weigh(j, draw, pairs, densities, weights);
            }
            times.weigh(j, weights);
        }
    }

    /** A dressed leg goes out to the observable and back, so it spreads as from a vertex at the mirrored time. */
    private void mirrorLatest() {
        for (int lane = 0; lane < LANES; lane++) draw.times[order][lane] = 2 * draw.time - draw.times[order - 1][lane];
    }

    private void drawTerms() {
        for (int lane = 0; lane < LANES; lane++) {
            int term = Cumulative.pick(termSums, coordinates[termAxis() * LANES + lane]);
            draw.setTerm(lane, term);
            weights[lane] *= Cumulative.total(termSums) / terms[term].magnitude();
        }
    }
}
