package dev.ettore.method.propagation;

import dev.ettore.lattice.majorana.Factor;

/** A gate, ready for the kernels: {@code γ_T → cos 2θ γ_T + i sin 2θ γ_S γ_T}, where the two anticommute. */
final class Rotation {
    final int[] bits;
    final Factor factor;

    /** What the gate adds, by exclusive or, to the number of a term's table. */
    final int shift;

    final double cos;
    final double tan;

    /** The size past which a term gives its partner more than the cut. */
    final double threshold;

    Rotation(Circuit.Gate gate, int words, int shift, double cut) {
        this.shift = shift;
        bits = gate.generator().indices();
        factor = new Factor(gate.generator(), words);

        cos = StrictMath.cos(2 * gate.angle());
        double sin = StrictMath.sin(2 * gate.angle());
        tan = sin / cos;
        threshold = sin == 0 ? Double.POSITIVE_INFINITY : cut / Math.abs(sin);
    }

    boolean touches(long[] majoranas) {
        for (int a : bits) if (((majoranas[a >> 6] >>> a) & 1) == 1) return true;
        return false;
    }

    /** Sets its Majoranas in a bit set. Each word is written once, and only if it changes. */
    void addTo(long[] majoranas) {
        for (int w = 0; w < majoranas.length; w++)
            if ((factor.word(w) & ~majoranas[w]) != 0) majoranas[w] |= factor.word(w);
    }

    boolean commutesWith(Rotation other) {
        int shared = 0;
        for (int a : bits) shared += (int) (other.factor.word(a >> 6) >>> a) & 1;
        return shared % 2 == 0;
    }
}
