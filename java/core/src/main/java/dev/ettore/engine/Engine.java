package dev.ettore.engine;

import dev.ettore.engine.derived.Reduction;
import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.hamiltonian.Geometry;
import dev.ettore.lattice.hamiltonian.Hamiltonian;
import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.method.Execution;
import dev.ettore.method.MajoranaObservable;
import dev.ettore.method.Member;
import dev.ettore.method.Solver;
import dev.ettore.method.certificate.CertifiedSolver;
import dev.ettore.method.certificate.Certifier;
import dev.ettore.method.sampling.Estimator;
import dev.ettore.method.sampling.Ledger;
import dev.ettore.method.sampling.TermKey;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Problem;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.model.Description;
import dev.ettore.result.Certificate;
import dev.ettore.result.Estimate;
import dev.ettore.result.EvolvedOperator;
import dev.ettore.result.Result;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Starts the {@link Run}s of one problem: it chooses the solver, refuses what that cannot take, and poses the problem for it. It keeps the
 * {@link Members} of the latest run only to save work, and is safe to share between threads.
 */
public final class Engine {
    /** Chosen: more results than this would not be put together and written soon after a stop. */
    private static final int MAX_RESULTS = 200_000;

    private final Problem problem;
    private final Backend backend;
    private final Function<Settings, Solver> solvers;
    /** Null if the problem needs a {@link Reduction}, which depends on the settings. */
    private final @Nullable Members direct;

    private volatile @Nullable Reduced reduced;

    /** @param key all that the reduction depends on */
    private record Reduced(List<Object> key, Members members) {}

    public Engine(Problem problem) {
        this(problem, Backend.tuned(), settings -> Solvers.of(problem, settings));
    }

    public Engine(Problem problem, Backend backend, Function<Settings, Solver> solvers) {
        this.problem = problem;
        this.backend = backend;
        this.solvers = solvers;
        direct = Reduction.isNeededFor(problem) ? null : new Members(problem, backend);
    }

    public Run start(Settings settings, Execution execution) {
        return advice(settings, execution.deadline()).explainingRefusals(() -> {
            Solver solver = solver(settings);
            check(settings, solver);
            return new Run(this, members(settings, solver, execution.deadline()), solver, settings, execution);
        });
    }

    public Result run(Settings settings, Execution execution) {
        return start(settings, execution).result();
    }

    /** Checks the problem, and prepares its state where that is the same for all runs. What a stop leaves undone is done by the next run. */
    public void prepare(Deadline deadline) {
        Settings any = Settings.at(0).withError(1);
        members(any, solver(any), deadline).prepare(deadline);
    }

    Solver solver(Settings settings) {
        return solvers.apply(settings);
    }

    MethodAdvice advice(Settings settings, Deadline deadline) {
        return new MethodAdvice(settings, deadline, this::rehearse);
    }

    /** It leaves alone what is kept of the latest run. */
    private double rehearse(Settings settings, Deadline deadline) {
        Solver solver = solver(settings);
        check(settings, solver);
        Members members = direct != null ? direct : reduce(settings, solver, deadline);
        return solver.rehearse(members.taskAside(members.any(deadline), solver, settings, deadline));
    }

    private Members members(Settings settings, Solver solver, Deadline deadline) {
        if (direct != null) return direct;
        List<Object> key = List.of(
                settings.times(),
                settings.error(),
                settings.couplings(),
                settings.realizations(),
                solver.takesAnyLattice(),
                solver.usesTranslations());
        Reduced known = reduced;
        if (known != null && known.key.equals(key)) return known.members;
        Members members = reduce(settings, solver, deadline);
        // A stop may have left its state unfinished, so it then serves no other run.
        reduced = deadline.passed() ? null : new Reduced(key, members);
        return members;
    }

    private Members reduce(Settings settings, Solver solver, Deadline deadline) {
        Reduction reduction = new Reduction(problem, settings, solver, backend, deadline);
        Members members = new Members(reduction, backend);
        List<Estimate> ofParts = members.unknown(List.of(0.0), List.of(0.0), "", deadline);
        List<Estimate> results = reduction.combine(ofParts);
        requireFew(Math.max(ofParts.size(), results.size()), settings);
        Set<String> names = new HashSet<>();
        for (Estimate result : results) {
            if (!names.add(result.observable()))
                throw new ProblemException(
                        Keys.observable(result.observable()), "this name is taken by a part of another observable");
        }
        return members;
    }

    /** Refuses settings that do not go with each other, or with the problem. */
    private void check(Settings settings, Solver solver) {
        requireFew(problem.observables().size(), settings);
        solver.check(problem, settings);
        Description model = Description.of(problem.model());
        Hamiltonian.requireFiniteHopping(model, Span.of(settings.times()));
        if (settings.realizations() > 1 && model.disorder() == 0)
            throw new ProblemException(Keys.REALIZATIONS, "the model has no disorder to average over");
        if (!settings.couplings().isEmpty() && Member.measuresEnergy(problem))
            throw new ProblemException(
                    Keys.COUPLINGS, "the energy is a different observable at each coupling, so it cannot be swept");
        boolean isOneSeries = solver.sumsSeries()
                && settings.realizations() == 1
                && settings.couplings().isEmpty();
        if (settings.certified() && !isOneSeries)
            throw new ProblemException(
                    Keys.CERTIFIED,
                    "a certified run samples one series, so it cannot go with exact, propagation, kinetic, realizations or couplings");
    }

    private static void requireFew(long observables, Settings settings) {
        long results = observables
                * settings.times().size()
                * Math.max(1, settings.couplings().size());
        if (results > MAX_RESULTS)
            throw new ProblemException(
                    Keys.TIMES,
                    "observables \u00d7 times \u00d7 couplings is " + results + ", past the limit of " + MAX_RESULTS);
    }

    /** The estimator that a run with these settings would sample, for one member. Its method must draw samples. */
    public Estimator estimator(int index, Settings settings) {
        return estimator(index, settings, new Ledger());
    }

    /** The estimator of the run that this key is from. */
    public Estimator estimator(TermKey key, Settings settings) {
        Ledger ledger = new Ledger();
        ledger.tally(key);
        return estimator(key.member(), settings, ledger);
    }

    private Estimator estimator(int index, Settings settings, Ledger ledger) {
        Deadline never = Deadline.never();
        Solver solver = solver(settings);
        Members members = members(settings, solver, never);
        return solver.estimator(
                members.task(members.get(index, never), solver, settings, Execution.silent(ledger, never)));
    }

    /** By time, then observable, for the first realization. A stop leaves out those that were not finished. */
    public List<Certificate> certify(Settings settings, Deadline deadline) {
        CertifiedSolver.requireProvable(problem);
        Members members = ofOperators("certificates");
        List<Certificate> certificates = new ArrayList<>();
        try {
            Member first = members.get(0, deadline).writtenOut(deadline);
            Certifier certifier = new Certifier(
                    Region.whole(first.hamiltonian, Keys.SIZE), new Geometry(first.model), backend, deadline);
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

    /** The number of results at one coupling, of operators alone. One that is not Hermitian gives two at each time. */
    public int results(Settings settings, Deadline deadline) {
        return ofOperators("certificates").any(deadline).observables.size()
                * settings.times().size();
    }

    /** By time, then observable, for the first realization. */
    public List<EvolvedOperator> evolve(Settings settings, Deadline deadline) {
        Solver.requireOneTime(problem, Keys.MODEL, "an evolved operator");
        Member first =
                ofOperators("an evolved operator").get(0, deadline.withGrace()).writtenOut(Deadline.none());
        OperatorEvolution evolution = new OperatorEvolution(first, settings, backend, deadline);
        return settings.times().stream()
                .flatMap(time -> first.observables.stream().map(observable -> evolution.evolve(observable, time)))
                .toList();
    }

    private Members ofOperators(String who) {
        Solver.requireOperators(problem, who);
        return direct != null ? direct : new Members(problem, backend);
    }
}
