package dev.ettore.estimator;

import static dev.ettore.numeric.SchurKernel.LANES;

import dev.ettore.numeric.Backend;
import java.util.stream.IntStream;

/** The integrand of any system, from freely evolved rows. */
final class RowIntegrand implements Integrand {
    private final int order;
    private final WickSum wick;
    private final WickSum.Block[] blocks;

    /** An observable of one term is the same in all lanes, and is loaded again only when its time changes. */
    private final boolean fixedProbe;

    private double probeTime = Double.NaN;

    RowIntegrand(Diagrams diagrams, int observable, int order, Backend backend) {
        this.order = order;
        wick = new WickSum(diagrams, observable, order, backend);
        fixedProbe = diagrams.probes[observable].length == 1;
        blocks = IntStream.rangeClosed(0, order)
                .mapToObj(j -> j < order ? wick.vertexBlock(LANES) : wick.probeBlock(fixedProbe ? 1 : LANES))
                .toArray(WickSum.Block[]::new);
    }

    @Override
    public void evaluate(Draw draw, double[] out) {
        if (!fixedProbe || probeTime != draw.times[order][0]) load(draw, order, fixedProbe ? 1 : LANES);
        probeTime = draw.times[order][0];
        for (int j = order - 1; j >= 0; j--) {
            load(draw, j, LANES);
            for (int later = j + 1; later <= order; later++) wick.connect(j, blocks[j], later, blocks[later]);
        }
        wick.evaluate();
        for (int lane = 0; lane < LANES; lane++) out[lane] = wick.value(lane, draw.operand(order, lane));
    }

    private void load(Draw draw, int position, int width) {
        for (int lane = 0; lane < width; lane++)
            blocks[position].set(lane, draw.operand(position, lane), draw.times[position][lane]);
        blocks[position].evolve();
        wick.place(position, blocks[position]);
    }
}
