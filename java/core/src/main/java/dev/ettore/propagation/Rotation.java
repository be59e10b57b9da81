package dev.ettore.propagation;

import dev.ettore.majorana.Factor;
import java.util.Arrays;

/** A gate, ready for the kernels: {@code γ_T → cos 2θ γ_T + i sin 2θ γ_S γ_T}, where the two anticommute. */
final class Rotation {
    final int[] bits;
    final Factor factor;
    final long fingerprint;
    /** What the gate adds, by exclusive or, to the number of a term's table. */
    final int shift;

    final double cos;
    final double sin;

    Rotation(Circuit.Gate gate, int words, int shift) {
        this.shift = shift;
        bits = gate.generator().indices();
        factor = new Factor(gate.generator(), words);
        fingerprint = SlicedTable.fingerprint(gate.generator());
        cos = StrictMath.cos(2 * gate.angle());
        sin = StrictMath.sin(2 * gate.angle());
    }

    /** Marks the terms that anticommute with the gate: all if {@code either} is -1, else those whose first bit is not {@code side}. */
    void anticommuting(SlicedTable table, int firstRun, int runs, long either, long side, long[] marks) {
        long[] slices = table.slices;
        int width = table.width;
        int base = firstRun * width;
        Arrays.fill(marks, 0);
        for (int i = 0; i < bits.length; i += 2) {
            int a = base + bits[i];
            int b = base + bits[i + 1];
            for (int run = 0; run < runs; run++) marks[run] ^= slices[a + run * width] ^ slices[b + run * width];
        }
        for (int run = 0; run < runs && either == 0; run++) marks[run] &= side ^ slices[base + run * width + bits[0]];
    }

    /** The terms of the run whose product takes an odd number of transpositions: {@link Factor}'s mask, sliced. */
    long negative(long[] slices, int base) {
        long odd = 0;
        for (int i = 0; i < bits.length; i += 2) {
            for (int a = base + bits[i]; a < base + bits[i + 1]; a++) odd ^= slices[a];
        }
        return odd;
    }

    /** How many Majoranas the product has more than the term of the run. */
    int growth(long[] slices, int base, int term) {
        if (bits.length == 2) return 0;
        int shared = 0;
        for (int a : bits) shared += (int) (slices[base + a] >>> term) & 1;
        return bits.length - 2 * shared;
    }
}
