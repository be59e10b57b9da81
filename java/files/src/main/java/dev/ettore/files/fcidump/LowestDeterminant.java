package dev.ettore.files.fcidump;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.LongUnaryOperator;

/**
 * Looks for the determinant of least energy on an {@link Fcidump}'s own orbitals, by moving electrons downhill from several
 * starts. Restricted orbitals keep their electrons paired as far as MS2 allows.
 */
final class LowestDeterminant {
    /** Chosen. The search is a heuristic, and can miss the lowest. */
    private static final int RANDOM_STARTS = 24;

    /** Gains below this, in hartree, are rounding, and the earlier determinant stays. */
    private static final double LEAST_GAIN = 1e-8;

    private final Fcidump integrals;

    /** The energy of two filled modes, and on the diagonal that of one. */
    private final double[][] energies;

    /** The exchanges that keep the electrons of each spin: each takes the occupation as bits, and returns another. */
    private final List<LongUnaryOperator> moves = new ArrayList<>();

    LowestDeterminant(Fcidump integrals) {
        this.integrals = integrals;
        int modes = integrals.modes;
        energies = new double[modes][modes];
        for (int p = 0; p < modes; p++) {
            for (int q = 0; q < p; q++) {
                energies[p][q] = integrals.twoBody(p, p, q, q) - integrals.twoBody(p, q, q, p);
                int a = p;
                int b = q;
                boolean sameSpin = (p - q) % 2 == 0;
                if (sameSpin && p % 2 == 0) moves.add(filled -> swapped(swapped(filled, a, b), a + 1, b + 1));
                if (!integrals.isRestricted() && (sameSpin || !integrals.hasSpin()))
                    moves.add(filled -> swapped(filled, a, b));
            }
            energies[p][p] = integrals.oneBody(p, p);
        }
    }

    private static long swapped(long filled, int a, int b) {
        return ((filled >> a) & 1) == ((filled >> b) & 1) ? filled : filled ^ (1L << a) ^ (1L << b);
    }

    double energy(long filled) {
        double energy = 0;
        for (long left = filled; left != 0; left &= left - 1) {
            int q = Long.numberOfTrailingZeros(left);
            for (long above = left; above != 0; above &= above - 1)
                energy += energies[Long.numberOfTrailingZeros(above)][q];
        }
        return energy;
    }

    /** The lowest that was found, as bits by mode. It is {@code start} unless another is lower. */
    long from(long start) {
        Random random = new Random(0);
        long best = descend(start);
        for (int attempt = 0; attempt < RANDOM_STARTS && !moves.isEmpty(); attempt++) {
            long shuffled = start;
            for (int i = 0; i < 2 * integrals.modes; i++)
                shuffled = moves.get(random.nextInt(moves.size())).applyAsLong(shuffled);
            long found = descend(shuffled);
            if (energy(found) < energy(best) - LEAST_GAIN) best = found;
        }
        return best;
    }

    private long descend(long start) {
        long best = start;
        double least = energy(start);
        for (long current = ~start; current != best; ) {
            current = best;
            for (LongUnaryOperator move : moves) {
                long next = move.applyAsLong(current);
                double energy = next == current ? least : energy(next);
                if (energy >= least - LEAST_GAIN) continue;
                best = next;
                least = energy;
            }
        }
        return best;
    }
}
