package dev.ettore.method.summed.sublattice;

import dev.ettore.contour.keldysh.PairKernel;
import dev.ettore.contour.keldysh.RealTreeKernel;
import dev.ettore.method.sampling.Estimator;
import dev.ettore.method.summed.diagram.Insertion;
import dev.ettore.method.summed.diagram.Quadrature;
import dev.ettore.method.summed.diagram.WickDiagrams;
import dev.ettore.method.summed.sublattice.PlaceSum.Layer;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.pool.Pool;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;

/**
 * Order 2 or 4 of a sum of densities in a {@link SublatticeField}, without sampling. Times go by nested Gauss–Legendre
 * rules, and places are summed where a particle can get from the observable. Each level has more of both.
 */
final class SublatticeQuadrature implements Quadrature {

    private static final int MAX_NODES = 40;
    private static final int REFINEMENTS = 2;

    /** The nodes of level 0, and below them the amplitude at which it skips a site. Both are fitted so that this level just meets the tolerance. */
    private static final double NODES_PER_RADIAN = 1.1;

    private static final double NODES_PER_VERTEX = 0.15;
    private static final double NODES_PER_DIGIT = 0.55;
    private static final double LARGEST_SKIPPED = 0.01;
    private static final double SKIPPED_PER_TOLERANCE = 40;
    private static final double SKIPPED_PER_LEVEL = 0.15;

    /** The work of one set of places, in operations. */
    private static final double SECOND_ORDER_COST = 150;

    private static final double FOURTH_ORDER_COST = 70;

    private final SublatticeField field;
    private final WickDiagrams diagrams;
    private final List<SublatticeIntegrand.Term> terms;
    private final double time;
    private final int order;
    private final double tolerance;
    private final PairKernel kernel;

    /** The size of the term before its signs cancel, over the tolerance. Level 0 is fitted to be just good enough for it. */
    private final double precision;

    /** By site: its vertex's coefficient, times the σ that the field leaves off its anticommutators. */
    private final double[] couplings;

    SublatticeQuadrature(SublatticeDiagrams sublattice, int observable, double time, int order, double tolerance) {
        this.order = order;
        this.time = Math.abs(time);
        this.tolerance = tolerance;
        diagrams = sublattice.general;
        field = sublattice.field;
        kernel = PairKernel.of(sublattice.backend);
        terms = SublatticeIntegrand.terms(diagrams, field, observable, order);
        couplings = new double[field.signs.length];
        for (Insertion vertex : diagrams.vertices())
            couplings[vertex.solePlace()] += vertex.re * field.signs[vertex.solePlace()];
        double action =
                this.time * Arrays.stream(couplings).map(Math::abs).max().orElseThrow();
        double size =
                terms.stream().mapToDouble(term -> Math.abs(term.factor())).sum()
                        * StrictMath.pow(action, order)
                        / (order == 2 ? 2 : 24);
        precision = Math.clamp(size / tolerance, 100, 1e12);
    }

    static boolean takes(int order) {
        return order == 2 || order == 4;
    }

    private int nodes(int level, int vertex, double interval) {
        return (int) Math.ceil(NODES_PER_RADIAN * diagrams.frequency() * interval
                        + NODES_PER_VERTEX * vertex
                        + NODES_PER_DIGIT * StrictMath.log10(precision))
                + level;
    }

    /** The sites whose amplitude from the origin has passed the level's threshold by this time. */
    private int[] reached(int level, int origin, double interval) {
        // The error moves in steps as whole shells of sites come in, so the levels are far apart.
        double least =
                Math.min(LARGEST_SKIPPED, SKIPPED_PER_TOLERANCE / precision) * StrictMath.pow(SKIPPED_PER_LEVEL, level);
        double steps = interval * field.stepsPerTime;
        return IntStream.range(0, couplings.length)
                .filter(x -> couplings[x] != 0 && hasReached(origin, x, steps, least))
                .toArray();
    }

    private boolean hasReached(int origin, int site, double steps, double least) {
        int looks = 2 * (int) steps + 2;
        for (int look = looks; look > 0; look--)
            if (2 * Math.abs(field.at(origin, site, steps * look / looks)) >= least) return true;
        return false;
    }

    @Override
    public double cost() {
        if (nodes(REFINEMENTS, order - 1, time) > MAX_NODES) return Double.POSITIVE_INFINITY;
        double cost = 0;
        for (int level = 0; level <= 1; level++) {
            double count = terms.size();
            for (int vertex = 0; vertex < order; vertex++) {
                double later = vertex == order - 1 ? time : time * (vertex + 1.0) / (order + 1);
                double interval = time * (order - vertex + 1.0) / (order + 1.5);
                int[] sites = reached(level, terms.getFirst().creator(), interval);
                count *= nodes(level, vertex, later) * (1.0 + sites.length);
            }
            cost += (order == 2 ? SECOND_ORDER_COST : FOURTH_ORDER_COST) * count;
        }
        return cost;
    }

    /** The error is the change from the level before. */
    @Override
    public Estimator.Integral integrate(Pool pool, Deadline deadline) {
        double coarse = rule(0, pool, deadline);
        for (int level = 1; ; level++) {
            double fine = rule(level, pool, deadline);
            double error = Quadrature.error(coarse, fine, tolerance);
            if (error <= tolerance || level == REFINEMENTS) return new Estimator.Integral(fine, error);
            coarse = fine;
        }
    }

    /** One task: a term, and the layers from the observable back to the last two vertices, earliest first. */
    private record Slice(SublatticeIntegrand.Term term, List<Layer> layers) {}

    private double rule(int level, Pool pool, Deadline deadline) {

        List<GaussIntegrator> rules = IntStream.rangeClosed(1, nodes(level, order - 1, time) + 1)
                .mapToObj(Quadrature::legendre)
                .toList();
        List<Slice> slices = new ArrayList<>();
        for (SublatticeIntegrand.Term term : terms) {
            Layer last = new Layer(time * field.stepsPerTime, term.factor(), new int[] {term.creator()});
            for (Layer latest : layers(level, order - 1, term, last, rules)) {
                if (order == 2) slices.add(new Slice(term, List.of(latest, last)));
                else
                    for (Layer next : layers(level, 2, term, latest, rules))
                        slices.add(new Slice(term, List.of(next, latest, last)));
            }
        }
        double[] parts = new double[slices.size()];
        // The dearest slices are the last, so they go first.
        pool.forEach(
                parts.length,
                (_, task) -> parts[task] = sum(slices.get(parts.length - 1 - task), level, rules, deadline));
        return Arrays.stream(parts).sum();
    }

    private double sum(Slice slice, int level, List<GaussIntegrator> rules, Deadline deadline) {
        double sum = 0;
        for (Layer layer : layers(level, order == 2 ? 0 : 1, slice.term, slice.layers.getFirst(), rules)) {
            deadline.check();
            if (order == 2) {
                sum += secondOrder(layer, slice.layers.getFirst(), slice.layers.getLast());
                continue;
            }
            List<Layer> fixed =
                    Stream.concat(Stream.of(layer), slice.layers.stream()).toList();
            sum += new PlaceSum(field, couplings, fixed, kernel).over(layers(level, 0, slice.term, layer, rules));
        }
        return sum;
    }

    /** {@link RealTreeKernel#close} on a symmetric matrix, over all pairs of places. */
    private double secondOrder(Layer earlier, Layer later, Layer last) {
        int origin = last.sites()[0];
        double[] pivots = Arrays.stream(later.sites())
                .mapToDouble(y -> field.at(y, y, 2 * later.steps()))
                .toArray();
        double[] factors = Arrays.stream(later.sites())
                .mapToDouble(y -> couplings[y] * field.at(origin, y, last.steps() - later.steps()))
                .toArray();
        double sum = 0;
        for (int x : earlier.sites()) {
            double pivot = field.at(x, x, 2 * earlier.steps());
            double observableCorrelation = field.at(origin, x, last.steps() + earlier.steps());
            double observableLink = field.at(origin, x, last.steps() - earlier.steps());
            double inner = 0;
            for (int j = 0; j < pivots.length; j++) {
                double correlation = field.at(x, later.sites()[j], later.steps() + earlier.steps());
                double link = field.at(x, later.sites()[j], later.steps() - earlier.steps());
                inner += factors[j]
                        * (pivot * pivots[j] - correlation * correlation + link * link)
                        * (link * observableCorrelation - observableLink * correlation);
            }
            sum += couplings[x] * inner;
        }
        return 8 * earlier.weight() * sum;
    }

    /** A vertex at each node before a later layer, whose weight it takes on. */
    private List<Layer> layers(
            int level, int vertex, SublatticeIntegrand.Term term, Layer later, List<GaussIntegrator> rules) {
        double interval = later.steps() / field.stepsPerTime;
        GaussIntegrator rule = rules.get(nodes(level, vertex, interval) - 1);
        return IntStream.range(0, rule.getNumberOfPoints())
                .mapToObj(node -> new Layer(
                        later.steps() * rule.getPoint(node),
                        later.weight() * interval * rule.getWeight(node),
                        reached(level, term.creator(), time - interval * rule.getPoint(node))))
                .toList();
    }
}
