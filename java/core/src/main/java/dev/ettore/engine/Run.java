package dev.ettore.engine;

import dev.ettore.engine.derived.Reduction;
import dev.ettore.method.Execution;
import dev.ettore.method.MajoranaObservable;
import dev.ettore.method.Member;
import dev.ettore.method.Shortfall;
import dev.ettore.method.Solver;
import dev.ettore.method.sampling.Workforce;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Observable;
import dev.ettore.problem.Settings;
import dev.ettore.result.Estimate;
import dev.ettore.result.Outcome;
import dev.ettore.result.Progress;
import dev.ettore.result.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One run: a posed problem, its solver, its settings and its deadline. {@link #result} solves each member, averages them, and puts the
 * parts of each observable together. A cluster takes the first two steps itself, as {@link #member} and {@link #conclude}.
 */
public final class Run {
    /** The times that a run may go on to a smaller target for the parts of its observables, and how far below the need it aims. Both are chosen. */
    private static final int MAX_TIGHTENINGS = 3;

    private static final double TIGHTENING_MARGIN = 0.85;

    private final Engine engine;
    private final Members members;
    private final Solver solver;
    private final Settings settings;
    private final Execution execution;
    private final Deadline deadline;

    Run(Engine engine, Members members, Solver solver, Settings settings, Execution execution) {
        this.engine = engine;
        this.members = members;
        this.solver = solver;
        this.settings = settings;
        this.execution = execution;
        deadline = execution.deadline();
    }

    private Run with(Settings other, Execution elsewhere) {
        return new Run(engine, members, solver, other, elsewhere);
    }

    /** The same run with its samples drawn elsewhere. */
    public Run on(Workforce workforce) {
        return with(settings, execution.on(workforce));
    }

    public Deadline deadline() {
        return deadline;
    }

    public boolean isApproximate() {
        return solver.approximation().isPresent();
    }

    /** How many members there are. */
    public int size() {
        return members.ensemble(settings).members();
    }

    /** Prepares the state ahead of the run, to refuse a bad one early. */
    public void prepare() {
        members.prepare(deadline);
    }

    public Result result() {
        MethodAdvice advice = engine.advice(settings, deadline);
        return advice.explainingRefusals(
                () -> advice.addedTo(with(settings, advice.addedTo(execution)).tightened()));
    }

    /** Where the errors of an observable's parts add up to more than the target, it goes on to a smaller target for them. */
    private Result tightened() {
        Result result = allMembers();
        if (isApproximate() || settings.samples().isPresent()) return result;
        Settings forParts = settings;
        for (int round = 0; round < MAX_TIGHTENINGS && !deadline.passed(); round++) {
            double error = Reduction.curableError(result);
            if (error == 0) break;
            forParts = forParts.withError(forParts.error() * TIGHTENING_MARGIN * settings.error() / error);
            Result tighter = with(forParts, execution).allMembers();
            // A stop may come before the new run is as far as the old one.
            if (deadline.passed() && largestError(tighter) > largestError(result)) break;
            result = tighter;
        }
        return result;
    }

    private static double largestError(Result result) {
        return result.estimates().stream().mapToDouble(Estimate::error).max().orElse(0);
    }

    private Result allMembers() {
        int size = size();
        List<Result> results = new ArrayList<>();
        double[] reach = {0};
        Consumer<Shortfall> advice = execution.advice().andThen(shortfall -> reach[0] = shortfall.reach());
        for (int index = 0; index < size && (index == 0 || !deadline.passed()); index++) {
            int later = size - index - 1;
            Consumer<Progress> progress = ofWholeRun(index, later);
            results.add(with(settings, execution.reportingTo(progress, advice)).member(index));
            if (later > 0) progress.accept(new Progress(Double.POSITIVE_INFINITY, deadline.elapsed(), 0));
        }
        Result whole = conclude(results, reach[0]);
        long samples = execution.ledger().samples();
        return new Result(whole.estimates(), whole.warnings(), whole.certified(), samples);
    }

    /** Passes on the progress of the member that starts now, with the time of the later ones added. */
    private Consumer<Progress> ofWholeRun(int earlier, int later) {
        double start = deadline.elapsed();
        return now -> {
            double each = earlier > 0 ? start / earlier : now.seconds() + now.secondsLeft();
            double left = now.secondsLeft() + (later > 0 ? later * each : 0);
            execution.listener().accept(new Progress(now.error(), now.seconds(), left));
        };
    }

    /** One member of the {@link Ensemble}. Its sample count is left at 0: the ledger has it. */
    public Result member(int index) {
        Member one = members.any(deadline);
        List<Estimate> estimates = new ArrayList<>();
        try {
            one = members.get(index, deadline);
            // Prepared here, a state is shared with the member's written-out copy, and gives its warnings.
            if (one.hasWaves()) one.state(deadline);
            solver.solve(members.task(one, solver, settings, execution), estimates::addAll);
        } catch (CancellationException stopped) {
            String reason = deadline.reason(
                    one.isPrepared()
                            ? "time ran out while the free evolution was set up; raise max_seconds, or shorten the time"
                            : "time ran out while the state was prepared; raise max_seconds, or take a smaller lattice");
            int done = estimates.size() / (settings.times().size() * one.observables.size());
            estimates.addAll(unknownFrom(done, done > 0 ? deadline.reason() : reason));
        }
        List<String> warnings = new ArrayList<>(one.warnings());
        members.backend.warning().ifPresent(warnings::add);
        return new Result(estimates, warnings, settings.certified(), 0);
    }

    private List<Estimate> unknownFrom(int coupling, String reason) {
        List<Double> couplings = members.couplings(settings);
        return members.unknown(couplings.subList(coupling, couplings.size()), settings.times(), reason, deadline);
    }

    /**
     * Puts together the members that were run, which are the first ones.
     *
     * @param reach the longest time that was forecast to be within reach, or 0
     */
    public Result conclude(List<Result> finished, double reach) {
        Ensemble ensemble = members.ensemble(settings);
        List<MajoranaObservable> observables = members.any(deadline).observables;
        List<Result> counted = new ArrayList<>(finished);
        if (deadline.passed()) {
            boolean lastCounts = counted.isEmpty() || counted.getLast().converged();
            int kept = ensemble.keptWhenStoppedAt(counted.size() - (lastCounts ? 0 : 1));
            Result unknown = new Result(unknownFrom(0, deadline.reason()), List.of(), settings.certified(), 0);
            while (counted.size() < kept) counted.add(unknown);
            counted.subList(kept, counted.size()).clear();
        }
        Result mean = ensemble.combine(counted, observables.size(), survey(), deadline.reason());
        boolean keepsValues = solver.sumsSeries() && settings.order().isPresent();
        List<Estimate> estimates =
                Verdict.confined(mean.estimates(), observables, this::isFixed, keepsValues, settings, deadline);
        List<String> warnings = new ArrayList<>(mean.warnings());
        solver.approximation().ifPresent(method -> warnings.add(method.warning()));
        warnings.addAll(UnusedSettings.ofRun(settings, solver));
        if (lacksResummation(estimates))
            warnings.add("resum gives no value where the orders are too few or their approximants disagree");
        if (!deadline.wasCancelled()) estimates = Verdict.withReach(estimates, reach);
        return members.combined(new Result(estimates, warnings, mean.certified(), mean.samples()));
    }

    /** Whether it is the same operator in every member. */
    private boolean isFixed(MajoranaObservable observable) {
        return settings.realizations() == 1
                || !(members.posed.problem().observables().get(observable.name()) instanceof Observable.Energy);
    }

    private boolean lacksResummation(List<Estimate> estimates) {
        boolean resums =
                settings.resummed() && solver.sumsSeries() && !settings.certified() && settings.realizations() == 1;
        return resums
                && estimates.stream()
                        .anyMatch(e -> e.orders().size() > 1 && e.resummation().isEmpty());
    }

    private @Nullable DisorderSurvey survey() {
        if (settings.realizations() == 1 || execution.shard().count() > 1 || deadline.passed()) return null;
        try {
            return new DisorderSurvey(
                    members.get(0, deadline).writtenOut(deadline), settings, members.backend, deadline);
        } catch (CancellationException stopped) {
            return null;
        }
    }

    /** This run's result, with its closures' values or its free ones. */
    public Outcome detailed(Result result) {
        return new Details(engine, members, solver, settings, execution).addedTo(result);
    }

    /** Once it has run: by closure, the values in the order of the estimates. There are none unless it is approximate. */
    public Map<String, double[]> closures() {
        return new Details(engine, members, solver, settings, execution).closures();
    }
}
