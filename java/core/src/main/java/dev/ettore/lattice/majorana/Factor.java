package dev.ettore.lattice.majorana;

import java.util.Arrays;

/**
 * One monomial as a bitset, prepared to multiply others from the left.
 *
 * <p>Sorting {@code γ_S γ_T} moves each t in T past the s in S above it, so the sign is the parity of T under a mask
 * whose bit t is the parity of that count. The two commute unless {@code |S||T| - |S ∩ T|} is odd: a second mask.
 */
public final class Factor {
    private final Monomial monomial;
    private final long[] bits;
    final long[] anticommuting;
    final long[] sign;

    public Factor(Monomial monomial, int words) {
        this.monomial = monomial;
        bits = monomial.bits(words);
        sign = new long[words];
        for (int index : monomial.indices()) {
            sign[index >> 6] ^= (1L << index) - 1;
            for (int w = 0; w < index >> 6; w++) sign[w] = ~sign[w];
        }
        anticommuting = Arrays.stream(bits)
                .map(word -> monomial.degree() % 2 == 0 ? word : ~word)
                .toArray();
    }

    public long word(int w) {
        return bits[w];
    }

    /** The parity under the sign mask of a T that fits one word. */
    public int signParity(long bitset) {
        return Long.bitCount(bitset & sign[0]) & 1;
    }

    /** The p in {@code γ_S γ_T = i^p γ_{S Δ T}}, from the parity of T under the sign mask and the two degrees. */
    public int power(int signParity, int degree, int productDegree) {
        return (2 * signParity
                        + Monomial.hermitianPower(monomial.degree())
                        + Monomial.hermitianPower(degree)
                        - Monomial.hermitianPower(productDegree))
                & 3;
    }
}
