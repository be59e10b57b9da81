package dev.ettore.lattice.drive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Solves {@code dy/du = −i (Σ_j H_j u^j) y} from u = 0 to 1 as a power series, whose terms obey
 * {@code (n + 1) y_{n+1} = −i Σ_j H_j y_{n−j}}. One thread.
 */
public final class TaylorFlow {
    /** The operators {@code H_j} of one step. */
    public interface Generator {
        /** At least the norm of each. */
        double[] norms();

        /** {@code out += −i · factor · H_power x}. */
        void addMinusI(int power, double factor, double[] x, double[] out);
    }

    /** Receives each term, which it must not keep. */
    public interface Terms {
        void accept(int power, double[] term);
    }

    private final int length;
    private final List<double[]> buffers = new ArrayList<>();

    /** For vectors of this many doubles. */
    public TaylorFlow(int length) {
        this.length = length;
    }

    /** Bounds on the terms' norms, from the same rule on numbers, until the rest are below the tolerance. */
    public static double[] majorant(double[] norms, double tolerance) {
        double[] sizes = new double[64];
        sizes[0] = 1;
        int kept = 1;
        for (int n = 1; n <= kept + norms.length; n++) {
            if (n == sizes.length) sizes = Arrays.copyOf(sizes, 2 * n);
            for (int j = 0; j < Math.min(n, norms.length); j++) sizes[n] += norms[j] * sizes[n - 1 - j] / n;
            if (sizes[n] > tolerance) kept = n + 1;
        }
        return Arrays.copyOf(sizes, kept);
    }

    /** Takes y to u = 1, in place. */
    public void step(Generator generator, double tolerance, double[] y, Terms terms) {
        double[] norms = generator.norms();
        double[] sizes = majorant(norms, tolerance);
        int ring = Math.min(norms.length + 1, sizes.length);
        while (buffers.size() < ring) buffers.add(new double[length]);
        System.arraycopy(y, 0, buffers.getFirst(), 0, length);
        terms.accept(0, y);
        for (int n = 1; n < sizes.length; n++) {
            double[] term = buffers.get(n % ring);
            Arrays.fill(term, 0);
            for (int j = 0; j < Math.min(n, norms.length); j++) {
                if (norms[j] * sizes[n - 1 - j] > tolerance)
                    generator.addMinusI(j, 1.0 / n, buffers.get((n - 1 - j) % ring), term);
            }
            terms.accept(n, term);
            for (int i = 0; i < length; i++) y[i] += term[i];
        }
    }
}
