package dev.ettore.lattice.majorana;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A sum of monomials with complex coefficients, built up term by term. It is Hermitian when they are all real. */
public final class Polynomial {
    /** A coefficient this far below the terms that made it is their rounding. */
    private static final double CANCELLED = 1e-13;

    private static final int DIRECT_FACTORS = 4;

    /** Real part, imaginary part, and the largest term added. */
    private final Map<Monomial, double[]> terms = new HashMap<>();

    public void add(double re, double im, Monomial monomial) {
        double[] sum = terms.computeIfAbsent(monomial, _ -> new double[3]);
        sum[0] += re;
        sum[1] += im;
        sum[2] = Math.max(sum[2], Math.abs(re) + Math.abs(im));
    }

    private void add(double re, double im, int power, Monomial monomial) {
        switch (power & 3) {
            case 0 -> add(re, im, monomial);
            case 1 -> add(-im, re, monomial);
            case 2 -> add(-re, -im, monomial);
            default -> add(im, -re, monomial);
        }
    }

    /** Adds the product of these Majoranas, in the order given. */
    public void addMajoranas(double re, double im, int[] indices) {
        Monomial product = Monomial.IDENTITY;
        int power = 0;
        for (int index : indices) {
            Monomial.Product next = product.times(Monomial.of(index));
            power += next.power();
            product = next.monomial();
        }
        add(re, im, power, product);
    }

    /**
     * Adds a product of ladder operators, {@code 2j} for {@code a_j} and {@code 2j + 1} for {@code a_j†}, through
     * {@code a = (γ_2j + iγ_2j+1)/2} and {@code a† = (γ_2j - iγ_2j+1)/2}.
     */
    public void addLadder(double re, double im, int[] factors) {
        if (factors.length <= DIRECT_FACTORS) {
            double scale = Math.scalb(1.0, -factors.length);
            expand(re * scale, im * scale, factors, 0, 0, Monomial.IDENTITY);
            return;
        }
        // Merging after each factor keeps the cost at 2^modes, where the direct expansion takes 2^factors.
        Polynomial head = new Polynomial();
        head.addLadder(re, im, Arrays.copyOf(factors, DIRECT_FACTORS));
        for (int i = DIRECT_FACTORS; i < factors.length; i++) {
            Polynomial longer = i + 1 == factors.length ? this : new Polynomial();
            int[] factor = {factors[i]};
            head.terms.forEach((monomial, sum) -> longer.expand(sum[0] / 2, sum[1] / 2, factor, 0, 0, monomial));
            head = longer;
        }
    }

    private void expand(double re, double im, int[] factors, int next, int power, Monomial product) {
        if (next == factors.length) {
            add(re, im, power, product);
            return;
        }
        Monomial.Product even = product.times(Monomial.of(factors[next] & ~1));
        expand(re, im, factors, next + 1, power + even.power(), even.monomial());
        Monomial.Product odd = product.times(Monomial.of(factors[next] | 1));
        expand(re, im, factors, next + 1, power + odd.power() + 1 + 2 * (factors[next] & 1), odd.monomial());
    }

    /** The number of monomials met so far. */
    public int size() {
        return terms.size();
    }

    /** {@code (A + A†)/2}, in the monomials' natural order. */
    public List<Summand> realPart() {
        return part(0);
    }

    /** {@code (A - A†)/2i}, in the monomials' natural order. */
    public List<Summand> imaginaryPart() {
        return part(1);
    }

    private List<Summand> part(int which) {
        List<Summand> part = new ArrayList<>();
        terms.forEach((monomial, sum) -> {
            if (!(Math.abs(sum[which]) <= CANCELLED * sum[2]) || Double.isInfinite(sum[2]))
                part.add(new Summand(sum[which], monomial));
        });
        part.sort(Comparator.comparing(Summand::monomial));
        return part;
    }
}
