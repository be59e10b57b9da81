package dev.ettore.method.kinetic;

import dev.ettore.KineticCase;
import dev.ettore.lattice.drive.Span;
import dev.ettore.method.Solver;
import dev.ettore.method.Task;
import dev.ettore.method.kinetic.Calibration.Factor;
import dev.ettore.method.kinetic.system.KineticSystem;
import dev.ettore.method.kinetic.system.Query;
import dev.ettore.result.Estimate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A converged kinetic result whose exact answer is known, with all that its error is made of.
 *
 * @param weakLink J' of its problem, by {@link Factor#WEAK_HOP}
 * @param miss its distance from the exact answer
 */
record KnownResult(long seed, ClosureTable table, int q, Query query, DoubleUnaryOperator weakLink, double miss) {
    /** Values that a symmetry fixes have no error to compare with. */
    private static final double ROUNDING = 1e-8;

    /** What the method would report with these factors, before it is cut to the observable's range. */
    double error(ToDoubleFunction<Factor> factors) {
        double link = weakLink.applyAsDouble(factors.applyAsDouble(Factor.WEAK_HOP));
        return new Calibration(link, factors).spread(table, q, query) + table.numericalError(q);
    }

    KnownResult missingBy(double distance) {
        return new KnownResult(seed, table, q, query, weakLink, distance);
    }

    /** Those of one {@link KineticCase}. It fails unless each has the error that the method reported. */
    static List<KnownResult> of(long seed) {
        KineticCase drawn = KineticCase.draw(seed);
        Recorder recorder = new Recorder();
        List<Estimate> found = drawn.solvedBy(recorder);
        List<Estimate> exact = drawn.exact();
        List<KnownResult> known = new ArrayList<>();
        for (int i = 0; i < found.size(); i++) {
            Estimate reported = found.get(i);
            double miss = Math.abs(reported.value() - exact.get(i).value());
            if (reported.converged() && miss > ROUNDING) known.add(recorder.behind(reported, seed, miss));
        }
        return known;
    }

    /** The method kinetic, which also keeps what it was asked and what it answered. */
    private static final class Recorder implements Solver {
        private final List<Estimate> estimates = new ArrayList<>();
        private List<Query> queries = List.of();
        private ClosureTable table = new ClosureTable(0);
        private DoubleUnaryOperator weakLink = _ -> 0;

        @Override
        public boolean takesWaves() {
            return true;
        }

        @Override
        public boolean takesAnyLattice() {
            return true;
        }

        @Override
        public void solve(Task task, Consumer<List<Estimate>> results) {
            estimates.clear();
            KineticSolver.STANDARD.solve(task, results.andThen(estimates::addAll));
            queries = Query.of(task.member().observables, task.settings().times());
            table = new ClosureTable(task.execution().ledger().arrays("kinetic/0/0/found"));
            Span span = Query.span(queries);
            KineticSystem system = new Layout(task, task.couplings().getFirst(), span, true)
                    .system(new Resolution(Resolution.COARSEST_PHASE, Double.POSITIVE_INFINITY, 1))
                    .orElseThrow();
            Map<Double, Double> links = new HashMap<>();
            weakLink = share -> links.computeIfAbsent(
                    share, _ -> WeakLinks.strongest(system.model, system.crystal, span.furthest(), share));
        }

        /** The engine renames results, and may cut the value or the error to the observable's range, so either tells the query. */
        KnownResult behind(Estimate reported, long seed, double miss) {
            int q = IntStream.range(0, queries.size())
                    .filter(i -> estimates.get(i).time() == reported.time())
                    .boxed()
                    .min(Comparator.comparingDouble(i -> Math.min(
                            Math.abs(estimates.get(i).value() - reported.value()),
                            Math.abs(estimates.get(i).error() / reported.error() - 1))))
                    .orElseThrow();
            KnownResult known = new KnownResult(seed, table, q, queries.get(q), weakLink, miss);
            if (Math.abs(known.error(factor -> factor.inUse) / estimates.get(q).error() - 1) > 1e-9)
                throw new IllegalStateException("seed " + seed + ": the fit does not see the error of " + reported);
            return known;
        }
    }
}
