package dev.ettore;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A few spinless fermions on a graph, evolved among their Fock states without any of the engine's algebra. */
final class FewParticles {
    /** {@code −hopping (c†_to c_from + h.c.) + interaction n_from n_to}. */
    record Edge(int from, int to, double hopping, double interaction) {}

    private final List<Long> basis = new ArrayList<>();
    private final Map<Long, Integer> positions = new HashMap<>();
    private final List<Edge> edges;

    /** Each hop as the positions of two states, and its amplitude. */
    private final int[] sources;

    private final int[] targets;
    private final double[] amplitudes;

    FewParticles(List<Edge> edges, List<Integer> filled) {
        this.edges = edges;
        position(filled.stream().mapToLong(site -> 1L << site).sum());
        List<double[]> hops = new ArrayList<>();
        for (int i = 0; i < basis.size(); i++) {
            long state = basis.get(i);
            for (Edge edge : edges) {
                long pair = 1L << edge.from | 1L << edge.to;
                if (edge.hopping != 0 && Long.bitCount(state & pair) == 1)
                    hops.add(new double[] {i, position(state ^ pair), -edge.hopping * sign(state, edge.from, edge.to)});
            }
        }
        sources = hops.stream().mapToInt(hop -> (int) hop[0]).toArray();
        targets = hops.stream().mapToInt(hop -> (int) hop[1]).toArray();
        amplitudes = hops.stream().mapToDouble(hop -> hop[2]).toArray();
    }

    private int position(long state) {
        if (positions.putIfAbsent(state, basis.size()) == null) basis.add(state);
        return positions.get(state);
    }

    private static int sign(long state, int a, int b) {
        long between = (1L << Math.max(a, b)) - (2L << Math.min(a, b));
        return 1 - 2 * (Long.bitCount(state & between) & 1);
    }

    /** The real part of {@code ⟨c†_a c_b⟩} at this time. */
    double correlation(double[] potentials, double time, int a, int b) {
        double[][] psi = evolved(potentials, time);
        double sum = 0;
        for (int i = 0; i < basis.size(); i++) {
            long state = basis.get(i);
            if ((state >> b & 1) == 0 || (a != b && (state >> a & 1) == 1)) continue;
            Integer j = positions.get(state ^ 1L << a ^ 1L << b);
            if (j != null) sum += (a == b ? 1 : sign(state, a, b)) * (psi[0][j] * psi[0][i] + psi[1][j] * psi[1][i]);
        }
        return sum;
    }

    private double[] levels(double[] potentials) {
        double[] levels = new double[basis.size()];
        for (int i = 0; i < levels.length; i++) {
            long state = basis.get(i);
            for (long left = state; left != 0; left &= left - 1)
                levels[i] += potentials[Long.numberOfTrailingZeros(left)];
            for (Edge edge : edges) levels[i] += edge.interaction * (state >> edge.from & state >> edge.to & 1);
        }
        return levels;
    }

    private double[][] evolved(double[] potentials, double time) {
        double[] levels = levels(potentials);
        int n = levels.length;
        double[] radii = Arrays.stream(levels).map(Math::abs).toArray();
        for (int h = 0; h < sources.length; h++) radii[sources[h]] += Math.abs(amplitudes[h]);
        int steps = 1 + (int) (Arrays.stream(radii).max().orElseThrow() * Math.abs(time) / 4);
        double[][] psi = new double[2][n];
        psi[0][0] = 1;
        double[][] next = new double[2][n];
        for (int step = 0; step < steps; step++) {
            double[][] term = {psi[0].clone(), psi[1].clone()};
            for (int p = 1; p <= 30; p++) {
                for (int part = 0; part < 2; part++) {
                    double factor = (1 - 2 * part) * time / steps / p;
                    double[] from = term[1 - part];
                    double[] to = next[part];
                    for (int i = 0; i < n; i++) to[i] = factor * levels[i] * from[i];
                    for (int h = 0; h < sources.length; h++)
                        to[targets[h]] += factor * amplitudes[h] * from[sources[h]];
                    for (int i = 0; i < n; i++) psi[part][i] += to[i];
                }
                double[][] used = term;
                term = next;
                next = used;
            }
        }
        return psi;
    }
}
