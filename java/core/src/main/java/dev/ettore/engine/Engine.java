package dev.ettore.engine;

import dev.ettore.certificate.Certifier;
import dev.ettore.estimator.Estimator;
import dev.ettore.estimator.MonomialEstimator;
import dev.ettore.estimator.SummedEstimator;
import dev.ettore.exact.ExactEvolution;
import dev.ettore.hamiltonian.Geometry;
import dev.ettore.hamiltonian.Region;
import dev.ettore.numeric.Backend;
import dev.ettore.pool.Deadline;
import dev.ettore.pool.Pool;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Method;
import dev.ettore.problem.Observable;
import dev.ettore.problem.Problem;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.result.Certificate;
import dev.ettore.result.Estimate;
import dev.ettore.result.EvolvedOperator;
import dev.ettore.result.Progress;
import dev.ettore.result.Result;
import dev.ettore.series.BernsteinPlan;
import dev.ettore.series.Campaign;
import dev.ettore.series.Goal;
import dev.ettore.series.Lookout;
import dev.ettore.series.PoolWorkforce;
import dev.ettore.series.SeriesSetting;
import dev.ettore.series.SeriesSolver;
import dev.ettore.series.Subject;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Takes one problem through any method. It keeps the latest member and tables, and is safe to share between threads. */
public final class Engine {
    private static final int MAX_RESULTS = 200_000;

    private final Problem problem;
    private final Backend backend;
    private final SummedEstimator.Variant variant;
    private volatile @Nullable Member member;
    private volatile @Nullable SeriesSystem system;

    public Engine(Problem problem) {
        this(problem, Backend.tuned(), SummedEstimator.Variant.TUNED);
    }

    public Engine(Problem problem, Backend backend, SummedEstimator.Variant variant) {
        this.problem = problem;
        this.backend = backend;
        this.variant = variant;
    }

    /** Checks the problem, and prepares its state. What a stop leaves undone is done by the next run. */
    public void prepare(Deadline deadline) {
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
            known = new Member(problem, index, known, backend, known == null ? deadline.withGrace() : deadline);
            member = known;
        }
        return known;
    }

    /** Any member, for what they all share. */
    private Member anyMember(Deadline deadline) {
        Member known = member;
        return known == null ? member(0, deadline) : known;
    }

    private SeriesSystem system(Member of, Settings settings, Deadline deadline) {
        SeriesSystem.Key key = SeriesSystem.Key.of(of, settings);
        SeriesSystem known = system;
        if (known == null || !known.key().equals(key)) {
            // The old tables may be large, so they are let go before the new ones are built.
            system = null;
            known = SeriesSystem.build(of, key, variant, backend, deadline);
            system = known;
        }
        return known;
    }

    /** Refuses settings that do not go with each other, or with the problem. */
    public void check(Settings settings) {
        long results = (long) problem.observables().size()
                * settings.times().size()
                * Math.max(1, settings.couplings().size());
        if (results > MAX_RESULTS)
            throw new ProblemException(
                    "run.times",
                    "observables × times × couplings is " + results + ", past the limit of " + MAX_RESULTS);
        if (settings.method() == Method.EXACT)
            ExactEvolution.requireSmall(problem.model().modes());
        if (settings.realizations() > 1
                && !(problem.model() instanceof LatticeModel lattice && lattice.disorder() > 0)) {
            throw new ProblemException("run.realizations", "the model has no disorder to average over");
        }
        if (!settings.couplings().isEmpty() && Member.measuresEnergy(problem)) {
            throw new ProblemException(
                    "run.couplings", "the energy is a different observable at each coupling, so it cannot be swept");
        }
        if (settings.certified()
                && (!isSampled(settings)
                        || settings.realizations() > 1
                        || !settings.couplings().isEmpty())) {
            throw new ProblemException(
                    "run.certified",
                    "a certified run samples one series, so it cannot go with exact, propagation, realizations or couplings");
        }
    }

    /** Whether the method draws samples, which can be saved and shared out. */
    public static boolean isSampled(Settings settings) {
        return settings.method() == Method.SUMMED || settings.method() == Method.MONOMIAL;
    }

    public Result run(Settings settings, Execution execution) {
        check(settings);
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
    public Result conclude(Settings settings, Execution execution, List<Result> finished, double reach) {
        Deadline deadline = execution.deadline();
        Ensemble ensemble = new Ensemble(problem, settings);
        List<Subject> subjects = anyMember(deadline).subjects;
        List<Result> members = new ArrayList<>(finished);
        if (deadline.passed()) {
            boolean lastCounts = members.isEmpty() || members.getLast().converged();
            int kept = ensemble.keptWhenStoppedAt(members.size() - (lastCounts ? 0 : 1));
            Result unknown = new Result(
                    unknown(subjects, settings, couplings(settings), deadline.reason()),
                    List.of(),
                    settings.certified(),
                    0);
            while (members.size() < kept) members.add(unknown);
            members.subList(kept, members.size()).clear();
        }
        Result mean = ensemble.combine(members, subjects.size(), survey(settings, execution), deadline.reason());
        Predicate<Subject> isFixed = subject -> settings.realizations() == 1
                || !(problem.observables().get(subject.name()) instanceof Observable.Energy);
        List<Estimate> estimates = Verdict.confined(mean.estimates(), subjects, isFixed, settings, deadline);
        List<String> warnings = new ArrayList<>(mean.warnings());
        warnings.addAll(UnusedSettings.ofRun(settings));
        boolean resums =
                settings.resummed() && isSampled(settings) && !settings.certified() && settings.realizations() == 1;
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

    private @Nullable DisorderSurvey survey(Settings settings, Execution execution) {
        Deadline deadline = execution.deadline();
        if (settings.realizations() == 1 || execution.shard().count() > 1 || deadline.passed()) return null;
        try {
            return new DisorderSurvey(problem, settings, member(0, deadline), backend, deadline);
        } catch (CancellationException stopped) {
            return null;
        }
    }

    private List<Double> couplings(Settings settings) {
        return settings.couplings().isEmpty() ? List.of(problem.model().interaction()) : settings.couplings();
    }

    private static List<Estimate> unknown(
            List<Subject> subjects, Settings settings, List<Double> couplings, String reason) {
        List<Estimate> estimates = new ArrayList<>();
        for (double coupling : couplings)
            for (double time : settings.times())
                subjects.forEach(subject -> estimates.add(subject.unknown(time, coupling, reason)));
        return estimates;
    }

    /** One member of the {@link Ensemble}. Its sample count is left at 0: the ledger has it. */
    public Result runMember(int index, Settings settings, Execution execution) {
        Deadline deadline = execution.deadline();
        Member one = anyMember(deadline);
        Goal goal = new Ensemble(problem, settings).goal();
        List<Double> couplings = couplings(settings);
        List<Estimate> estimates = new ArrayList<>();
        try {
            one = member(index, deadline);
            if (isSampled(settings)) {
                estimates.addAll(sample(one, settings, goal, execution));
            } else {
                DirectMethods direct = new DirectMethods(one, settings, goal.error(), backend, execution);
                for (double coupling : couplings) estimates.addAll(direct.at(coupling));
            }
        } catch (CancellationException stopped) {
            String reason = deadline.reason(
                    one.isPrepared()
                            ? "time ran out while the free evolution was set up; raise max_seconds, or shorten the time"
                            : "time ran out while the state was prepared; raise max_seconds, or take a smaller lattice");
            int done = estimates.size() / (settings.times().size() * one.subjects.size());
            estimates.addAll(unknown(
                    one.subjects,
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

    private List<Estimate> sample(Member one, Settings asked, Goal goal, Execution execution) {
        Deadline deadline = execution.deadline();
        Settings settings = asked.withDelta(
                asked.delta() / Member.components(problem.state()).size());
        SeriesSystem tables = system(one, settings, deadline);
        Pool pool = new Pool(settings.threads());
        SeriesSetting setting = new SeriesSetting(
                tables.estimator(),
                execution.ledger(),
                settings,
                one.index,
                tables.tier(),
                one.subjects,
                tables.twins(),
                tables.key().coupling(),
                tables.cone().region().strength(),
                tables.silenceHolds(),
                tables.cone().error(),
                pool,
                deadline);
        try (PoolWorkforce local = new PoolWorkforce(tables.estimator(), pool, settings.seed(), deadline)) {
            Campaign campaign = new Campaign(
                    tables.estimator(),
                    execution.ledger(),
                    Objects.requireNonNullElse(execution.remote(), local),
                    execution.shard(),
                    deadline,
                    execution.listener());
            double share = settings.maxSeconds() / new Ensemble(problem, settings).members();
            Lookout lookout = one.index == 0 ? new Lookout(share, execution.advice()) : Lookout.idle();
            if (!settings.certified()) return SeriesSolver.solve(setting, campaign, goal, lookout);
            Certifier certifier =
                    new Certifier(tables.cone().region(), new Geometry(problem.model()), backend, deadline);
            List<BernsteinPlan> plans = new ArrayList<>();
            for (double time : settings.times()) {
                for (int o = 0; o < one.subjects.size(); o++)
                    plans.add(certifier.plan(setting, (MonomialEstimator) tables.estimator(), o, time));
            }
            campaign.run(plans);
            return plans.stream().map(BernsteinPlan::estimate).toList();
        }
    }

    /** The estimator that a run with these settings would sample, for one member. */
    public Estimator estimator(int index, Settings settings) {
        return system(member(index, Deadline.never()), settings, Deadline.never())
                .estimator();
    }

    /** By time, then observable, for the first realization. A stop leaves out those that were not finished. */
    public List<Certificate> certify(Settings settings, Deadline deadline) {
        List<Certificate> certificates = new ArrayList<>();
        try {
            Member first = member(0, deadline);
            Certifier certifier = new Certifier(
                    Region.whole(first.hamiltonian, "model.size"), new Geometry(problem.model()), backend, deadline);
            for (double time : settings.times()) {
                for (Subject subject : first.subjects)
                    certificates.add(certifier.certify(
                            subject.name(), subject.terms(), time, settings.error(), settings.delta()));
            }
        } catch (CancellationException stopped) {
            // The caller can tell from the count.
        }
        return List.copyOf(certificates);
    }

    /** The number of results at one coupling. An observable that is not Hermitian gives two at each time. */
    public int results(Settings settings, Deadline deadline) {
        return anyMember(deadline).subjects.size() * settings.times().size();
    }

    /** By time, then observable, for the first realization. */
    public List<EvolvedOperator> evolve(Settings settings, Deadline deadline) {
        Member first = member(0, deadline.withGrace());
        return settings.times().stream()
                .flatMap(time -> first.subjects.stream()
                        .map(subject -> OperatorEvolution.evolve(first, subject, time, settings, backend, deadline)))
                .toList();
    }
}
