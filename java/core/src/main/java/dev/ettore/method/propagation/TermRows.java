package dev.ettore.method.propagation;

import dev.ettore.lattice.majorana.HashIndex;
import dev.ettore.lattice.majorana.Summand;
import java.util.Arrays;

/** Terms that each lie in one piece, bitset and coefficient, so that a look-up at random reads as few cache lines as it can. */
final class TermRows {
    /** Slow growth keeps a term within 64 bytes up to 128 modes. */
    private static final int GROWTH_DIVISOR = 4;

    final int words;
    final int stride;
    final Agenda agenda = new Agenda();

    /** Term i starts at {@code i × stride}: the words of its bitset, and then the bits of its coefficient. */
    long[] rows;

    int size;
    private int capacity = 16;
    private HashIndex index = new HashIndex(capacity);

    TermRows(int words) {
        this.words = words;
        stride = words + 1;
        rows = new long[stride * capacity];
    }

    long bytes() {
        return (long) Long.BYTES * rows.length + index.bytes() + agenda.bytes();
    }

    double coefficient(int position) {
        return Double.longBitsToDouble(rows[position * stride + words]);
    }

    void setCoefficient(int position, double value) {
        rows[position * stride + words] = Double.doubleToRawLongBits(value);
    }

    private long hash(long[] keys, int at) {
        long hash = 0;
        for (int w = 0; w < words; w++) hash = HashIndex.stir(hash, keys[at + w]);
        return hash;
    }

    /** Reads both ends of these terms. The cache misses of so short a loop overlap; those of real work do not. */
    long touch(int[] positions, int from, int count) {
        long seen = 0;
        for (int n = from; n < from + count; n++)
            seen ^= rows[positions[n] * stride] ^ rows[positions[n] * stride + words];
        return seen;
    }

    /** Writes the position that a search for each hash is all but sure to end at, or 0 for a new term, and touches it. */
    long guess(long[] hashes, int count, int[] out) {
        for (int n = 0; n < count; n++) out[n] = index.home(hashes[n]);
        long seen = 0;
        for (int n = 0; n < count; n++) seen ^= index.position(out[n]);
        for (int n = 0; n < count; n++) {
            int slot = out[n];
            while (index.position(slot) >= 0 && !index.agrees(slot, hashes[n])) slot = index.next(slot);
            out[n] = Math.max(index.position(slot), 0);
        }
        return seen ^ touch(out, 0, count);
    }

    /** Finds the bitset at {@code keys[at]}, or adds it at the end with the coefficient 0. */
    int positionOf(long[] keys, int at, long hash) {
        for (int slot = index.home(hash); index.position(slot) >= 0; slot = index.next(slot)) {
            if (index.agrees(slot, hash) && holds(index.position(slot), keys, at)) return index.position(slot);
        }
        if (size == capacity) grow();
        System.arraycopy(keys, at, rows, size * stride, words);
        index.add(hash, size);
        return size++;
    }

    boolean holds(int position, long[] keys, int at) {
        for (int w = 0; w < words; w++) if (rows[position * stride + w] != keys[at + w]) return false;
        return position < size;
    }

    void add(Summand term) {
        long[] key = new long[words];
        for (int a : term.monomial().indices()) key[a >> 6] |= 1L << a;
        int position = positionOf(key, 0, hash(key, 0));
        setCoefficient(position, coefficient(position) + term.coefficient());
    }

    boolean has(int position, int majorana) {
        return ((rows[position * stride + (majorana >> 6)] >>> majorana) & 1) == 1;
    }

    /** Writes a term's Majoranas in increasing order, and returns their number. */
    int indices(int position, int[] out) {
        int degree = 0;
        for (int w = 0; w < words; w++) {
            for (long left = rows[position * stride + w]; left != 0; left &= left - 1)
                out[degree++] = Long.SIZE * w + Long.numberOfTrailingZeros(left);
        }
        return degree;
    }

    private void grow() {
        capacity += capacity / GROWTH_DIVISOR;
        rows = Arrays.copyOf(rows, Math.multiplyExact(capacity, stride));
        index = new HashIndex(capacity);
        for (int position = 0; position < size; position++) index.add(hash(rows, position * stride), position);
    }
}
