package dev.ettore.method.propagation;

import dev.ettore.lattice.majorana.MonomialBatch;
import dev.ettore.numeric.kernel.BitKernel;
import java.util.Arrays;

/**
 * One worker's buffers for rotating two tables into each other, by one gate of a {@link GateGroup}.
 *
 * <p>The terms on the two agendas look their partners up: first those of one table, and then those of the other that no
 * partner has served yet. Whichever of them is large afterwards is filed under its next gate.
 */
final class Rotator {
    /** Short passes over a block, each without a branch on what it loads, let the cache misses overlap. */
    private static final int BLOCK = 64;

    private final int maxDegree;
    private final BitKernel kernel;
    private final MonomialBatch batch;
    private final long[] relations = new long[BLOCK];

    /** For each term of a block: its partner's bitset and hash, and the product's sign, or 0 if it is not to be formed. */
    private final long[] partners;

    private final long[] hashes = new long[BLOCK];
    private final int[] signs = new int[BLOCK];
    private final int[] guesses = new int[BLOCK];

    private final DueTerms leaders = new DueTerms();
    private final DueTerms followers = new DueTerms();

    /** The terms that made no move of their own, but that a partner still may. */
    private final DueTerms resting = new DueTerms();

    /** By position in the other table: the terms that a partner has rotated. */
    private long[] served = new long[0];

    /** Keeps the reads that only warm the cache from being optimised away. */
    @SuppressWarnings("UnusedVariable")
    private long warmed;

    Rotator(int modes, int maxDegree, BitKernel kernel) {
        this.maxDegree = maxDegree;
        this.kernel = kernel;
        batch = new MonomialBatch(modes, BLOCK);
        partners = new long[BLOCK * batch.words().length];
    }

    /** Returns whether any term was near the cut or above it. The two tables may be one. */
    boolean rotate(GateGroup group, int gate, TermRows first, TermRows second) {
        Rotation rotation = group.rotations[gate];
        first.agenda.take(gate, leaders);
        second.agenda.take(gate, followers);
        if (leaders.size + followers.size == 0) return false;
        if (first == second) takeSides(first, rotation.bits[0]);
        int words = Math.ceilDiv(Math.max(first.size, second.size) + leaders.size + followers.size, Long.SIZE);
        if (served.length < words) served = new long[2 * words];
        resting.size = 0;
        pairUp(leaders, followers, first, second, group, rotation);
        pairUp(followers, resting, second, first, group, rotation);
        for (int n = 0; n < resting.size; n++) file(first, resting.positions[n], resting.patterns[n], group);
        return true;
    }

    /** Partners in one table differ in each of the gate's Majoranas, so one of those tells the two sides apart. */
    private void takeSides(TermRows table, int majorana) {
        int count = leaders.size;
        leaders.size = 0;
        for (int n = 0; n < count; n++) {
            int i = leaders.positions[n];
            (table.has(i, majorana) ? leaders : followers).add(i, leaders.patterns[n]);
        }
    }

    /** Rotates the terms that are due, and takes those that it serves off the other table's {@code waiting} list. */
    private void pairUp(
            DueTerms due, DueTerms waiting, TermRows own, TermRows other, GateGroup group, Rotation rotation) {
        for (int n = 0; n < waiting.size; n++) served[waiting.positions[n] >> 6] = 0;
        for (int start = 0; start < due.size; start += BLOCK) {
            int size = Math.min(BLOCK, due.size - start);
            multiply(due.positions, start, size, own, rotation);
            findSigns(due, start, size, own, group, rotation);
            warmed ^= other.guess(hashes, size, guesses);
            for (int n = 0; n < size; n++) {
                int i = due.positions[start + n];
                long pattern = due.patterns[start + n];
                if (signs[n] != 0) turn(n, i, pattern, own, other, group, rotation);
                else if (waiting == resting) file(own, i, pattern, group);
                else resting.add(i, pattern);
            }
        }
        int kept = 0;
        for (int n = 0; n < waiting.size; n++) {
            int i = waiting.positions[n];
            waiting.positions[kept] = i;
            waiting.patterns[kept] = waiting.patterns[n];
            kept += (int) (~served[i >> 6] >>> i) & 1;
        }
        waiting.size = kept;
    }

    /** Both terms are scaled by the cosine already, so the tangent gives the sine of what they were. */
    private void turn(int n, int i, long pattern, TermRows own, TermRows other, GateGroup group, Rotation rotation) {
        int j = other.holds(guesses[n], partners, n * own.words)
                ? guesses[n]
                : other.positionOf(partners, n * own.words, hashes[n]);
        double tan = signs[n] * rotation.tan;
        double mine = own.coefficient(i);
        double theirs = other.coefficient(j);
        own.setCoefficient(i, mine - tan * theirs);
        other.setCoefficient(j, theirs + tan * mine);
        served[j >> 6] |= 1L << j;
        file(own, i, pattern, group);
        file(other, j, pattern, group);
    }

    private static void file(TermRows table, int position, long pattern, GateGroup group) {
        long later = pattern & (pattern - 1);
        if (later != 0 && Math.abs(table.coefficient(position)) > group.leastThreshold * group.cosine(later))
            table.agenda.add(position, later);
    }

    private void multiply(int[] positions, int start, int size, TermRows table, Rotation rotation) {
        warmed ^= table.touch(positions, start, size);
        int words = table.words;
        long[] rows = table.rows;
        Arrays.fill(hashes, 0, size, 0);
        for (int w = 0; w < words; w++) {
            long[] column = batch.words()[w];
            long gate = rotation.factor.word(w);
            for (int n = 0; n < size; n++) {
                long word = rows[positions[start + n] * table.stride + w];
                column[n] = word;
                partners[n * words + w] = word ^ gate;
                hashes[n] = TermRows.stir(hashes[n], word ^ gate);
            }
        }
        batch.relate(rotation.factor, size, kernel, relations);
    }

    private void findSigns(DueTerms due, int start, int size, TermRows table, GateGroup group, Rotation rotation) {
        for (int n = 0; n < size; n++) {
            // A pair of Majoranas keeps the degree, which then cancels from the sign and passes the cut.
            int degree = 0;
            int grown = 0;
            for (int w = 0; w < table.words && rotation.bits.length > 2; w++) {
                degree += Long.bitCount(batch.words()[w][n]);
                grown += Long.bitCount(partners[n * table.words + w]);
            }
            signs[n] = ((rotation.factor.power((int) (relations[n] >> 1), degree, grown) & 2) - 1)
                    & ((grown - maxDegree - 1) >> 31);
        }
        for (int n = 0; n < size && rotation.threshold > group.leastThreshold; n++) {
            if (Math.abs(table.coefficient(due.positions[start + n]))
                    <= rotation.threshold * group.cosine(due.patterns[start + n])) signs[n] = 0;
        }
    }
}
