package dev.ettore.numeric;

import java.util.Arrays;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * The discrete Fourier transform on a {@link Grid}, in place and with no factor in front. It goes one
 * direction at a time, since JTransforms would start threads of its own for more. Safe to share between threads.
 */
public final class GridTransform {
    /** The longest line that the methods ask for. Chosen, and among the limits that the manual lists. */
    public static final int LONGEST = 8192;

    /** JTransforms starts threads at 4,096 points, and pads a line with a large prime factor to a power of two past twice its length. */
    public static final int ON_ONE_THREAD = 1024;

    private final int[] counts;
    private final int perPoint;
    private final DoubleFFT_1D[] plans;

    /** With so many complex numbers side by side at each point. */
    public GridTransform(Grid grid, int perPoint) {
        this.perPoint = perPoint;
        counts = Arrays.stream(grid.lengths()).filter(count -> count > 1).toArray();
        plans = Arrays.stream(counts).mapToObj(DoubleFFT_1D::new).toArray(DoubleFFT_1D[]::new);
    }

    /** Sums with {@code e^{−ik·r}}, or backwards with {@code e^{ik·r}}, each of the grids of complex numbers between two offsets. */
    public void apply(double[] values, int from, int to, boolean backwards) {
        for (int d = 0, stride = 2 * perPoint; d < counts.length; stride *= counts[d++]) {
            double[] line = new double[stride == 2 ? 0 : 2 * counts[d]];
            for (int sheet = from; sheet < to; sheet += stride * counts[d]) {
                if (stride == 2) transform(plans[d], values, sheet, backwards);
                else
                    for (int at = sheet; at < sheet + stride; at += 2)
                        across(plans[d], values, at, stride, line, backwards);
            }
        }
    }

    private static void across(
            DoubleFFT_1D plan, double[] values, int first, int stride, double[] line, boolean backwards) {
        for (int i = 0, at = first; i < line.length; i += 2, at += stride) {
            line[i] = values[at];
            line[i + 1] = values[at + 1];
        }
        transform(plan, line, 0, backwards);
        for (int i = 0, at = first; i < line.length; i += 2, at += stride) {
            values[at] = line[i];
            values[at + 1] = line[i + 1];
        }
    }

    private static void transform(DoubleFFT_1D plan, double[] values, int at, boolean backwards) {
        if (backwards) plan.complexInverse(values, at, false);
        else plan.complexForward(values, at);
    }
}
