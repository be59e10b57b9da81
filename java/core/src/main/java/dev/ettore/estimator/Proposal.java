package dev.ettore.estimator;

import dev.ettore.free.Spread;
import dev.ettore.numeric.Cumulative;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Where to put the next vertex: near the observable or a vertex already drawn, in proportion to the propagator's amplitude.
 *
 * <p>A vertex counts only through an anticommutator with a later block, so the integrand is at most linear in that
 * amplitude. The floor falls off as its square root and is nowhere zero, so there is no bias and no heavy tail.
 */
final class Proposal {
    private static final double FLOOR = 0.003;
    private static final double LEAST = 1e-9;

    private final double binsPerTime;
    /** The coupling that {@link #densities} are measured in, which keeps them within a float's range. */
    private final double unit;
    /** By bin, parent place and place: the probability of a place, for each unit of coupling there. */
    private final float[][][] densities;

    /** By bin and parent place: the places in order of rank, and the running sums of their probabilities. */
    private final char[][][] ranks;

    private final double[][][] placeSums;
    /** By place: the vertices there, and the running sums of their couplings. */
    private final Operand[][] vertices;

    private final double[][] vertexSums;

    Proposal(Spread spread, Operand[] all) {
        int places = spread.weights[0].length;
        binsPerTime = 1 / spread.binWidth;
        List<List<Operand>> byPlace =
                Stream.<List<Operand>>generate(ArrayList::new).limit(places).toList();
        for (Operand vertex : all)
            for (int place : vertex.places) byPlace.get(place).add(vertex);
        vertices = byPlace.stream().map(here -> here.toArray(Operand[]::new)).toArray(Operand[][]::new);
        vertexSums = byPlace.stream()
                .map(here -> Cumulative.of(
                        here.stream().mapToDouble(Operand::magnitude).toArray()))
                .toArray(double[][]::new);
        double[] couplings =
                Arrays.stream(vertexSums).mapToDouble(Cumulative::total).toArray();
        unit = Arrays.stream(couplings).max().orElseThrow();
        densities = new float[spread.weights.length][places][places];
        placeSums = new double[spread.weights.length][places][];
        double[] masses = new double[places];
        long[] ranked = new long[places];
        ranks = new char[densities.length][places][places];
        for (int bin = 0; bin < densities.length; bin++) {
            for (int parent = 0; parent < places; parent++) {
                float[] density = densities[bin][parent];
                double total = 0;
                // Two draws in seven follow the squared amplitude, which suits more dimensions.
                double balance = 0.4
                        * Arrays.stream(spread.weights[bin][parent])
                                .map(Math::sqrt)
                                .sum();
                for (int x = 0; x < places; x++) {
                    double amplitude = Math.sqrt(spread.weights[bin][parent][x]);

                    masses[x] = amplitude + balance * amplitude * amplitude + FLOOR * Math.sqrt(amplitude) + LEAST;
                    total += masses[x] * couplings[x] / unit;
                }
                for (int x = 0; x < places; x++) {
                    density[x] = (float) (masses[x] / total);
                    ranked[x] = -(((long) Float.floatToIntBits(density[x]) << 32) | x);
                }
                // Likeliest first, so that the coordinate that picks a place measures its distance, which a warp can
                // fit.
                Arrays.sort(ranked);
                for (int rank = 0; rank < places; rank++) {
                    int x = (int) -ranked[rank];
                    ranks[bin][parent][rank] = (char) x;
                    masses[rank] = density[x] * couplings[x];
                }
                placeSums[bin][parent] = Cumulative.of(masses);
            }
        }
    }

    private int bin(double interval) {
        return Math.min((int) (Math.abs(interval) * binsPerTime), densities.length - 1);
    }

    /** The vertex at {@code times[position]}, near one of the operands after it. */
    Operand draw(double u, int position, int order, Operand[] operands, double[] times) {
        double scaled = u * (order - position);
        int parent = order - (int) scaled;
        int[] places = operands[parent].places;
        scaled = (scaled - (int) scaled) * places.length;
        int bin = bin(times[parent] - times[position]);
        double[] sums = placeSums[bin][places[(int) scaled]];
        double rest = scaled - (int) scaled;
        int rank = Cumulative.pick(sums, rest);
        int place = ranks[bin][places[(int) scaled]][rank];
        Operand[] here = vertices[place];
        return here.length == 1
                ? here[0]
                : here[Cumulative.pick(vertexSums[place], Cumulative.remainder(sums, rest, rank))];
    }

    /** The coupling of the vertex at this position over the probability that {@link #draw} gives it. */
    double weight(int position, int order, Operand[] operands, double[] times) {
        Operand vertex = operands[position];
        double density = 0;
        for (int parent = position + 1; parent <= order; parent++) {
            float[][] table = densities[bin(times[parent] - times[position])];
            int[] places = operands[parent].places;
            double sum = 0;
            for (int from : places) for (int to : vertex.places) sum += table[from][to];
            density += places.length == 1 ? sum : sum / places.length;
        }
        return Math.copySign(unit * (order - position) / density, vertex.re);
    }
}
