package dev.ettore.numeric;

import java.util.Arrays;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * The discrete Fourier transform on a grid whose first direction runs fastest, in place and with no factor in front. It goes one
 * direction at a time, since JTransforms would start threads of its own for more. Safe to share between threads.
 */
public final class GridTransform {
    /** Past this, JTransforms starts threads in one direction too. */
    public static final int LONGEST = 8192;

    private final int[] counts;
    private final DoubleFFT_1D[] plans;

    public GridTransform(int[] lengths) {
        counts = Arrays.stream(lengths).filter(count -> count > 1).toArray();
        plans = Arrays.stream(counts).mapToObj(DoubleFFT_1D::new).toArray(DoubleFFT_1D[]::new);
    }

    /** Sums with {@code e^{−ik·r}}, or backwards with {@code e^{ik·r}}, each of the grids of complex numbers between two offsets. */
    public void apply(double[] values, int from, int to, boolean backwards) {
        for (int d = 0, stride = 2; d < counts.length; stride *= counts[d++]) {
            double[] line = new double[d == 0 ? 0 : 2 * counts[d]];
            for (int sheet = from; sheet < to; sheet += stride * counts[d]) {
                if (d == 0) transform(plans[d], values, sheet, backwards);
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
