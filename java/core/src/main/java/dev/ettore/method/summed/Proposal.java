package dev.ettore.method.summed;

import static dev.ettore.numeric.kernel.Lanes.LANES;

import dev.ettore.contour.free.Spread;
import dev.ettore.lattice.symmetry.Translations;
import dev.ettore.method.summed.diagram.Anchor;
import dev.ettore.method.summed.diagram.Diagrams;
import dev.ettore.method.summed.diagram.Draw;
import dev.ettore.method.summed.diagram.Insertion;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.random.Cumulative;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where to put the next vertex: near the observable or a vertex already drawn, in proportion to the propagator's amplitude.
 *
 * <p>A vertex counts only through an anticommutator with a later block, so the integrand is at most linear in that
 * amplitude. The floor falls off as its square root and is nowhere zero, so there is no bias and no heavy tail.
 */
final class Proposal {
    private static final double FLOOR = 0.003;
    private static final double LEAST = 1e-9;

    /** The odds that a draw follows the squared amplitude, which suits more dimensions. Tuned on the workloads. */
    private static final double SQUARED_ODDS = 0.4;

    /**
     * The likeliest few places each get a least share. Behind a weak link one may hold as much of a faint term as the first
     * does, and a short run that never drew it would show no spread.
     */
    private static final int[] NEAR_PLACES = {3, 8};

    private static final double[] NEAR_SHARES = {0.03, 0.006};

    /** A squared amplitude below this is rounding. */
    private static final double UNREACHED = 1e-24;

    /** The equal parts of the unit interval whose first rank is stored, which spares a draw its search. */
    private static final int GUIDES = 128;

    /** The share of vertices that follow the state's lines, for an observable of waves. Each of its legs may hold a part of a diagram, and one such line join the two. */
    private static final double FAR_SHARE = 0.2;

    /** The share of those that go anywhere. */
    private static final double FAR_FLOOR = 0.1;

    private final Translations translations;

    /** By place, the running sums of the couplings. */
    private final double[] placeSums;

    /** The places of a latest vertex that has no anchor, and the running sums of their couplings. */
    private final int[] starts;

    private final double[] startSums;

    private final int places;
    private final int pairCount;
    private final int lastBin;
    private final double binsPerTime;

    /** By bin, class of the parent and relative place: the probability of a place, for each unit of coupling there. */
    private final float[] densities;

    /** By bin, class of the parent and rank: the relative place, and the probability of all ranks up to it. */
    private final char[] ranked;

    private final double[] rankSums;
    private final char[] guides;

    /** By place: the vertices there, and the running sums of their couplings. */
    private final int[][] vertices;

    private final double[][] vertexSums;

    /** By place: its vertex, where it has just one that is nowhere else, and otherwise −1. */
    private final int[] ownVertices;

    /** By vertex: its place, and the unit of coupling with its sign. The unit keeps the densities within a float's range. */
    private final int[] solePlaces;

    private final double[] units;

    /** @param far the squared correlations of the state, where some observable is made of waves */
    Proposal(Diagrams diagrams, double @Nullable [][] far, Deadline deadline) {
        Spread spread = diagrams.spread();
        Insertion[] all = diagrams.vertices();
        translations = spread.translations;
        places = translations.size();
        int classes = translations.classes();
        pairCount = classes * places;
        lastBin = spread.weights.length - 1;
        binsPerTime = 1 / spread.binWidth;
        List<IntStream.Builder> byPlace =
                Stream.generate(IntStream::builder).limit(places).toList();
        for (int v = 0; v < all.length; v++)
            for (int place : all[v].places) byPlace.get(place).add(v);
        vertices = byPlace.stream().map(here -> here.build().toArray()).toArray(int[][]::new);
        vertexSums = new double[places][];
        Arrays.setAll(
                vertexSums,
                x -> Cumulative.of(Arrays.stream(vertices[x])
                        .mapToDouble(v -> all[v].magnitude())
                        .toArray()));
        solePlaces = Arrays.stream(all).mapToInt(Insertion::solePlace).toArray();
        ownVertices = Arrays.stream(vertices)
                .mapToInt(here -> here.length == 1 && solePlaces[here[0]] != Draw.SEVERAL ? here[0] : -1)
                .toArray();
        double unit =
                Arrays.stream(vertexSums).mapToDouble(Cumulative::total).max().orElseThrow();
        units = new double[all.length];
        Arrays.setAll(units, v -> Math.copySign(unit, all[v].re));
        double[] couplings = new double[places];
        Arrays.setAll(couplings, x -> Cumulative.total(vertexSums[x]) / unit);
        placeSums = Cumulative.of(couplings);
        // Where every shift of a sample is as good, the ones near the first cell keep the tables in the cache.
        starts = diagrams.wavesRepeat()
                ? IntStream.range(0, classes).map(translations::representative).toArray()
                : IntStream.range(0, places).toArray();
        startSums = Cumulative.of(
                Arrays.stream(starts).mapToDouble(place -> couplings[place]).toArray());
        int rows = (spread.weights.length + (far == null ? 0 : 1)) * classes;
        densities = new float[rows * places];
        ranked = new char[densities.length];
        rankSums = new double[densities.length];
        guides = new char[rows * GUIDES];
        for (int row = 0; row < rows; row++) {
            deadline.check();
            if (far != null && row / classes > lastBin) setFarDensities(row, far[row % classes], couplings);
            else setDensities(row, spread.weights[row / classes][row % classes], couplings);
            rank(row, couplings);
        }
    }

    private void setDensities(int row, double[] weights, double[] couplings) {
        double[] masses = new double[places];

        double balance = 0;
        for (int x = 0; x < places; x++) {
            masses[x] = Math.sqrt(weights[x]);
            balance += SQUARED_ODDS * masses[x];
        }
        double total = 0;
        for (int x = 0; x < places; x++) {
            masses[x] += balance * weights[x] + FLOOR * Math.sqrt(masses[x]) + LEAST;
            total += masses[x] * couplings[x];
        }
        total += raiseNearest(masses, weights, couplings, total);
        for (int x = 0; x < places; x++) densities[row * places + x] = (float) (masses[x] / total);
    }

    private void setFarDensities(int row, double[] squares, double[] couplings) {
        double total = Double.MIN_NORMAL;
        for (int x = 0; x < places; x++) total += (Math.sqrt(squares[x]) + LEAST) * couplings[x];
        for (int x = 0; x < places; x++)
            densities[row * places + x] = (float) ((1 - FAR_FLOOR) * (Math.sqrt(squares[x]) + LEAST) / total
                    + FAR_FLOOR / Cumulative.total(placeSums));
    }

    /** Returns the mass that it adds. Places further out gain in proportion, so that rounding cannot tip a tie. */
    private double raiseNearest(double[] masses, double[] weights, double[] couplings, double total) {
        double[] largest = new double[NEAR_PLACES[NEAR_PLACES.length - 1] + 1];
        int found = 0;
        for (int x = 0; x < places; x++) {
            double mass = masses[x] * couplings[x];
            if (weights[x] < UNREACHED || couplings[x] < LEAST) continue;
            int at = found;
            for (; at > 0 && largest[at - 1] < mass; at--) largest[at] = largest[at - 1];
            largest[at] = mass;
            found = Math.min(found + 1, largest.length - 1);
        }
        double added = 0;
        for (int x = 0; x < places; x++) {
            if (weights[x] < UNREACHED || couplings[x] < LEAST) continue;
            double gain = 0;
            for (int ring = 0; ring < NEAR_PLACES.length; ring++) {
                double last = largest[Math.min(NEAR_PLACES[ring], found) - 1];
                gain += Math.max(0, NEAR_SHARES[ring] * total - last) * Math.min(1, masses[x] * couplings[x] / last);
            }
            masses[x] += gain / couplings[x];
            added += gain;
        }
        return added;
    }

    /** Likeliest first, so that the coordinate that picks a place measures its distance, which a map can fit. */
    private void rank(int row, double[] couplings) {
        int first = row * places;
        long[] keys = new long[places];
        for (int x = 0; x < places; x++) keys[x] = -(((long) Float.floatToIntBits(densities[first + x]) << 32) | x);
        Arrays.sort(keys);
        double total = 0;
        for (int rank = 0; rank < places; rank++) {
            int x = (int) -keys[rank];
            ranked[first + rank] = (char) x;
            total += densities[first + x] * couplings[x];
            rankSums[first + rank] = total;
        }
        for (int rank = 0; rank < places; rank++) rankSums[first + rank] /= total;
        int rank = 0;
        for (int guide = 0; guide < GUIDES; guide++) {
            while (rankSums[first + rank] <= (double) guide / GUIDES) rank++;
            guides[row * GUIDES + guide] = (char) rank;
        }
    }

    private int bin(double interval) {
        return Math.min((int) (Math.abs(interval) * binsPerTime), lastBin);
    }

    /** Picks each lane's vertex at this position, near one of the insertions after it, by the run of coordinates at {@code axis}. */
    void draw(double[] coordinates, int axis, int position, Draw draw) {
        int parents = parents(position, draw);
        if (parents == 0) {
            drawUnanchored(coordinates, axis, position, draw);
            return;
        }
        double[] times = draw.times[position];
        boolean goesFar = draw.anchor == Anchor.NONE;
        int classes = translations.classes();
        for (int lane = 0; lane < times.length; lane++) {
            double u = coordinates[axis + lane];
            boolean isFar = goesFar && u >= 1 - FAR_SHARE;
            if (goesFar) u = Math.min(isFar ? (u - 1 + FAR_SHARE) / FAR_SHARE : u / (1 - FAR_SHARE), 1 - 0x1p-50);
            u *= parents;
            int parent = position + parents - (int) u;
            u -= (int) u;
            int from = draw.places[parent][lane];
            if (from == Draw.SEVERAL) {
                int[] several = draw.insertion(parent, lane).places;
                u *= several.length;
                from = several[(int) u];
                u -= (int) u;
            }
            int row = (isFar ? lastBin + 1 : bin(draw.times[parent][lane] - times[lane])) * classes
                    + translations.classOf(from);
            int at = row * places + guides[row * GUIDES + (int) (u * GUIDES)];
            while (rankSums[at] <= u) at++;
            int place = translations.absolute(from, ranked[at]);
            int vertex = ownVertices[place];
            if (vertex < 0) {
                double low = at == row * places ? 0 : rankSums[at - 1];
                double rest = Math.min((u - low) / (rankSums[at] - low), 1 - 0x1p-50);
                vertex = vertices[place][Cumulative.pick(vertexSums[place], rest)];
            }
            setVertex(vertex, position, lane, draw);
        }
    }

    private void drawUnanchored(double[] coordinates, int axis, int position, Draw draw) {
        for (int lane = 0; lane < LANES; lane++) {
            double u = coordinates[axis + lane];
            int start = Cumulative.pick(startSums, u);
            int place = starts[start];
            double rest = Cumulative.remainder(startSums, u, start);
            setVertex(vertices[place][Cumulative.pick(vertexSums[place], rest)], position, lane, draw);
        }
    }

    private void setVertex(int vertex, int position, int lane, Draw draw) {
        draw.picks[position][lane] = vertex;
        draw.places[position][lane] = solePlaces[vertex];
    }

    /** The later insertions that have a place. */
    private static int parents(int position, Draw draw) {
        return draw.order - position - (draw.anchor == Anchor.NONE ? 1 : 0);
    }

    /** Multiplies each weight by the coupling of the vertex at this position, over the probability that {@link #draw} gives it. */
    void weigh(int position, Draw draw, int[] pairs, double[] scratch, double[] weights) {
        Arrays.fill(scratch, 0);
        int parents = parents(position, draw);
        double farShare = draw.anchor == Anchor.NONE ? FAR_SHARE : 0;
        for (int parent = position + 1; parent <= position + parents; parent++) {
            translations.pairs(draw.places[parent], draw.places[position], pairs);
            double[] later = draw.times[parent];
            double[] times = draw.times[position];
            for (int lane = 0; lane < LANES; lane++)
                scratch[lane] += density(bin(later[lane] - times[lane]), pairs[lane], parent, position, lane, draw);
            for (int lane = 0; lane < LANES && farShare > 0; lane++)
                scratch[lane] +=
                        FAR_SHARE / (1 - FAR_SHARE) * density(lastBin + 1, pairs[lane], parent, position, lane, draw);
        }
        int[] picks = draw.picks[position];
        for (int lane = 0; lane < LANES && parents == 0; lane++)
            scratch[lane] = draw.insertion(position, lane).places.length / Cumulative.total(placeSums);
        double stretch = parents == 0 ? 1 : parents / (1 - farShare);
        for (int lane = 0; lane < LANES; lane++) weights[lane] *= stretch * units[picks[lane]] / scratch[lane];
    }

    private double density(int bin, int pair, int parent, int position, int lane, Draw draw) {
        return pair >= 0
                ? densities[bin * pairCount + pair]
                : density(bin * pairCount, draw.insertion(parent, lane).places, draw.insertion(position, lane).places);
    }

    private double density(int rows, int[] from, int[] to) {
        double sum = 0;
        for (int x : from) for (int y : to) sum += densities[rows + translations.pair(x, y)];
        return sum / from.length;
    }
}
