package dev.ettore.method.propagation;

import java.util.List;
import java.util.function.ObjDoubleConsumer;

/**
 * The coefficients of all even monomials on a few modes, for an operator that has filled much of its algebra. A partner then needs no search.
 * A monomial lies at its bitset without the lowest bit, which the parity implies.
 */
final class DenseTerms {
    /** Past this the array would take gigabytes. */
    private static final int MOST_MODES = 14;

    /** Chosen: a gate costs about as much here as on tables that hold one monomial in so many. */
    private static final int FILLED_FROM = 8;

    private final double[] coefficients;
    private final int maxDegree;

    DenseTerms(int modes, List<TermRows> tables, int maxDegree) {
        this.maxDegree = maxDegree;
        coefficients = new double[1 << (2 * modes - 1)];
        for (TermRows table : tables)
            for (int i = 0; i < table.size; i++)
                coefficients[(int) table.rows[i * table.stride] >> 1] = table.coefficient(i);
    }

    static boolean pays(int modes, long terms) {
        return modes <= MOST_MODES && FILLED_FROM * terms >= 1L << (2 * modes - 1);
    }

    private static int bitset(int place) {
        return (place << 1) | (Integer.bitCount(place) & 1);
    }

    /** One of so many equal shares of a gate. No two shares touch the same term. */
    void rotate(Rotation gate, int share, int shares) {
        int generator = (int) gate.factor.word(0);
        int below = Integer.highestOneBit(generator >> 1) - 1;
        double sin = gate.tan * gate.cos;
        long pairs = coefficients.length / 2;
        for (int pair = (int) (pairs * share / shares), end = (int) (pairs * (share + 1) / shares);
                pair < end;
                pair++) {
            // Of two partners, this is the one without the gate's highest Majorana.
            int place = ((pair & ~below) << 1) | (pair & below);
            int term = bitset(place);
            if (Integer.bitCount(term & generator) % 2 == 0) continue;
            int partner = place ^ (generator >> 1);
            double own = coefficients[place];
            double other = coefficients[partner];
            int degree = Integer.bitCount(term);
            int grown = Integer.bitCount(term ^ generator);
            int sign = (gate.factor.power(gate.factor.signParity(term), degree, grown) & 2) - 1;
            // The sign bits as masks: branches here would be mispredicted.
            long excess = Double.doubleToRawLongBits(gate.threshold - Math.abs(own))
                    | Double.doubleToRawLongBits(gate.threshold - Math.abs(other));
            int fits = (Math.max(degree, grown) - maxDegree - 1) >> 31;
            double turn = sin * (sign & (int) (excess >> 63) & fits);
            coefficients[place] = gate.cos * own - turn * other;
            coefficients[partner] = gate.cos * other + turn * own;
        }
    }

    /** Hands over each term that is not 0, with its bitset. */
    void forEach(ObjDoubleConsumer<long[]> action) {
        for (int place = 0; place < coefficients.length; place++)
            if (coefficients[place] != 0) action.accept(new long[] {bitset(place)}, coefficients[place]);
    }
}
