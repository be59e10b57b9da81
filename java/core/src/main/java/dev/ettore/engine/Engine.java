package dev.ettore.engine;

import dev.ettore.engine.derived.Reduction;
import dev.ettore.lattice.drive.Signal;
import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.drive.Timeline;
import dev.ettore.method.Approximation;
import dev.ettore.method.Execution;
import dev.ettore.method.Member;
import dev.ettore.method.Posed;
import dev.ettore.method.Solver;
import dev.ettore.method.certificate.CertifiedSolver;
import dev.ettore.method.sampling.Estimator;
import dev.ettore.method.sampling.Ledger;
import dev.ettore.method.sampling.TermKey;
import dev.ettore.method.series.SeriesSolver;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Model;
import dev.ettore.problem.Problem;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.problem.formula.Expression;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.memory.MemoryLimit;
import dev.ettore.result.Certificate;
import dev.ettore.result.Estimate;
import dev.ettore.result.EvolvedOperator;
import dev.ettore.result.Result;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Takes one problem through any method. It keeps what it built for the latest run, and is safe to share between threads. */
public final class Engine {
    private static final int MAX_RESULTS = 200_000;

    /** The times that a run may go on to a smaller target for the parts of its observables, and how far below the need it aims. */
    private static final int MAX_TIGHTENINGS = 3;

    private static final double TIGHTENING_MARGIN = 0.85;

    private final Problem problem;
    private final Backend backend;
    private final Function<Settings, Solver> solvers;

    /** Null if the problem needs a {@link Reduction}, which depends on the settings. */
    private final @Nullable Prepared direct;

    private volatile @Nullable Prepared reduced;

    /** @param key all of the settings that the reduction depends on */
    private record Prepared(Members members, @Nullable Reduction reduction, List<Object> key) {
        Result combined(Result result) {
            return reduction == null ? result : reduction.combine(result);
        }
    }

    public Engine(Problem problem) {
        this(problem, Backend.tuned(), settings -> Solvers.of(problem, settings));
    }

    public Engine(Problem problem, Backend backend, Function<Settings, Solver> solvers) {
        this.problem = problem;
        this.backend = backend;
        this.solvers = solvers;
        direct = Reduction.isNeededFor(problem)
                ? null
                : new Prepared(new Members(Posed.of(problem), backend, solvers), null, List.of());
    }

    private Prepared prepared(Settings settings, Deadline deadline) {
        if (direct != null) return direct;
        Prepared known = reduced;
        if (known == null || !known.key.equals(key(settings))) {
            known = reduce(settings, deadline);
            reduced = known;
        }
        return known;
    }

    private List<Object> key(Settings settings) {
        Solver solver = solvers.apply(settings);
        return List.of(
                settings.times(),
                settings.error(),
                settings.couplings(),
                settings.realizations(),
                solver.takesAnyLattice(),
                solver instanceof SeriesSolver series && series.usesTranslations());
    }

    private Prepared reduce(Settings settings, Deadline deadline) {
        Reduction reduction = new Reduction(problem, settings, solvers.apply(settings), backend, deadline);
        // A stop may have left its state unfinished, so it then serves no other run.
        Prepared known = new Prepared(
                new Members(reduction.posed, backend, solvers),
                reduction,
                deadline.passed() ? List.of() : key(settings));
        List<Estimate> ofParts = known.members.unknown(deadline);
        List<Estimate> results = reduction.combine(ofParts);
        requireFew(Math.max(ofParts.size(), results.size()), settings);
        Set<String> names = new HashSet<>();
        for (Estimate result : results) {
            if (!names.add(result.observable()))
                throw new ProblemException(
                        Keys.observable(result.observable()), "this name is taken by a part of another observable");
        }

        return known;
    }

    /** Checks the problem, and prepares its state where that is the same for all runs. What a stop leaves undone is done by the next run. */
    public void prepare(Deadline deadline) {
        prepared(Settings.at(0).withError(1), deadline).members.prepare(deadline);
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

    /** Refuses settings that do not go with each other, or with the problem. */
    public void check(Settings settings) {
        requireFew(problem.observables().size(), settings);
        solvers.apply(settings).check(problem, settings);
        requireFinite(problem.model(), Span.of(settings.times()));
        if (settings.realizations() > 1 && !(problem.model() instanceof LatticeModel lattice && lattice.disorder() > 0))
            throw new ProblemException(Keys.REALIZATIONS, "the model has no disorder to average over");
        if (!settings.couplings().isEmpty() && Member.measuresEnergy(problem))
            throw new ProblemException(
                    Keys.COUPLINGS, "the energy is a different observable at each coupling, so it cannot be swept");
        if (settings.certified()
                && (!Solvers.isSampled(settings)
                        || settings.realizations() > 1
                        || !settings.couplings().isEmpty()))
            throw new ProblemException(
                    Keys.CERTIFIED,
                    "a certified run samples one series, so it cannot go with exact, propagation, kinetic, realizations or couplings");
    }

    /** In H these strengths are multiplied together, where a fault could no longer be put down to one. */
    private static void requireFinite(Model model, Span span) {
        if (!(model instanceof LatticeModel on)) return;
        Map.of(
                        Keys.HOPPING,
                        LatticeModel.Parameter.HOPPING,
                        Keys.NEXT_HOPPING,
                        LatticeModel.Parameter.NEXT_HOPPING,
                        Keys.PHASE,
                        LatticeModel.Parameter.PHASE,
                        Keys.FLUX,
                        LatticeModel.Parameter.FLUX)
                .forEach((key, parameter) -> {
                    Expression strength = on.formula(parameter).expression();
                    if (strength.dependsOnTime()) Timeline.check(new Signal(key, strength), span);
                });
    }

    public Result run(Settings settings, Execution execution) {
        MethodAdvice advice = new MethodAdvice(settings, execution.deadline(), this::rehearse);
        try {
            check(settings);
            return advice.addedTo(tightened(settings, advice.addedTo(execution)));
        } catch (ProblemException refusal) {
            throw advice.addedTo(refusal);
        } catch (OutOfMemoryError full) {
            throw MemoryLimit.heapIsFull();
        }
    }

    /** It leaves alone what is kept of the latest run. */
    private double rehearse(Settings settings, Deadline deadline) {
        check(settings);
        return (direct != null ? direct : reduce(settings, deadline)).members.rehearse(settings, deadline);
    }

    /**
     * After a run of a series, and before any other: the same results with no interaction, in the order of its estimates. Order 0 is not that, since it holds a mean
     * field. Empty if the time does not allow it.
     */
    public double[] withoutInteraction(Settings settings, Deadline deadline) {
        Prepared prepared = latest();
        if (!Solvers.isSampled(settings) || prepared == null) return new double[0];
        return deadline.aside(Double.POSITIVE_INFINITY, Deadline.GRACE_SECONDS, end -> {
                    try {
                        return values(prepared.combined(prepared.members.withoutInteraction(settings, end)));
                    }
                    // Such as a light cone that only the interaction's own potential keeps small.
                    catch (ProblemException refused) {
                        return new double[0];
                    }
                })
                .orElse(new double[0]);
    }

    private @Nullable Prepared latest() {
        return direct != null ? direct : reduced;
    }

    private static double[] values(Result result) {
        return result.estimates().stream().mapToDouble(Estimate::value).toArray();
    }

    /** For a method that is an {@link Approximation}, after its run and before any other: by closure, the values in the order of the estimates. */
    public Map<String, double[]> closures(Settings settings, Ledger ledger) {
        Map<String, double[]> values = new LinkedHashMap<>();
        Prepared prepared = latest();
        if (!(solvers.apply(settings) instanceof Approximation method) || prepared == null) return values;
        for (String closure : method.closures()) {
            Result result = prepared.combined(prepared.members.averaged(
                    settings, (member, coupling) -> method.values(closure, member, coupling, ledger)));
            values.put(closure, values(result));
        }
        return values;
    }

    private Result tightened(Settings settings, Execution execution) {
        Prepared prepared = prepared(settings, execution.deadline());
        Result result = prepared.combined(prepared.members.run(settings, execution));
        if (solvers.apply(settings) instanceof Approximation) return result;
        Settings forParts = settings;
        for (int round = 0;
                round < MAX_TIGHTENINGS
                        && settings.samples().isEmpty()
                        && !execution.deadline().passed();
                round++) {
            double error = Reduction.curableError(result);
            if (error == 0) break;
            forParts = forParts.withError(forParts.error() * TIGHTENING_MARGIN * settings.error() / error);
            Result tighter = prepared.combined(prepared.members.run(forParts, execution));
            // A stop may come before the new run is as far as the old one.
            if (execution.deadline().passed() && largestError(tighter) > largestError(result)) break;
            result = tighter;
        }
        return result;
    }

    private static double largestError(Result result) {
        return result.estimates().stream().mapToDouble(Estimate::error).max().orElse(0);
    }

    /** One member of the {@link Ensemble}, for {@link #conclude}. Its sample count is left at 0: the ledger has it. */
    public Result runMember(int index, Settings settings, Execution execution) {
        return prepared(settings, execution.deadline()).members.runMember(index, settings, execution);
    }

    /**
     * Puts together the members that were run, which are the first ones.
     *
     * @param reach the longest time that was forecast to be within reach, or 0
     */
    public Result conclude(Settings settings, Execution execution, List<Result> finished, double reach) {
        Prepared prepared = prepared(settings, execution.deadline());
        return prepared.combined(prepared.members.conclude(settings, execution, finished, reach));
    }

    /** The estimator that a run with these settings would sample, for one member. Its method must draw samples. */
    public Estimator estimator(int index, Settings settings) {
        return prepared(settings, Deadline.never()).members.estimator(index, settings, new Ledger());
    }

    /** The estimator of the run that this key is from. */
    public Estimator estimator(TermKey key, Settings settings) {
        Ledger ledger = new Ledger();
        ledger.tally(key);
        return prepared(settings, Deadline.never()).members.estimator(key.member(), settings, ledger);
    }

    /** By time, then observable, for the first realization. A stop leaves out those that were not finished. */
    public List<Certificate> certify(Settings settings, Deadline deadline) {
        CertifiedSolver.requireProvable(problem);
        return ofOperators("certificates").certify(settings, deadline);
    }

    /** The number of results at one coupling, of operators alone. One that is not Hermitian gives two at each time. */
    public int results(Settings settings, Deadline deadline) {
        return ofOperators("certificates").unknown(deadline).size()
                * settings.times().size();
    }

    /** By time, then observable, for the first realization. */
    public List<EvolvedOperator> evolve(Settings settings, Deadline deadline) {
        Solver.requireOneTime(problem, Keys.MODEL, "an evolved operator");
        return ofOperators("an evolved operator").evolve(settings, deadline);
    }

    private Members ofOperators(String who) {
        Solver.requireOperators(problem, who);
        return direct != null ? direct.members : new Members(Posed.of(problem), backend, solvers);
    }
}
