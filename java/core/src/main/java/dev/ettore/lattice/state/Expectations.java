package dev.ettore.lattice.state;

import dev.ettore.numeric.random.Moments;

/** Adds weighted expectations of monomials to a {@link Moments}. It may hold some back until {@link #flush}. One thread. */
public interface Expectations extends AutoCloseable {
    /** The monomial is the first {@code degree} of these increasing indices. */
    void add(int[] indices, int degree, double weight, Moments out);

    default void flush(Moments out) {}

    @Override
    default void close() {}
}
