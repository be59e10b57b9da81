package dev.ettore.estimator;

import java.util.Arrays;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Cumulative;
import java.util.stream.IntStream;
import dev.ettore.numeric.Moments;
import dev.ettore.numeric.Points;
import static dev.ettore.numeric.SchurKernel.LANES;

/** Draws the vertices' times and places for one observable and order, and hands each lane to a {@link WickSum}. */
final class SummedSampler {
    final int observable;
    final int order;

    private final Proposal proposal;
    private final Points points;
    private final WickSum wick;
    private final Operand[] terms;
    private final double[] termSums;
    private final WickSum.Block[] blocks;
    private final Operand[] operands;
    private final double[] times;
    private final double[] point = new double[Points.DIMENSIONS];
    private final Operand[] laneTerms = new Operand[LANES];
    private final double[] laneWeights = new double[LANES];

    SummedSampler(Diagrams diagrams, Proposal proposal, int observable, int order, Points points, Backend backend) {
        this.observable = observable;
        this.order = order;
        this.proposal = proposal;
        this.points = points;
        wick = new WickSum(diagrams, observable, order, backend);
        terms = diagrams.probes[observable];
        termSums = Cumulative.of(Arrays.stream(terms).mapToDouble(Operand::magnitude).toArray());
        blocks = IntStream.rangeClosed(0, order).mapToObj(j -> j < order ? wick.vertexBlock() : wick.probeBlock()).toArray(WickSum.Block[]::new);
        operands = new Operand[order + 1];
        times = new double[order + 1];
        times[order] = Double.NaN;
    }

    void sample(double time, long stream, long from, int count, Moments out) {
        double volume = Cumulative.total(termSums);
        for (int j = 1; j <= order; j++) volume *= time / j;
        boolean fresh = times[order] != time;
        times[order] = time;
        points.seek(stream, from, 2 * order + 1);
        for (int done = 0; done < count; done += LANES) {
            for (int lane = 0; lane < LANES; lane++) {
                points.next(point);
                chooseTerm(lane, fresh && done == 0);
                laneWeights[lane] = volume / laneTerms[lane].magnitude() * drawVertices();
                contract(lane);
            }
            wick.evaluate();
            for (int lane = 0; lane < LANES; lane++) out.add(laneWeights[lane] * wick.value(lane, laneTerms[lane]));
        }
    }

    private void chooseTerm(int lane, boolean fresh) {
        Operand term = terms[Cumulative.pick(termSums, point[2 * order])];
        if (fresh || term != operands[order]) blocks[order].load(term, times[order]);
        if (fresh || term != laneTerms[lane]) wick.place(lane, order, blocks[order]);
        operands[order] = term;
        laneTerms[lane] = term;
    }

    /** Latest first: the largest of j + 1 uniform times is the next one times a (j + 1)th root. */
    private double drawVertices() {
        double weight = 1;
        for (int j = order - 1, d = 0; j >= 0; j--, d += 2) {
            times[j] = times[j + 1] * root(point[d], j + 1);
            operands[j] = proposal.draw(point[d + 1], j, order, operands, times);
            weight *= proposal.weight(j, order, operands, times);
        }
        return weight;
    }

    private static double root(double u, int degree) {
        return switch (degree) {
            case 1 -> u;
            case 2 -> Math.sqrt(u);
            case 4 -> Math.sqrt(Math.sqrt(u));
            default -> Math.exp(Math.log(u) / degree);
        };
    }

    private void contract(int lane) {
        for (int j = order - 1; j >= 0; j--) {
            blocks[j].load(operands[j], times[j]);
            wick.place(lane, j, blocks[j]);
            for (int later = j + 1; later <= order; later++) wick.connect(lane, j, blocks[j], later, blocks[later]);
        }
    }
}
