package dev.ettore.engine;

import dev.ettore.method.Approximation;
import dev.ettore.method.Estimates;
import dev.ettore.method.Execution;
import dev.ettore.method.MajoranaObservable;
import dev.ettore.method.Member;
import dev.ettore.method.Solver;
import dev.ettore.method.sampling.Ledger;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Method;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import dev.ettore.result.Estimate;
import dev.ettore.result.Outcome;
import dev.ettore.result.Result;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;

/**
 * The values that stand beside a run's estimates. They have no errors, but go the same way: the mean over the members, and then the sum of
 * each observable's parts. That takes time, so a run that is late goes without them.
 */
record Details(Engine engine, Members members, Solver solver, Settings settings, Execution execution) {
    private static final String LATE =
            "the closures' values are left out, since they were not ready soon after the stop; raise max_seconds, or ask for fewer results";

    Outcome addedTo(Result result) {
        Outcome bare = new Outcome(result, solver.approximation().isPresent(), Map.of());
        if (bare.approximate()) return inTime(_ -> withClosures(result)).orElseGet(() -> bare.withWarning(LATE));
        if (!solver.sumsSeries()) return bare;
        try {
            return inTime(deadline -> withFreeValues(result, deadline)).orElse(bare);
        } catch (ProblemException refused) {
            // Such as a light cone that only the interaction's own potential keeps small.
            return bare;
        }
    }

    private Optional<Outcome> inTime(Function<Deadline, Outcome> work) {
        return execution.deadline().aside(Double.POSITIVE_INFINITY, Deadline.GRACE_SECONDS, work);
    }

    private Outcome withClosures(Result result) {
        Map<String, double[]> closures = closures();
        return outcome(
                result, i -> new Outcome.Detail(OptionalDouble.empty(), finiteAt(i, closures), Optional.empty()));
    }

    private Outcome withFreeValues(Result result, Deadline deadline) {
        double[] free = withoutInteraction(deadline);
        return outcome(result, i -> new Outcome.Detail(finite(free[i]), Map.of(), Optional.empty()));
    }

    private Outcome outcome(Result result, IntFunction<Outcome.Detail> byIndex) {
        Map<Estimate, Outcome.Detail> details = new HashMap<>();
        for (int i = 0; i < result.estimates().size(); i++)
            details.put(result.estimates().get(i), byIndex.apply(i));
        return new Outcome(result, solver.approximation().isPresent(), details);
    }

    private static OptionalDouble finite(double value) {
        return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
    }

    private static Map<String, Double> finiteAt(int estimate, Map<String, double[]> closures) {
        Map<String, Double> own = new LinkedHashMap<>();
        closures.forEach((name, values) -> finite(values[estimate]).ifPresent(value -> own.put(name, value)));
        return own;
    }

    Map<String, double[]> closures() {
        Ledger ledger = execution.ledger();
        Map<String, double[]> values = new LinkedHashMap<>();
        Approximation method = solver.approximation().orElse(null);
        if (method != null) {
            for (String closure : method.closures())
                values.put(closure, mean((member, coupling) -> method.values(closure, member, coupling, ledger)));
        }
        return values;
    }

    /** Order 0 is not this, since it holds a mean field. It is the same at each coupling. */
    private double[] withoutInteraction(Deadline deadline) {
        Map<Integer, double[]> byMember = new HashMap<>();
        return mean((index, _) -> byMember.computeIfAbsent(index, _ -> {
            deadline.check();
            return solve(members.get(index, deadline).withoutInteraction(deadline), deadline);
        }));
    }

    private double[] solve(Member free, Deadline deadline) {
        boolean isGaussian = !(free.source instanceof State.Clusters || free.source instanceof State.Custom);
        Settings own = Settings.at(0)
                .withTimes(settings.times())
                .withError(settings.error())
                .withThreads(settings.threads())
                .withMaxMebibytes(settings.maxMebibytes())
                .withMethod(isGaussian ? Method.SUMMED : Method.MONOMIAL);
        // A torus that stands in for the lattice holds a state that only the series reads.
        Solver series = members.posed.finiteSize() != null ? Solvers.of(own) : engine.solver(own);
        List<Estimate> found = new ArrayList<>();
        series.solve(members.taskAside(free, series, own, deadline), found::addAll);
        return found.stream().mapToDouble(Estimate::value).toArray();
    }

    /** In the order of the estimates, from values that are given by member and coupling. One that is missing makes it NaN. */
    private double[] mean(BiFunction<Integer, Integer, double[]> values) {
        Ensemble ensemble = members.ensemble(settings);
        List<MajoranaObservable> observables = members.any(Deadline.none()).observables;
        List<Double> couplings = members.couplings(settings);
        List<Result> results = new ArrayList<>();
        for (int index = 0; index < ensemble.members(); index++) {
            List<Estimate> estimates = new ArrayList<>();
            for (int c = 0; c < couplings.size(); c++) {
                double[] found = values.apply(index, c);
                int next = 0;
                for (double time : settings.times()) {
                    for (MajoranaObservable observable : observables) {
                        double value = found.length == 0 ? Double.NaN : found[next++];
                        estimates.add(Estimates.plain(observable.name(), time, couplings.get(c), value, 0, ""));
                    }
                }
            }
            results.add(new Result(estimates, List.of(), false, 0));
        }
        Result mean = members.combined(ensemble.combine(results, observables.size(), null, ""));
        return mean.estimates().stream().mapToDouble(Estimate::value).toArray();
    }
}
