package dev.ettore.method.kinetic.grid;

import dev.ettore.numeric.Hermitian;
import java.util.Arrays;
import org.hipparchus.complex.Complex;

/**
 * For each wave number, square complex matrices side by side in numbered slots, stored as one wide matrix by rows. In a row of a
 * two-time function, slot 2j holds {@code F^>(t, t_j)} and slot 2j + 1 holds {@code F^<(t, t_j)}, and the last {@code t_j} is t.
 * A view of some slots shares their numbers. Methods with a wave number k and slots are for hot loops, which make no views.
 */
public final class BlockRow {
    /** Where each {@link dev.ettore.contour.Component} stands in a pair of slots. */
    public static final int GREATER = 0;

    public static final int LESSER = 1;

    /** Chosen: a closure that diverges must still come to an end. */
    private static final int MOST_SQUARINGS = 60;

    public final Basis basis;
    public final int slots;
    public final int stride;

    /** It may be longer than is needed. */
    public final double[] data;

    private final int size;
    private final int offset;

    public BlockRow(Basis basis, int slots) {
        this(basis, slots, new double[length(basis, slots)]);
    }

    BlockRow(Basis basis, int slots, double[] data) {
        this(basis, slots, data, 0, 2 * slots * basis.size);
    }

    private BlockRow(Basis basis, int slots, double[] data, int offset, int stride) {
        this.basis = basis;
        this.slots = slots;
        this.data = data;
        this.offset = offset;
        this.stride = stride;
        size = basis.size;
    }

    /** The one that fills this array. */
    public static BlockRow filling(Basis basis, double[] data) {
        return new BlockRow(basis, data.length / length(basis, 1), data);
    }

    static int length(Basis basis, int slots) {
        return Math.toIntExact(2L * slots * basis.size * basis.size * basis.blocks);
    }

    public int at(int k, int slot) {
        return offset + k * size * stride + 2 * slot * size;
    }

    /** The rows of all wave numbers together. */
    public int rows() {
        return basis.blocks * size;
    }

    /** Where the first slot has its diagonal in one of those. */
    public int diagonal(int row) {
        return offset + row * stride + 2 * (row % size);
    }

    private BlockRow view(int first, int count) {
        return new BlockRow(basis, count, data, at(0, first), stride);
    }

    /** {@code F^>(t, t)}. */
    public BlockRow greater() {
        return view(slots - 2, 1);
    }

    /** {@code F^<(t, t)}. */
    public BlockRow lesser() {
        return last(1);
    }

    /** {@code F^≷(t, t')} for {@code t' < t}. */
    public BlockRow earlierTimes() {
        return view(0, slots - 2);
    }

    public BlockRow last(int count) {
        return view(slots - count, count);
    }

    public BlockRow copy() {
        return new BlockRow(basis, slots).add(1, this);
    }

    public BlockRow clear() {
        for (int row = 0, from = offset; row < rows(); row++, from += stride)
            Arrays.fill(data, from, from + 2 * slots * size, 0);
        return this;
    }

    /** Adds {@code factor} times one matrix of a, times each of so many of b. */
    public void addProducts(int k, int slot, double factor, BlockRow a, int aSlot, BlockRow b, int bSlot, int count) {
        if (count == 0 || factor == 0) return;
        basis.kernel.add(
                size,
                count * size,
                size,
                factor,
                a.data,
                a.at(k, aSlot),
                a.stride,
                b.data,
                b.at(k, bSlot),
                b.stride,
                data,
                at(k, slot),
                stride);
    }

    /** Adds the one matrix a times each of b. */
    public BlockRow addProduct(BlockRow a, BlockRow b, Workers workers) {
        workers.forEach(basis.blocks, (_, k) -> addProducts(k, 0, 1, a, 0, b, 0, slots));
        return this;
    }

    /** Adds {@code factor · Σ a b†} over so many slots of each. */
    public void addOverlap(int k, int slot, double factor, BlockRow a, int aSlot, BlockRow b, int bSlot, int count) {
        if (count == 0 || factor == 0) return;
        basis.kernel.addAdjoint(
                size,
                size,
                count * size,
                factor,
                a.data,
                a.at(k, aSlot),
                a.stride,
                b.data,
                b.at(k, bSlot),
                b.stride,
                data,
                at(k, slot),
                stride);
    }

    /** Adds a multiple of one matrix of another. */
    public void add(int k, int slot, double factor, BlockRow other, int otherSlot) {
        add(at(k, slot), size, 1, factor, 0, other, other.at(k, otherSlot));
    }

    public BlockRow add(double factor, BlockRow other) {
        add(offset, rows(), slots, factor, 0, other, other.offset);
        return this;
    }

    /** Adds {@code −i · factor · other}. */
    public BlockRow addMinusI(double factor, BlockRow other) {
        add(offset, rows(), slots, 0, -factor, other, other.offset);
        return this;
    }

    private void add(int to, int rows, int count, double re, double im, BlockRow other, int from) {
        double[] source = other.data;
        for (int row = 0; row < rows; row++, to += stride, from += other.stride) {
            for (int j = 0; j < 2 * count * size; j += 2) {
                data[to + j] += re * source[from + j] - im * source[from + j + 1];
                data[to + j + 1] += re * source[from + j + 1] + im * source[from + j];
            }
        }
    }

    /** Adds {@code −i · factor · (M + M†)} to this one matrix. */
    public BlockRow addMinusIWithAdjoint(double factor, BlockRow m) {
        for (int k = 0; k < basis.blocks; k++) {
            for (int a = 0; a < size; a++) {
                for (int b = 0, to = at(k, 0) + a * stride; b < size; b++, to += 2) {
                    int entry = m.at(k, 0) + a * m.stride + 2 * b;
                    int mirror = m.at(k, 0) + b * m.stride + 2 * a;
                    data[to] += factor * (m.data[entry + 1] - m.data[mirror + 1]);
                    data[to + 1] -= factor * (m.data[entry] + m.data[mirror]);
                }
            }
        }
        return this;
    }

    public BlockRow addIdentity(Complex factor) {
        for (int row = 0; row < rows(); row++) {
            data[diagonal(row)] += factor.getReal();
            data[diagonal(row) + 1] += factor.getImaginary();
        }
        return this;
    }

    /** The largest difference of any real or imaginary part. */
    public double distance(BlockRow other) {
        double largest = 0;
        for (int row = 0, own = offset, from = other.offset; row < rows(); row++, own += stride, from += other.stride)
            for (int j = 0; j < 2 * slots * size; j++)
                largest = Math.max(largest, Math.abs(data[own + j] - other.data[from + j]));
        return largest;
    }

    /** {@code U M U†} of this one matrix M. */
    public BlockRow rotated(BlockRow u, Scratch scratch) {
        BlockRow left = scratch.blockRow(basis, 1);
        BlockRow result = scratch.blockRow(basis, 1);
        for (int k = 0; k < basis.blocks; k++) {
            left.addProducts(k, 0, 1, u, 0, this, 0, 1);
            result.addOverlap(k, 0, 1, left, 0, u, 0, 1);
        }
        return result;
    }

    /** {@code e^{−i · time · h}} of this one Hermitian matrix, by scaling and squaring a Taylor series. */
    public BlockRow propagator(double time, Scratch scratch) {
        double radius = 0;
        for (int row = 0; row < rows(); row++) {
            double sum = 0;
            for (int j = 0; j < 2 * size; j++) sum += Math.abs(data[offset + row * stride + j]);
            radius = Math.max(radius, sum * Math.abs(time));
        }
        int squarings = Math.clamp(Math.getExponent(radius) + 1, 0, MOST_SQUARINGS);
        int terms = Hermitian.taylorTerms(Math.min(1, Math.scalb(radius, -squarings)), 1e-15);
        BlockRow exponent = scratch.blockRow(basis, 1).addMinusI(Math.scalb(time, -squarings), this);
        BlockRow result = scratch.blockRow(basis, 1).addIdentity(Complex.ONE);
        BlockRow next = scratch.blockRow(basis, 1);
        // Horner's rule while the term is positive, and then the squarings.
        for (int term = terms; term > -squarings; term--) {
            next.clear();
            if (term > 0) next.addIdentity(Complex.ONE);
            for (int k = 0; k < basis.blocks; k++)
                next.addProducts(k, 0, 1.0 / Math.max(term, 1), term > 0 ? exponent : result, 0, result, 0, 1);
            BlockRow used = result;
            result = next;
            next = used;
        }
        return result;
    }
}
