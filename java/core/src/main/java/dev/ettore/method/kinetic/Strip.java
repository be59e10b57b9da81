package dev.ettore.method.kinetic;

import dev.ettore.numeric.Hermitian;
import java.util.Arrays;

/**
 * For each wave number, square complex matrices side by side in numbered slots, stored as one wide matrix by rows. In a row of a
 * two-time function, slot 2j holds the greater part at its j-th time, and slot 2j + 1 the lesser.
 */
final class Strip {
    static final int GREATER = 0;
    static final int LESSER = 1;

    final Basis basis;
    final int slots;
    final int stride;

    /** It may be longer than is needed. */
    final double[] data;

    private final int size;

    Strip(Basis basis, int slots) {
        this(basis, slots, new double[length(basis, slots)]);
    }

    Strip(Basis basis, int slots, double[] data) {
        this.basis = basis;
        this.slots = slots;
        this.data = data;
        size = basis.size;
        stride = 2 * slots * size;
    }

    /** The strip that fills this array. */
    static Strip filling(Basis basis, double[] data) {
        return new Strip(basis, data.length / length(basis, 1), data);
    }

    static int length(Basis basis, int slots) {
        return Math.toIntExact(2L * slots * basis.size * basis.size * basis.blocks);
    }

    int at(int k, int slot) {
        return k * size * stride + 2 * slot * size;
    }

    Strip copy() {
        return new Strip(basis, slots, Arrays.copyOf(data, length(basis, slots)));
    }

    /** Adds {@code factor} times one matrix of a, times each of so many of b. */
    void addProducts(int k, int slot, double factor, Strip a, int aSlot, Strip b, int bSlot, int count) {
        if (count > 0 && factor != 0)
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

    /** Adds {@code factor · Σ a b†} over so many slots of each. */
    void addOverlap(int k, int slot, double factor, Strip a, int aSlot, Strip b, int bSlot, int count) {
        if (count > 0 && factor != 0)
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

    /** Adds a complex multiple of so many slots of another strip. */
    void add(int k, int slot, double re, double im, Strip other, int otherSlot, int count) {
        double[] source = other.data;
        for (int row = 0, to = at(k, slot), from = other.at(k, otherSlot);
                row < size;
                row++, to += stride, from += other.stride) {
            for (int j = 0; j < 2 * count * size; j += 2) {
                data[to + j] += re * source[from + j] - im * source[from + j + 1];
                data[to + j + 1] += re * source[from + j + 1] + im * source[from + j];
            }
        }
    }

    /** The same at every wave number. */
    Strip add(int slot, double re, double im, Strip other, int otherSlot, int count) {
        for (int k = 0; k < basis.blocks; k++) add(k, slot, re, im, other, otherSlot, count);
        return this;
    }

    /** Adds {@code i · factor · (M + M†)}, for one matrix M of another strip. */
    Strip addAntiHermitian(int slot, double factor, Strip other, int otherSlot) {
        for (int k = 0; k < basis.blocks; k++) {
            int from = other.at(k, otherSlot);
            for (int a = 0; a < size; a++) {
                for (int b = 0; b < size; b++) {
                    int entry = from + a * other.stride + 2 * b;
                    int mirror = from + b * other.stride + 2 * a;
                    data[at(k, slot) + a * stride + 2 * b] -= factor * (other.data[entry + 1] - other.data[mirror + 1]);
                    data[at(k, slot) + a * stride + 2 * b + 1] += factor * (other.data[entry] + other.data[mirror]);
                }
            }
        }
        return this;
    }

    Strip addIdentity(int slot, double re, double im) {
        for (int row = 0; row < basis.blocks * size; row++) {
            data[row * stride + 2 * (slot * size + row % size)] += re;
            data[row * stride + 2 * (slot * size + row % size) + 1] += im;
        }
        return this;
    }

    /** The largest difference of any part from one of the same shape. */
    double distance(Strip other) {
        double largest = 0;
        for (int i = length(basis, slots) - 1; i >= 0; i--)
            largest = Math.max(largest, Math.abs(data[i] - other.data[i]));
        return largest;
    }

    /** {@code e^{−i · time · h}} of this one Hermitian matrix, by squaring a Taylor series. */
    Strip propagator(double time, Scratch scratch) {
        double radius = 0;
        for (int row = 0; row < basis.blocks * size; row++) {
            double sum = 0;
            for (int j = 0; j < stride; j++) sum += Math.abs(data[row * stride + j]);
            radius = Math.max(radius, sum * Math.abs(time));
        }
        // A closure that has blown up must still come to an end.
        int squarings = Math.clamp(Math.getExponent(radius) + 1, 0, 60);
        Strip exponent = scratch.strip(basis, 1).add(0, 0, -Math.scalb(time, -squarings), this, 0, 1);
        Strip result = scratch.strip(basis, 1).addIdentity(0, 1, 0);
        Strip next = scratch.strip(basis, 1);
        for (int term = Hermitian.taylorTerms(Math.min(1, Math.scalb(radius, -squarings)), 1e-15);
                term > -squarings;
                term--) {
            Arrays.fill(next.data, 0, length(basis, 1), 0);
            if (term > 0) next.addIdentity(0, 1, 0);
            for (int k = 0; k < basis.blocks; k++)
                next.addProducts(k, 0, 1.0 / Math.max(term, 1), term > 0 ? exponent : result, 0, result, 0, 1);
            Strip used = result;
            result = next;
            next = used;
        }
        return result;
    }
}
