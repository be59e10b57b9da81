package dev.ettore.method.kinetic.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Lends zeroed arrays, and takes them back in the opposite order, so that a step leaves no garbage. One thread. */
public final class Scratch {
    private final List<double[]> arrays = new ArrayList<>();
    private int lent;

    /** At least this long. */
    public double[] array(int length) {
        if (lent == arrays.size()) arrays.add(new double[length]);
        else if (arrays.get(lent).length < length) arrays.set(lent, new double[length + length / 4]);
        else Arrays.fill(arrays.get(lent), 0, length, 0);
        return arrays.get(lent++);
    }

    public BlockRow blockRow(Basis basis, int slots) {
        return new BlockRow(basis, slots, array(BlockRow.length(basis, slots)));
    }

    public BlockRow copy(BlockRow original) {
        return blockRow(original.basis, original.slots).add(1, original);
    }

    /** {@code F^>} and {@code F^<}. */
    public double[][] parts(int length) {
        return new double[][] {array(length), array(length)};
    }

    public int mark() {
        return lent;
    }

    /** Takes back all that was lent since the mark. */
    public void release(int mark) {
        lent = mark;
    }
}
