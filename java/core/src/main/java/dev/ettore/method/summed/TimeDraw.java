package dev.ettore.method.summed;

import static dev.ettore.numeric.kernel.Lanes.LANES;

import dev.ettore.method.summed.diagram.Draw;
import dev.ettore.method.summed.diagram.Modulation;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Draws the ordered times of one observable's vertices. They are even in the exposure of a {@link Modulation}, which without one is
 * the time itself. One thread.
 */
final class TimeDraw {
    /** Each side of a jump gets at least this share. A short run could otherwise miss a narrow side, and show no spread. */
    private static final double LEAST_SHARE = 0.15;

    private final Draw draw;
    private final @Nullable Modulation modulation;

    /** By position and lane, the variables that are drawn evenly. */
    private final double[][] even;

    private final double[] exposed = new double[LANES];
    private final int[] cells = new int[LANES];
    private double horizon;
    private double exposure;

    /** The shares of the exposure, and of the draws, that lie before the jump. */
    private double before;

    private double drawnBefore;

    TimeDraw(Draw draw, @Nullable Modulation modulation, boolean mayJump) {
        this.draw = draw;
        this.modulation = modulation;
        even = modulation == null && !mayJump ? draw.times : new double[draw.order + 1][LANES];
    }

    private double exposure(double time) {
        return modulation == null ? time : modulation.exposure(time);
    }

    /** Returns the volume of the ordered times. */
    double start(double last, double jump) {
        horizon = last;
        exposure = exposure(last);
        before = exposure == 0 ? 0 : exposure(jump) / exposure;
        drawnBefore = before <= 0 || before >= 1 ? before : Math.clamp(before, LEAST_SHARE, 1 - LEAST_SHARE);
        double volume = 1;
        for (int j = 1; j <= draw.order; j++) volume *= exposure / j;
        return volume;
    }

    void startBatch() {
        Arrays.fill(even[draw.order], exposure);
        Arrays.fill(draw.times[draw.order], horizon);
    }

    /**
     * Latest first: the largest of j + 1 uniform times is the next one times a (j + 1)th root. Square roots are far cheaper than other
     * roots, so the degree is rounded down to a power of two and the weight makes up the rest.
     */
    void draw(int j, double[] coordinates, int axis, double[] weights) {
        int degree = Integer.highestOneBit(j + 1);
        double[] drawn = even[j];
        System.arraycopy(coordinates, axis, drawn, 0, LANES);
        for (int taken = 1; taken < degree; taken *= 2) {
            for (int lane = 0; lane < LANES; lane++) drawn[lane] = Math.sqrt(drawn[lane]);
        }
        for (int power = degree; power <= j; power++) {
            double ratio = (power + 1.0) / power;
            for (int lane = 0; lane < LANES; lane++) weights[lane] *= ratio * drawn[lane];
        }
        double[] later = even[j + 1];
        for (int lane = 0; lane < LANES; lane++) drawn[lane] *= later[lane];
        if (even != draw.times) place(j, weights);
    }

    private void place(int j, double[] weights) {
        System.arraycopy(even[j], 0, exposed, 0, LANES);
        for (int lane = 0; lane < LANES && drawnBefore != before; lane++) {
            double share = exposed[lane] / exposure;
            double slope = share < drawnBefore ? before / drawnBefore : (1 - before) / (1 - drawnBefore);
            exposed[lane] = exposure * Math.clamp(before + slope * (share - drawnBefore), 0, 1);
            weights[lane] *= slope;
        }
        if (modulation == null) System.arraycopy(exposed, 0, draw.times[j], 0, LANES);
        else modulation.place(exposed, draw.times[j + 1], draw.times[j], cells);
    }

    /** Once the vertex at this position is picked, multiplies each weight by its strength at its time. */
    void weigh(int j, double[] weights) {
        if (modulation != null) modulation.weigh(draw.picks[j], draw.times[j], cells, weights);
    }
}
