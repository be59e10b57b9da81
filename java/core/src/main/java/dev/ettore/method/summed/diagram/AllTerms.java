package dev.ettore.method.summed.diagram;

import static dev.ettore.numeric.kernel.Lanes.LANES;

import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The sum of an integrand over all terms of its observable, whichever was drawn. One thread. */
final class AllTerms implements Integrand {
    private final Supplier<Integrand> making;
    private final Draw ofTerm;
    private final int terms;
    private final double[] values = new double[LANES];

    /** It is made on first use, since it stands in only for rare samples. */
    private @Nullable Integrand single;

    AllTerms(Diagrams diagrams, int observable, int order, Supplier<Integrand> making) {
        this.making = making;
        ofTerm = new Draw(order, diagrams.vertices(), diagrams.terms(observable), Anchor.PLACE);
        terms = diagrams.terms(observable).length;
    }

    @Override
    public void evaluate(Draw draw, double[] out) {
        if (single == null) single = making.get();
        ofTerm.follow(draw);
        Arrays.fill(out, 0);
        for (int term = 0; term < terms; term++) {
            for (int lane = 0; lane < LANES; lane++) ofTerm.setTerm(lane, term);
            single.evaluate(ofTerm, values);
            for (int lane = 0; lane < LANES; lane++) out[lane] += values[lane];
        }
    }
}
