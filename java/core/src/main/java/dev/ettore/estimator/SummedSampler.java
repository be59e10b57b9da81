package dev.ettore.estimator;

import static dev.ettore.numeric.SchurKernel.LANES;

import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Cumulative;
import dev.ettore.numeric.Moments;
import dev.ettore.numeric.Points;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Draws the vertices' times and places for one observable and order, and hands them to a {@link WickSum}. */
final class SummedSampler {
    final int observable;

    private final int order;
    private final Proposal proposal;
    private final Points points;
    private final WickSum wick;
    private final Operand[] terms;
    private final double[] termSums;
    private final WickSum.Block[] blocks;
    /** By lane, and then by axis or position. */
    private final double[][] coordinates;

    private final Operand[][] operands;
    private final double[][] times;
    private final double[] weights = new double[LANES];

    SummedSampler(Diagrams diagrams, Proposal proposal, int observable, int order, Points points, Backend backend) {
        this.observable = observable;
        this.order = order;
        this.proposal = proposal;
        this.points = points;
        wick = new WickSum(diagrams, observable, order, backend);
        terms = diagrams.probes[observable];
        termSums = Cumulative.of(
                Arrays.stream(terms).mapToDouble(Operand::magnitude).toArray());
        blocks = IntStream.rangeClosed(0, order)
                .mapToObj(j -> j < order ? wick.vertexBlock(LANES) : wick.probeBlock(terms.length == 1 ? 1 : LANES))
                .toArray(WickSum.Block[]::new);
        coordinates = new double[LANES][axes()];
        operands = new Operand[LANES][order + 1];
        times = new double[LANES][order + 1];
    }

    /** A time and a place for each vertex, and the observable's term where there is a choice. */
    private int axes() {
        return 2 * order + (terms.length == 1 ? 0 : 1);
    }

    void sample(double time, long stream, long from, int count, @Nullable Warp warp, Moments out) {
        start(time, stream, from);
        for (int done = 0; done < count; done += LANES) {
            evaluate(time, warp);
            for (int lane = 0; lane < LANES; lane++) out.add(value(lane));
        }
    }

    /** The pilot has a stream of its own, so every thread, shard and resumed run fits the same warp. */
    Warp fit(double time) {
        Warp.Fit fit = new Warp.Fit(axes());
        start(time, 0, 0);
        for (int done = 0; done < Warp.PILOT; done += LANES) {
            evaluate(time, null);
            for (int lane = 0; lane < LANES; lane++) fit.add(coordinates[lane], value(lane));
        }
        return new Warp(observable, time, fit);
    }

    private void start(double time, long stream, long from) {
        points.seek(stream, from, axes());
        if (terms.length > 1) return;
        blocks[order].load(0, terms[0], time);
        wick.place(order, blocks[order]);
    }

    private double value(int lane) {
        return weights[lane] * wick.value(lane, operands[lane][order]);
    }

    private void evaluate(double time, @Nullable Warp warp) {
        drawTerms(time, warp);
        if (terms.length > 1) wick.place(order, blocks[order]);
        for (int j = order - 1; j >= 0; j--) {
            drawVertices(j);
            for (int lane = 0; lane < LANES; lane++) blocks[j].load(lane, operands[lane][j], times[lane][j]);
            wick.place(j, blocks[j]);
            for (int later = j + 1; later <= order; later++) wick.connect(j, blocks[j], later, blocks[later]);
        }
        wick.evaluate();
    }

    private void drawTerms(double time, @Nullable Warp warp) {
        double volume = Cumulative.total(termSums);
        for (int j = 1; j <= order; j++) volume *= time / j;
        for (int lane = 0; lane < LANES; lane++) {
            points.next(coordinates[lane]);
            double jacobian = warp == null ? 1 : warp.apply(coordinates[lane]);
            Operand term =
                    terms.length == 1 ? terms[0] : terms[Cumulative.pick(termSums, coordinates[lane][2 * order])];
            if (terms.length > 1) blocks[order].load(lane, term, time);
            operands[lane][order] = term;
            times[lane][order] = time;
            weights[lane] = jacobian * volume / term.magnitude();
        }
    }

    /** Latest first: the largest of j + 1 uniform times is the next one times a (j + 1)th root. Short loops overlap their lanes. */
    private void drawVertices(int j) {
        int axis = 2 * (order - 1 - j);
        for (int lane = 0; lane < LANES; lane++)
            times[lane][j] = times[lane][j + 1] * root(coordinates[lane][axis], j + 1);
        for (int lane = 0; lane < LANES; lane++)
            operands[lane][j] = proposal.draw(coordinates[lane][axis + 1], j, order, operands[lane], times[lane]);
        for (int lane = 0; lane < LANES; lane++)
            weights[lane] *= proposal.weight(j, order, operands[lane], times[lane]);
    }

    private static double root(double u, int degree) {
        return switch (degree) {
            case 1 -> u;
            case 2 -> Math.sqrt(u);
            case 4 -> Math.sqrt(Math.sqrt(u));
            default -> Math.exp(Math.log(u) / degree);
        };
    }
}
