package dev.ettore.method.summed.diagram;

import static dev.ettore.numeric.kernel.Lanes.LANES;

import dev.ettore.contour.free.DressedWorker;
import java.util.Arrays;

/**
 * The integrand of {@link DressedDiagrams}. The last commutator is {@code i[V, A] = d/dε e^{−iεA} V e^{iεA}}, so the
 * latest vertex stands as the observable of one order less, with its legs turned each way.
 */
final class DressedIntegrand implements Integrand {
    private final Dressing dressing;
    private final DressedWorker[] workers;
    private final WickSum wick;
    private final WickSum.Block[] blocks;
    private final int latest;
    private final boolean liftsPivots;
    private double time = Double.NaN;

    DressedIntegrand(WickDiagrams diagrams, Dressing dressing, int order, boolean liftsPivots) {
        this.dressing = dressing;
        this.liftsPivots = liftsPivots;
        latest = order - 1;
        int contractions = order * diagrams.vertexRows() * diagrams.vertexRows();
        workers = Arrays.stream(diagrams.workers())
                .map(plain -> new DressedWorker(plain, diagrams.backend.polynomials(), contractions))
                .toArray(DressedWorker[]::new);
        wick = new WickSum(diagrams, workers, 0, latest);
        blocks = wick.blocks(LANES);
    }

    @Override
    public void evaluate(Draw draw, double[] out) {
        if (draw.time != time) dressing.dress(workers, draw.time);
        time = draw.time;
        blocks[latest].load(draw, latest);
        wick.fillVertices(draw, blocks, liftsPivots);
        Arrays.fill(out, 0);
        for (int sign = 1; sign >= -1; sign -= 2) {
            for (DressedWorker worker : workers) worker.startPass(sign < 0);
            wick.place(latest, blocks[latest]);
            wick.connectLast(blocks);
            wick.evaluate();
            double factor = sign / (2 * dressing.epsilon);
            for (int lane = 0; lane < LANES; lane++)
                out[lane] += factor * wick.value(lane, draw.insertion(latest, lane));
        }
    }
}
