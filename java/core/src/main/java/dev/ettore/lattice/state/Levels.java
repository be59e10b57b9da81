package dev.ettore.lattice.state;

import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.pool.Deadline;

/** A diagonalised matrix {@code V ε V†}, of which other functions can be taken. */
interface Levels {
    double[] values();

    /** Gives {@code V w V†} between the indices i ≤ j of a list, by their positions in it. */
    void forEachEntry(double[] weights, int[] indices, Hermitian.Entries sink, Deadline deadline);
}
