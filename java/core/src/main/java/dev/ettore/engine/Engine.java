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
import dev.ettore.series.PoolWorkforce;
import dev.ettore.series.SeriesSetting;
import dev.ettore.series.SeriesSolver;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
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

    /** Checks the problem, and prepares its state. */
    public void prepare() {
        for (int index = Member.components(problem.state()).size() - 1; index >= 0; index--) member(index);
    }

    private Member member(int index) {
        Member known = member;
        if (known == null || known.index != index) {
            known = new Member(problem, index, backend);
            member = known;
        }
        return known;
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
        if (!settings.couplings().isEmpty()
                && problem.observables().values().stream().anyMatch(Observable.Energy.class::isInstance)) {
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
        int wanted = ensemble.members();
        while (results.size() < wanted) {
            int index = results.size();
            double start = deadline.elapsed();
            double later = ensemble.members() - index - 1;
            results.add(runMember(
                    index,
                    settings,
                    new Execution(
                            execution.ledger(),
                            execution.shard(),
                            deadline,
                            now -> {
                                double each = index > 0 ? start / index : now.seconds() + now.secondsLeft();
                                execution
                                        .listener()
                                        .accept(new Progress(
                                                now.error(),
                                                now.seconds(),
                                                now.secondsLeft() + (later > 0 ? later * each : 0)));
                            },
                            execution.remote())));
            if (deadline.passed() && !results.getLast().converged())
                wanted = Math.min(wanted, ensemble.keptWhenStoppedAt(index));
        }
        Result combined = ensemble.combine(results.subList(0, wanted), deadline.reason());
        return new Result(
                combined.estimates(),
                combined.warnings(),
                combined.certified(),
                execution.ledger().samples());
    }

    /** One member of the {@link Ensemble}. Its sample count is left at 0: the ledger has it. */
    public Result runMember(int index, Settings settings, Execution execution) {
        Member one = member(index);
        Goal goal = new Ensemble(problem, settings).goal();
        List<Double> couplings =
                settings.couplings().isEmpty() ? List.of(problem.model().interaction()) : settings.couplings();
        List<Estimate> estimates = new ArrayList<>();
        try {
            if (isSampled(settings)) {
                estimates.addAll(sample(one, settings, goal, execution));
            } else {
                DirectMethods direct = new DirectMethods(one, settings, goal.error(), backend, execution);
                for (double coupling : couplings) estimates.addAll(direct.at(coupling));
            }
        } catch (CancellationException stopped) {
            for (double coupling : couplings.subList(
                    estimates.size() / (settings.times().size() * one.subjects.size()), couplings.size())) {
                for (double time : settings.times())
                    one.subjects.forEach(subject -> estimates.add(
                            subject.unknown(time, coupling, execution.deadline().reason())));
            }
        }
        return new Result(
                estimates,
                Stream.concat(one.warnings.stream(), backend.warning().stream()).toList(),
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
                tables.key().tier(),
                one.subjects,
                tables.twins(),
                tables.key().coupling(),
                tables.region().strength(),
                tables.coneError(),
                pool,
                deadline);
        try (PoolWorkforce local = new PoolWorkforce(tables.estimator(), pool, settings.seed())) {
            Campaign campaign = new Campaign(
                    tables.estimator(),
                    execution.ledger(),
                    Objects.requireNonNullElse(execution.remote(), local),
                    execution.shard(),
                    deadline,
                    execution.listener());
            if (!settings.certified()) return SeriesSolver.solve(setting, campaign, goal);
            Certifier certifier = new Certifier(tables.region(), new Geometry(problem.model()), backend, deadline);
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
        return system(member(index), settings, Deadline.never()).estimator();
    }

    /** By time, then observable, for the first realization. */
    public List<Certificate> certify(Settings settings) {
        Member first = member(0);
        Certifier certifier = new Certifier(
                Region.whole(first.hamiltonian, "model.size"),
                new Geometry(problem.model()),
                backend,
                Deadline.never());
        return settings.times().stream()
                .flatMap(time -> first.subjects.stream()
                        .map(subject -> certifier.certify(
                                subject.name(), subject.terms(), time, settings.error(), settings.delta())))
                .toList();
    }

    /** By time, then observable, for the first realization. */
    public List<EvolvedOperator> evolve(Settings settings, Deadline deadline) {
        Member first = member(0);
        return settings.times().stream()
                .flatMap(time -> first.subjects.stream()
                        .map(subject -> OperatorEvolution.evolve(first, subject, time, settings, backend, deadline)))
                .toList();
    }
}
