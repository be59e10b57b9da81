package dev.ettore.method.summed.diagram;

import static dev.ettore.numeric.kernel.Lanes.LANES;

import dev.ettore.contour.free.FreeField;

/** The integrand of any system, from the contractions of its {@link FreeField}. */
final class WickIntegrand implements Integrand {

    private final int order;
    private final boolean liftsPivots;
    final WickSum wick;
    private final WickSum.Block[] blocks;

    /** An observable of one term is the same in all lanes, and is loaded again only when its time changes. */
    private final boolean fixedObservable;

    private double observableTime = Double.NaN;

    WickIntegrand(WickDiagrams diagrams, int observable, int order, boolean liftsPivots) {
        this.order = order;
        this.liftsPivots = liftsPivots;
        wick = new WickSum(diagrams, diagrams.workers(), observable, order);
        fixedObservable = diagrams.terms(observable).length == 1;
        blocks = wick.blocks(fixedObservable ? 1 : LANES);
    }

    @Override
    public void evaluate(Draw draw, double[] out) {
        fill(draw);
        wick.evaluate();
        for (int lane = 0; lane < LANES; lane++) out[lane] = wick.value(lane, draw.insertion(order, lane));
    }

    /** Writes another term of the same shape over the observable's, and keeps the vertices. */
    void replaceTerm(Insertion term, double time) {
        observableTime = Double.NaN;
        for (int lane = 0; lane < (fixedObservable ? 1 : LANES); lane++) blocks[order].set(lane, term, time);
        blocks[order].evolve();
        wick.place(order, blocks[order]);
        wick.connectLast(blocks);
    }

    /** Writes the Wick matrices. */
    void fill(Draw draw) {
        if (!fixedObservable || observableTime != draw.times[order][0]) {
            blocks[order].load(draw, order);
            wick.place(order, blocks[order]);
        }
        observableTime = draw.times[order][0];
        wick.fillVertices(draw, blocks, liftsPivots);
        wick.connectLast(blocks);
    }
}
