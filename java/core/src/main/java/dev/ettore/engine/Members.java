package dev.ettore.engine;

import dev.ettore.lattice.hamiltonian.Geometry;
import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.method.Approximation;
import dev.ettore.method.Execution;
import dev.ettore.method.LatestTables;
import dev.ettore.method.MajoranaObservable;
import dev.ettore.method.Member;
import dev.ettore.method.Posed;
import dev.ettore.method.Reporter;
import dev.ettore.method.Solver;
import dev.ettore.method.Task;
import dev.ettore.method.certificate.Certifier;
import dev.ettore.method.sampling.Estimator;
import dev.ettore.method.sampling.Ledger;
import dev.ettore.method.series.SeriesSolver;
import dev.ettore.method.series.SeriesSystem;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Method;
import dev.ettore.problem.Observable;
import dev.ettore.problem.Problem;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import dev.ettore.problem.keys.Keys;
import dev.ettore.result.Certificate;
import dev.ettore.result.Estimate;
import dev.ettore.result.EvolvedOperator;
import dev.ettore.result.Progress;
import dev.ettore.result.Result;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Takes each member of a {@link Posed} problem through any method. It keeps the latest member and tables, and is safe to share between threads. */
final class Members {
    private final Posed posed;
    private final Problem problem;
    private final Backend backend;
    private final Function<Settings, Solver> solvers;
    private final LatestTables tables = new LatestTables();
    private volatile @Nullable Member member;

    Members(Posed posed, Backend backend, Function<Settings, Solver> solvers) {
        this.posed = posed;
        problem = posed.problem();
        this.backend = backend;
        this.solvers = solvers;
    }

    /** Checks the problem, and prepares its state. What a stop leaves undone is done by the next run. */
    void prepare(Deadline deadline) {
        try {
            for (int index = Member.components(problem.state()).size() - 1; index >= 0; index--)
                member(index, deadline).state(deadline);
        } catch (CancellationException stopped) {
            // The run that follows is stopped too, and says so.
        }
    }

    private Member member(int index, Deadline deadline) {
        Member known = member;
        if (known == null || known.index != index) {
            // Without one member, a stopped run could not even name its results.
            known = new Member(posed, index, known, backend, known == null ? deadline.withGrace() : deadline);
            member = known;
        }
        return known;
    }

    /** Any member, for what they all share. */
    private Member anyMember(Deadline deadline) {
        Member known = member;
        return known == null ? member(0, deadline) : known;
    }

    private Task task(Member of, Settings settings, Execution execution) {
        return task(solvers.apply(settings), of, settings, execution, tables);
    }

    /** For work beside a run, which must not displace its tables. */
    private Task taskAside(Solver solver, Member of, Settings settings, Deadline deadline) {
        return task(solver, of, settings, Execution.silent(new Ledger(), deadline), new LatestTables());
    }

    double rehearse(Settings settings, Deadline deadline) {
        Solver solver = solvers.apply(settings);
        return solver.rehearse(taskAside(solver, anyMember(deadline), settings, deadline));
    }

    /** The mean over the members with no interaction. It is the same at each coupling. */
    Result withoutInteraction(Settings settings, Deadline deadline) {
        Settings exactly = Settings.at(0)
                .withTimes(settings.times())
                .withError(settings.error())
                .withThreads(settings.threads())
                .withMaxMebibytes(settings.maxMebibytes());
        Map<Integer, double[]> byMember = new HashMap<>();
        return averaged(
                settings,
                (index, _) -> byMember.computeIfAbsent(index, _ -> {
                    deadline.check();
                    Member free = member(index, deadline).withoutInteraction(deadline);
                    Settings own = free.source instanceof State.Clusters || free.source instanceof State.Custom
                            ? exactly.withMethod(Method.MONOMIAL)
                            : exactly;
                    List<Estimate> found = new ArrayList<>();
                    // A torus that stands in for the lattice holds a state that only the series reads.
                    Solver solver = posed.standIn() != null ? Solvers.of(own) : solvers.apply(own);
                    solver.solve(taskAside(solver, free, own, deadline), found::addAll);
                    return found.stream().mapToDouble(Estimate::value).toArray();
                }));
    }

    private Task task(Solver solver, Member of, Settings settings, Execution execution, LatestTables kept) {
        return new Task(
                solver.takesWaves() ? of : of.writtenOut(execution.deadline()),
                settings,
                new Ensemble(problem, settings).goal(),
                backend,
                execution,
                new Reporter(execution),
                kept);
    }

    Result run(Settings settings, Execution execution) {
        Ensemble ensemble = new Ensemble(problem, settings);
        Deadline deadline = execution.deadline();
        List<Result> results = new ArrayList<>();
        double[] reach = {0};
        while (results.size() < ensemble.members() && (results.isEmpty() || !deadline.passed())) {
            int index = results.size();
            double start = deadline.elapsed();
            double later = ensemble.members() - index - 1;
            Consumer<Progress> progress = now -> {
                double each = index > 0 ? start / index : now.seconds() + now.secondsLeft();
                execution
                        .listener()
                        .accept(new Progress(
                                now.error(), now.seconds(), now.secondsLeft() + (later > 0 ? later * each : 0)));
            };
            results.add(runMember(
                    index,
                    settings,
                    execution.reportingTo(
                            progress, execution.advice().andThen(shortfall -> reach[0] = shortfall.reach()))));
            if (later > 0) progress.accept(new Progress(Double.POSITIVE_INFINITY, deadline.elapsed(), 0));
        }
        Result whole = conclude(settings, execution, results, reach[0]);
        return new Result(
                whole.estimates(),
                whole.warnings(),
                whole.certified(),
                execution.ledger().samples());
    }

    /**
     * Puts together the members that were run, which are the first ones.
     *
     * @param reach the longest time that was forecast to be within reach, or 0
     */
    Result conclude(Settings settings, Execution execution, List<Result> finished, double reach) {
        Deadline deadline = execution.deadline();
        Ensemble ensemble = new Ensemble(problem, settings);
        List<MajoranaObservable> observables = anyMember(deadline).observables;
        List<Result> members = new ArrayList<>(finished);
        if (deadline.passed()) {
            boolean lastCounts = members.isEmpty() || members.getLast().converged();
            int kept = ensemble.keptWhenStoppedAt(members.size() - (lastCounts ? 0 : 1));
            Result unknown = new Result(
                    unknown(observables, settings, couplings(settings), deadline.reason()),
                    List.of(),
                    settings.certified(),
                    0);
            while (members.size() < kept) members.add(unknown);
            members.subList(kept, members.size()).clear();
        }
        Result mean = ensemble.combine(members, observables.size(), survey(settings, execution), deadline.reason());
        Predicate<MajoranaObservable> isFixed = observable -> settings.realizations() == 1
                || !(problem.observables().get(observable.name()) instanceof Observable.Energy);
        List<Estimate> estimates = Verdict.confined(mean.estimates(), observables, isFixed, settings, deadline);
        List<String> warnings = new ArrayList<>(mean.warnings());
        if (solvers.apply(settings) instanceof Approximation method) warnings.add(method.warning());
        warnings.addAll(UnusedSettings.ofRun(settings));
        boolean resums = settings.resummed()
                && Solvers.isSampled(settings)
                && !settings.certified()
                && settings.realizations() == 1;
        if (resums
                && estimates.stream()
                        .anyMatch(e -> e.orders().size() > 1 && e.resummation().isEmpty()))
            warnings.add("resum gives no value where the orders are too few or their approximants disagree");
        return new Result(
                deadline.wasCancelled() ? estimates : Verdict.withReach(estimates, reach),
                warnings,
                mean.certified(),
                mean.samples());
    }

    /** The mean over the members of bare values, which are given by member and coupling. One that is missing makes it NaN. */
    Result averaged(Settings settings, BiFunction<Integer, Integer, double[]> values) {
        Ensemble ensemble = new Ensemble(problem, settings);
        List<MajoranaObservable> observables = anyMember(Deadline.none()).observables;
        List<Double> couplings = couplings(settings);
        List<Result> members = new ArrayList<>();
        for (int index = 0; index < ensemble.members(); index++) {
            List<Estimate> estimates = new ArrayList<>();
            for (int c = 0; c < couplings.size(); c++) {
                double[] found = values.apply(index, c);
                int next = 0;
                for (Estimate e : unknown(observables, settings, couplings.subList(c, c + 1), ""))
                    estimates.add(new Estimate(
                            e.observable(),
                            e.time(),
                            e.interaction(),
                            found.length == 0 ? Double.NaN : found[next++],
                            0,
                            0,
                            "",
                            List.of(),
                            Optional.empty()));
            }
            members.add(new Result(estimates, List.of(), false, 0));
        }
        return ensemble.combine(members, observables.size(), null, "");
    }

    private @Nullable DisorderSurvey survey(Settings settings, Execution execution) {
        Deadline deadline = execution.deadline();
        if (settings.realizations() == 1 || execution.shard().count() > 1 || deadline.passed()) return null;
        try {
            return new DisorderSurvey(problem, settings, member(0, deadline).writtenOut(deadline), backend, deadline);
        } catch (CancellationException stopped) {
            return null;
        }
    }

    private List<Double> couplings(Settings settings) {
        return settings.couplings().isEmpty() ? List.of(problem.model().interaction()) : settings.couplings();
    }

    private static List<Estimate> unknown(
            List<MajoranaObservable> observables, Settings settings, List<Double> couplings, String reason) {
        List<Estimate> estimates = new ArrayList<>();
        for (double coupling : couplings)
            for (double time : settings.times())
                observables.forEach(observable -> estimates.add(observable.unknown(time, coupling, reason)));
        return estimates;
    }

    /** One member of the {@link Ensemble}. Its sample count is left at 0: the ledger has it. */
    Result runMember(int index, Settings settings, Execution execution) {
        Deadline deadline = execution.deadline();
        Member one = anyMember(deadline);

        List<Double> couplings = couplings(settings);
        List<Estimate> estimates = new ArrayList<>();
        try {
            one = member(index, deadline);
            // Prepared here, a state is shared with the member's written-out copy, and gives its warnings.
            if (one.hasWaves()) one.state(deadline);
            solvers.apply(settings).solve(task(one, settings, execution), estimates::addAll);
        } catch (CancellationException stopped) {
            String reason = deadline.reason(
                    one.isPrepared()
                            ? "time ran out while the free evolution was set up; raise max_seconds, or shorten the time"
                            : "time ran out while the state was prepared; raise max_seconds, or take a smaller lattice");
            int done = estimates.size() / (settings.times().size() * one.observables.size());
            estimates.addAll(unknown(
                    one.observables,
                    settings,
                    couplings.subList(done, couplings.size()),
                    done > 0 ? deadline.reason() : reason));
        }
        return new Result(
                estimates,
                Stream.concat(one.warnings().stream(), backend.warning().stream())
                        .toList(),
                settings.certified(),
                0);
    }

    Estimator estimator(int index, Settings settings, Ledger ledger) {
        Deadline never = Deadline.never();
        Task task = task(member(index, never), settings, Execution.silent(ledger, never));
        if (!(solvers.apply(settings) instanceof SeriesSolver series))
            throw new ProblemException(Keys.METHOD, "this run draws no samples");
        return SeriesSystem.of(series, task).estimator();
    }

    /** By time, then observable, for the first realization. A stop leaves out those that were not finished. */
    List<Certificate> certify(Settings settings, Deadline deadline) {
        List<Certificate> certificates = new ArrayList<>();
        try {
            Member first = member(0, deadline).writtenOut(deadline);
            Certifier certifier = new Certifier(
                    Region.whole(first.hamiltonian, Keys.SIZE), new Geometry(problem.model()), backend, deadline);
            for (double time : settings.times()) {
                for (MajoranaObservable observable : first.observables)
                    certificates.add(certifier.certify(
                            observable.name(), observable.terms(), time, settings.error(), settings.delta()));
            }
        } catch (CancellationException stopped) {
            // The caller can tell from the count.
        }
        return List.copyOf(certificates);
    }

    /** The results of one time, as a run that is stopped at once gives them. */
    List<Estimate> unknown(Deadline deadline) {
        return unknown(anyMember(deadline).observables, Settings.at(0), List.of(0.0), "");
    }

    /** By time, then observable, for the first realization. */
    List<EvolvedOperator> evolve(Settings settings, Deadline deadline) {
        Member first = member(0, deadline.withGrace()).writtenOut(Deadline.none());
        return settings.times().stream()
                .flatMap(time -> first.observables.stream()
                        .map(observable ->
                                OperatorEvolution.evolve(first, observable, time, settings, backend, deadline)))
                .toList();
    }
}
