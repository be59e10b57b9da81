package dev.ettore.numeric;

import dev.ettore.numeric.dense.Eigensolver;
import dev.ettore.numeric.dense.Spectrum;
import dev.ettore.numeric.kernel.BlockKernel;
import dev.ettore.numeric.kernel.RowKernel;
import dev.ettore.numeric.pool.Deadline;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/** A sparse Hermitian matrix. Vectors are n real and then n imaginary parts. */
public final class Hermitian {
    /** The largest radius × time of one Taylor step; its terms then stay below 5, which costs one digit. */
    private static final double TAYLOR_REACH = 3;

    private final int[] start;
    private final int[] column;
    private final double[] re;
    private final double[] im;
    private final double radius;
    private final boolean real;
    private final boolean imaginary;

    /** Takes the entries row by row, both triangles. */
    public static final class Builder {
        private final int[] start;
        private int[] column = new int[16];
        private double[] re = new double[16];
        private double[] im = new double[16];
        private int count;

        public Builder(int size) {
            start = new int[size + 1];
        }

        public void add(int i, int j, double real, double imaginary) {
            if (real == 0 && imaginary == 0) return;
            if (count == column.length) {
                column = Arrays.copyOf(column, 2 * count);
                re = Arrays.copyOf(re, 2 * count);
                im = Arrays.copyOf(im, 2 * count);
            }
            column[count] = j;
            re[count] = real;
            im[count] = imaginary;
            start[i + 1] = ++count;
        }

        public Hermitian build() {
            for (int i = 1; i < start.length; i++) start[i] = Math.max(start[i], start[i - 1]);
            return new Hermitian(start, column, re, im);
        }
    }

    /** Receives one entry. */
    public interface Entries {
        void accept(int i, int j, double re, double im);
    }

    private Hermitian(int[] start, int[] column, double[] re, double[] im) {
        this.start = start;
        this.column = column;
        this.re = re;
        this.im = im;
        double largest = 0;
        for (int i = 0; i < size(); i++) {
            double sum = 0;
            for (int e = start[i]; e < start[i + 1]; e++) sum += Math.sqrt(re[e] * re[e] + im[e] * im[e]);
            largest = Math.max(largest, sum);
        }
        radius = largest;
        real = Arrays.stream(im, 0, entries()).allMatch(part -> part == 0);
        imaginary = Arrays.stream(re, 0, entries()).allMatch(part -> part == 0);
    }

    public int size() {
        return start.length - 1;
    }

    /** The largest ℓ₁ norm of a row, which no eigenvalue exceeds. */
    public double radius() {
        return radius;
    }

    public int entries() {
        return start[size()];
    }

    public void forEach(Entries sink) {
        for (int i = 0; i < size(); i++) forEachInRow(i, sink);
    }

    public void forEachInRow(int i, Entries sink) {
        for (int e = start[i]; e < start[i + 1]; e++) sink.accept(i, column[e], re[e], im[e]);
    }

    /** This matrix less the multiple of the identity that centres its diagonal. */
    public Hermitian centred() {
        double[] diagonal = diagonal();
        double centre = centre();
        Builder shifted = new Builder(size());
        for (int row = 0; row < size(); row++) {
            shifted.add(row, row, diagonal[row] - centre, 0);
            forEachInRow(row, (i, j, x, y) -> shifted.add(i, j, i == j ? 0 : x, y));
        }
        return shifted.build();
    }

    /** The middle of the diagonal's range. */
    public double centre() {
        DoubleSummaryStatistics range = Arrays.stream(diagonal()).summaryStatistics();
        return size() == 0 ? 0 : (range.getMin() + range.getMax()) / 2;
    }

    private double[] diagonal() {
        double[] diagonal = new double[size()];
        forEach((i, j, x, _) -> diagonal[i] += i == j ? x : 0);
        return diagonal;
    }

    /** The matrix with entries in the same places, in order, and these values. It takes over the arrays. */
    public Hermitian withValues(double[] realParts, double[] imaginaryParts) {
        return new Hermitian(start, column, realParts, imaginaryParts);
    }

    /** Whether this is {@code sign × other}, entry by entry, to rounding. */
    public boolean matches(Hermitian other, double sign) {
        if (other.size() != size()) return false;
        double[] difference = new double[2 * size()];
        for (int row = 0; row < size(); row++) {
            addRow(row, 1, difference);
            other.addRow(row, -sign, difference);
            if (!clearsRow(row, 1e-13 * radius, difference) || !other.clearsRow(row, 1e-13 * radius, difference))
                return false;
        }
        return true;
    }

    /** Zeroes the entries in the columns of row i, and returns whether none was above the tolerance. */
    private boolean clearsRow(int i, double tolerance, double[] entries) {
        for (int e = start[i]; e < start[i + 1]; e++) {
            if (Math.max(Math.abs(entries[column[e]]), Math.abs(entries[size() + column[e]])) > tolerance) return false;
            entries[column[e]] = 0;
            entries[size() + column[e]] = 0;
        }
        return true;
    }

    /** {@code out = (factorRe + i·factorIm) h x}, on a block of vectors in the layout of {@link BlockKernel}. */
    public void apply(double factorRe, double factorIm, double[] x, double[] out, BlockKernel kernel) {
        if (real) kernel.multiplyReal(start, column, re, factorRe, factorIm, x, out);
        else if (imaginary) kernel.multiplyReal(start, column, im, -factorIm, factorRe, x, out);
        else kernel.multiply(start, column, re, im, factorRe, factorIm, x, out);
    }

    private void addRow(int i, double factor, double[] out) {
        for (int e = start[i]; e < start[i + 1]; e++) {
            out[column[e]] += factor * re[e];
            out[size() + column[e]] += factor * im[e];
        }
    }

    /** {@code out = factor · (-i h) x}. */
    public void applyMinusI(double factor, double[] x, double[] out) {
        int n = size();
        for (int i = 0; i < n; i++) {
            double sumRe = 0;
            double sumIm = 0;
            for (int e = start[i]; e < start[i + 1]; e++) {
                sumRe += re[e] * x[column[e]] - im[e] * x[n + column[e]];
                sumIm += re[e] * x[n + column[e]] + im[e] * x[column[e]];
            }
            out[i] = factor * sumIm;
            out[n + i] = -factor * sumRe;
        }
    }

    /** The number of equal Taylor steps that cover this phase. */
    public static int taylorSteps(double phase) {
        return (int) Math.ceil(Math.abs(phase) / TAYLOR_REACH);
    }

    /** The terms of the series for {@code e^{i phase}} that are larger than {@code tolerance}. */
    public static int taylorTerms(double phase, double tolerance) {
        int terms = 0;
        for (double size = Math.abs(phase); size > tolerance; size *= Math.abs(phase) / (terms + 1)) terms++;
        return terms;
    }

    /** {@code x ← e^{-iht} x}, to rounding. */
    public void evolve(double[] x, double time, Deadline deadline) {
        int steps = taylorSteps(radius * time);
        if (steps == 0) return;
        int terms = taylorTerms(radius * time / steps, 1e-16);
        double[] term = new double[x.length];
        double[] next = new double[x.length];
        for (int step = 0; step < steps; step++) {
            deadline.check();
            System.arraycopy(x, 0, term, 0, x.length);
            for (int p = 1; p <= terms; p++) {
                applyMinusI(time / steps / p, term, next);
                for (int i = 0; i < x.length; i++) x[i] += next[i];
                double[] used = term;
                term = next;
                next = used;
            }
        }
    }

    /** {@code rows ← e^{-iht} rows}, for a dense matrix whose rows have the padded length {@code n}. */
    public void evolve(double[][] rows, int n, double time, double tolerance, RowKernel kernel, Deadline deadline) {
        int steps = taylorSteps(radius * time);
        if (steps == 0) return;
        int terms = taylorTerms(radius * time / steps, tolerance);
        double[][] inner = new double[rows.length][2 * n];
        double[][] outer = new double[rows.length][2 * n];
        for (int step = 0; step < steps; step++) {
            // Horner's rule, from the last term inwards.
            for (int p = terms; p >= 1; p--) {
                double[][] source = p == terms ? rows : inner;
                double factor = time / steps / p;
                for (int i = 0; i < rows.length; i++) {
                    if (i % 64 == 0) deadline.check();
                    System.arraycopy(rows[i], 0, outer[i], 0, 2 * n);
                    for (int e = start[i]; e < start[i + 1]; e++) {
                        kernel.addScaled(factor * im[e], -factor * re[e], source[column[e]], outer[i], n);
                    }
                }
                double[][] used = inner;
                inner = outer;
                outer = used;
            }
            for (int i = 0; i < rows.length && terms > 0; i++) System.arraycopy(inner[i], 0, rows[i], 0, 2 * n);
        }
    }

    /** Diagonalises each block of connected indices on its own; column m of the result lives in m's block. */
    public Spectrum spectrum(Backend backend, Deadline deadline) {
        int n = size();
        Spectrum whole = new Spectrum(new double[n], new double[n][2 * n]);
        int[] position = new int[n];
        Arrays.fill(position, -1);
        int[] block = new int[n];
        for (int seed = 0; seed < n; seed++) {
            if (position[seed] >= 0) continue;
            int count = 0;
            position[seed] = 0;
            block[count++] = seed;
            for (int visited = 0; visited < count; visited++) {
                for (int e = start[block[visited]]; e < start[block[visited] + 1]; e++) {
                    if (position[column[e]] >= 0) continue;
                    position[column[e]] = count;
                    block[count++] = column[e];
                }
            }
            diagonalise(Arrays.copyOf(block, count), position, backend, deadline, whole);
        }
        return whole;
    }

    private void diagonalise(int[] block, int[] position, Backend backend, Deadline deadline, Spectrum whole) {
        deadline.check();
        int count = block.length;
        double[][] dense = new double[count][2 * count];
        for (int row : block) {
            forEachInRow(row, (i, j, x, y) -> {
                dense[position[i]][position[j]] += x;
                dense[position[i]][count + position[j]] += y;
            });
        }
        Spectrum part;
        if (count == 1) part = new Spectrum(new double[] {dense[0][0]}, new double[][] {{1, 0}});
        else if (count < Eigensolver.AWAITED_FROM)
            part = backend.eigensolver(count).solve(dense);
        else part = deadline.await(() -> backend.eigensolver(count).solve(dense));
        for (int i = 0; i < count; i++) {
            whole.values[block[i]] = part.values[i];
            for (int m = 0; m < count; m++) {
                whole.vectors[block[i]][block[m]] = part.vectors[i][m];
                whole.vectors[block[i]][size() + block[m]] = part.vectors[i][count + m];
            }
        }
    }
}
