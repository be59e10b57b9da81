package dev.ettore.lattice.majorana;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A Hermitian product of distinct Majoranas, {@code γ_S = i^{d(d-1)/2 mod 2} γ_a γ_b ⋯} with {@code a < b < ⋯}, held
 * as its indices so that its size does not depend on the lattice's. {@link MonomialBatch} is the bitset form.
 */
public final class Monomial implements Comparable<Monomial> {
    public static final Monomial IDENTITY = new Monomial(new int[0]);

    private final int[] indices;

    private Monomial(int[] indices) {
        this.indices = indices;
    }

    /** The monomial of these increasing indices. */
    public static Monomial of(int... indices) {
        for (int i = 1; i < indices.length; i++) {
            if (indices[i - 1] >= indices[i]) throw new IllegalArgumentException("indices must increase");
        }
        return new Monomial(indices.clone());
    }

    /** The power of i, 0 or 1, that makes an ordered product of this degree Hermitian. */
    public static int hermitianPower(int degree) {
        return (degree >> 1) & 1;
    }

    public int degree() {
        return indices.length;
    }

    public int index(int position) {
        return indices[position];
    }

    public int[] indices() {
        return indices.clone();
    }

    /** As a bitset of so many words. */
    public long[] bits(int words) {
        long[] bits = new long[words];
        for (int index : indices) bits[index >> 6] |= 1L << index;
        return bits;
    }

    public IntStream modes() {
        return Arrays.stream(indices).map(a -> a >> 1).distinct();
    }

    public boolean touches(int mode) {
        for (int index : indices) if (index >> 1 == mode) return true;
        return false;
    }

    /** Whether the Majoranas at this position and the next are the two of one mode. */
    public boolean pairedAt(int position) {
        return position + 1 < indices.length && (indices[position] ^ 1) == indices[position + 1];
    }

    /** Whether this is a product of densities, which no Fock state changes under. */
    public boolean isDiagonal() {
        for (int position = 0; position < indices.length; position += 2) if (!pairedAt(position)) return false;
        return true;
    }

    /** The same Majoranas on renumbered modes, or null if {@code renumber} gives one of them -1. It must keep their order. */
    public @Nullable Monomial renumbered(IntUnaryOperator renumber) {
        int[] moved = new int[indices.length];
        for (int i = 0; i < moved.length; i++) {
            int mode = renumber.applyAsInt(indices[i] >> 1);
            if (mode < 0) return null;
            moved[i] = 2 * mode + (indices[i] & 1);
        }
        return new Monomial(moved);
    }

    /** {@code i^power γ_monomial}. */
    public record Product(int power, Monomial monomial) {}

    /** The product by merging, with one sign for each transposition: the reference for the bitset kernels. */
    public Product times(Monomial other) {
        int[] merged = new int[indices.length + other.indices.length];
        int size = 0;
        int transpositions = 0;
        int left = 0;
        for (int index : other.indices) {
            while (left < indices.length && indices[left] < index) merged[size++] = indices[left++];
            if (left < indices.length && indices[left] == index) left++;
            else merged[size++] = index;
            transpositions += indices.length - left;
        }
        while (left < indices.length) merged[size++] = indices[left++];
        int power =
                2 * transpositions + hermitianPower(degree()) + hermitianPower(other.degree()) - hermitianPower(size);
        return new Product(power & 3, new Monomial(Arrays.copyOf(merged, size)));
    }

    @Override
    public int compareTo(Monomial other) {
        return degree() != other.degree() ? degree() - other.degree() : Arrays.compare(indices, other.indices);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Monomial monomial && Arrays.equals(indices, monomial.indices);
    }

    @Override
    public int hashCode() {
        int hash = 0;
        for (int index : indices) hash = (hash + index + 1) * 0x9E3779B1;
        return hash;
    }

    @Override
    public String toString() {
        return Arrays.toString(indices);
    }
}
