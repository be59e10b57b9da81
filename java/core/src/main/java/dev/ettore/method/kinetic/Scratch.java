package dev.ettore.method.kinetic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Lends zeroed arrays, and takes them back in the opposite order, so that a step leaves no garbage. One thread. */
final class Scratch {
    private final List<double[]> arrays = new ArrayList<>();
    private int lent;

    /** At least this long. */
    double[] array(int length) {
        if (lent == arrays.size()) arrays.add(new double[length]);
        else if (arrays.get(lent).length < length) arrays.set(lent, new double[length + length / 4]);
        else Arrays.fill(arrays.get(lent), 0, length, 0);
        return arrays.get(lent++);
    }

    Strip strip(Basis basis, int slots) {
        return new Strip(basis, slots, array(Strip.length(basis, slots)));
    }

    Strip copy(Strip original) {
        return strip(original.basis, original.slots).add(1, original);
    }

    /** {@code F^>} and {@code F^<}. */
    double[][] parts(int length) {
        return new double[][] {array(length), array(length)};
    }

    int mark() {
        return lent;
    }

    /** Takes back all that was lent since the mark. */
    void release(int mark) {
        lent = mark;
    }
}
