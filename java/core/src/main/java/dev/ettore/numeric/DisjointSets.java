package dev.ettore.numeric;

import java.util.stream.IntStream;

/** Union–find on the numbers below a size. Each set is named by its least member. */
public final class DisjointSets {
    private final int[] parents;

    /** With each number in a set of its own. */
    public DisjointSets(int size) {
        parents = IntStream.range(0, size).toArray();
    }

    /** The least member of the set that holds this one. */
    public int find(int member) {
        int at = member;
        for (; parents[at] != at; at = parents[at]) parents[at] = parents[parents[at]];
        return at;
    }

    public void union(int one, int other) {
        int first = find(one);
        int second = find(other);
        parents[Math.max(first, second)] = Math.min(first, second);
    }
}
