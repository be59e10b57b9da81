package dev.ettore.method.propagation;

import java.util.Arrays;

/** Terms that one gate may have to rotate, each with its pattern: that gate and the later ones that it anticommutes with. */
final class DueTerms {
    int[] positions = new int[256];
    long[] patterns = new long[positions.length];
    int size;

    void reserve(int more) {
        if (size + more <= positions.length) return;
        positions = Arrays.copyOf(positions, 2 * (size + more));
        patterns = Arrays.copyOf(patterns, positions.length);
    }

    void add(int position, long pattern) {
        reserve(1);
        positions[size] = position;
        patterns[size++] = pattern;
    }
}
