package dev.ettore.method.summed.diagram;

import static dev.ettore.numeric.kernel.Lanes.LANES;

import dev.ettore.method.sampling.Estimator;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.pool.Pool;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.jspecify.annotations.Nullable;

/** Orders 1 and 2 without sampling: every place is summed, and the times go by Gauss–Legendre rules of growing size. */
record WickQuadrature(WickDiagrams diagrams, int observable, double time, int order, double tolerance)
        implements Quadrature {
    private static final int MAX_NODES = 64;
    private static final int MAX_VERTICES = 2048;
    private static final int REFINEMENTS = 4;
    private static final int MAX_STRETCHES = 8;

    /** Where the first rule starts. It was fitted on Hubbard chains and squares so that one refinement mostly suffices. */
    private static final double NODES_PER_RADIAN = 0.9;

    /** Time 0, the drives' kinks, and an end. A rule must not reach across a kink. */
    private double[] edges(double end) {
        Stream<Double> kinks =
                diagrams.timeline().kinks().stream().filter(kink -> kink * end > 0 && Math.abs(kink) < Math.abs(end));
        return Stream.concat(kinks, Stream.of(0.0, end))
                .sorted(Comparator.comparingDouble(Math::abs))
                .mapToDouble(edge -> edge)
                .toArray();
    }

    private record Node(double time, double weight) {}

    private List<Node> nodes(GaussIntegrator rule, double end) {
        double[] edges = edges(end);
        List<Node> nodes = new ArrayList<>();
        for (int e = 1; e < edges.length; e++) {
            double width = edges[e] - edges[e - 1];
            for (int i = 0; i < rule.getNumberOfPoints(); i++)
                nodes.add(new Node(edges[e - 1] + width * rule.getPoint(i), width * rule.getWeight(i)));
        }
        return nodes;
    }

    private double strength(int vertex, double at) {
        Modulation modulation = diagrams.modulation;
        return diagrams.vertices()[vertex].re * (modulation == null ? 1 : modulation.at(vertex, at));
    }

    private int firstNodes() {
        return (int) Math.min(Math.ceil(NODES_PER_RADIAN * diagrams.frequency() * Math.abs(time) + 2), MAX_NODES);
    }

    @Override
    public double cost() {
        int stretches = edges(time).length - 1;
        if (order > 2
                || stretches > MAX_STRETCHES
                || firstNodes() == MAX_NODES
                || diagrams.vertices().length > MAX_VERTICES) return Double.POSITIVE_INFINITY;
        double each = order == 1
                ? diagrams.sampleCost(observable, 1)
                : (diagrams.pairCost() + diagrams.treeCost(observable, 2)) / 2;
        return 2
                * diagrams.terms(observable).length
                * Math.pow(stretches * (firstNodes() + 1.0) * diagrams.vertices().length, order)
                * each;
    }

    /** The error is the change from the rule before, plus an estimate of the places skipped. */
    @Override
    public Estimator.Integral integrate(Pool pool, Deadline deadline) {
        @Nullable Worker[] workers = new Worker[pool.workers()];
        double weakLink = Math.min(1e-3, tolerance / Insertion.norm(diagrams.terms(observable)));
        int nodes = firstNodes();
        Estimator.Integral coarse = rule(nodes, weakLink, workers, pool, deadline);
        for (int refinement = 1; ; refinement++) {
            nodes += Math.max(2, nodes / 5);
            Estimator.Integral fine = rule(nodes, weakLink, workers, pool, deadline);
            double error = Quadrature.error(coarse.value(), fine.value(), tolerance) + fine.error();
            if (error <= tolerance || refinement == REFINEMENTS) return new Estimator.Integral(fine.value(), error);
            if (fine.error() > tolerance / 2) weakLink /= 10;
            coarse = fine;
        }
    }

    private Estimator.Integral rule(
            int nodes, double weakLink, @Nullable Worker[] workers, Pool pool, Deadline deadline) {
        GaussIntegrator rule = Quadrature.legendre(nodes);
        Insertion[] terms = diagrams.terms(observable);
        List<Node> outer = nodes(rule, time);
        Estimator.Integral[] parts = new Estimator.Integral[terms.length * outer.size()];
        pool.forEach(parts.length, (index, task) -> {
            deadline.check();
            Worker worker = workers[index];
            if (worker == null) {
                worker = new Worker();
                workers[index] = worker;
            }
            parts[task] = worker.slice(terms[task / outer.size()], rule, outer.get(task % outer.size()), weakLink);
        });
        return new Estimator.Integral(
                Arrays.stream(parts).mapToDouble(Estimator.Integral::value).sum(),
                Arrays.stream(parts).mapToDouble(Estimator.Integral::error).sum());
    }

    private final class Worker {
        private final Insertion[] vertices = diagrams.vertices();
        private final WickSum wick = new WickSum(diagrams, diagrams.workers(), observable, order);
        private final WickSum.Block last = wick.observableBlock(1);
        private final WickSum.Block earliest = wick.vertexBlock(LANES);
        private final WickSum.Block[] latest = Stream.generate(() -> wick.vertexBlock(1))
                .limit(order == 2 ? vertices.length : 0)
                .toArray(WickSum.Block[]::new);
        private final double[] links = new double[latest.length];
        private final double[][] saved = new double[latest.length][];
        private final double[] strengths = new double[LANES];
        private final double[] inner = new double[latest.length];

        /** The part of the integral with the latest vertex at one node. */
        Estimator.Integral slice(Insertion term, GaussIntegrator rule, Node node, double weakLink) {
            double s = node.time;
            double measure = node.weight;
            last.set(0, term, time);
            last.evolve();
            wick.place(order, last);
            if (order == 2) return secondOrder(term, rule, s, measure, weakLink);
            double sum = 0;
            for (int first = 0; first < vertices.length; first += LANES) sum += lanes(term, loadEarliest(first, s));
            return new Estimator.Integral(measure * sum, 0);
        }

        private Estimator.Integral secondOrder(
                Insertion term, GaussIntegrator rule, double s, double measure, double weakLink) {
            for (int v = 0; v < vertices.length; v++) {
                latest[v].set(0, vertices[v], s);
                latest[v].evolve();
                wick.connect(1, latest[v], 2, last);
                links[v] = wick.latestLink();
                if (links[v] < weakLink) continue;
                wick.place(1, latest[v]);
                saved[v] = wick.saveLatest();
            }
            Arrays.fill(inner, 0);
            for (Node node : nodes(rule, s)) {
                for (int first = 0; first < vertices.length; first += LANES) {
                    int used = loadEarliest(first, node.time);
                    for (int v = 0; v < vertices.length; v++) {
                        if (links[v] < weakLink) continue;
                        wick.restoreLatest(saved[v]);
                        wick.connect(0, earliest, 1, latest[v]);
                        inner[v] += node.weight * lanes(term, used);
                    }
                }
            }
            double sum = 0;
            double skipped = 0;
            double perLink = 0;
            for (int v = 0; v < vertices.length; v++) {
                sum += strength(v, s) * inner[v];
                if (links[v] < weakLink) skipped += Math.abs(vertices[v].re) * links[v];
                else perLink = Math.max(perLink, Math.abs(inner[v]) / links[v]);
            }
            return new Estimator.Integral(measure * sum, Math.abs(measure) * skipped * perLink);
        }

        private int loadEarliest(int first, double s) {
            int used = Math.min(LANES, vertices.length - first);
            for (int lane = 0; lane < used; lane++) strengths[lane] = strength(first + lane, s);
            for (int lane = 0; lane < used; lane++) earliest.set(lane, vertices[first + lane], s);
            earliest.evolve();
            wick.place(0, earliest);
            wick.connect(0, earliest, order, last);
            return used;
        }

        private double lanes(Insertion term, int used) {
            wick.evaluate();
            double sum = 0;
            for (int lane = 0; lane < used; lane++) sum += strengths[lane] * wick.value(lane, term);
            return sum;
        }
    }
}
