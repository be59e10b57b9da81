package dev.ettore.method.tightbinding;

import dev.ettore.lattice.bloch.BlochState;
import dev.ettore.lattice.bloch.EvolvedSea;
import dev.ettore.lattice.hamiltonian.Periods;
import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.state.Covariance;
import dev.ettore.lattice.state.Equilibria;
import dev.ettore.method.MajoranaObservable;
import dev.ettore.method.Member;
import dev.ettore.method.Repetition;
import dev.ettore.method.Solver;
import dev.ettore.method.Task;
import dev.ettore.method.summed.SummedSolver;
import dev.ettore.problem.Observable;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.model.Description;
import dev.ettore.result.Estimate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Stands in for the method {@code summed} where the series is its order 0 alone, and a torus would hold millions of terms: a model with no
 * interaction and long hops, as Wannier90 writes them, on a lattice that is infinite or large. Each momentum then moves on its own.
 */
public record BlochSolver() implements Solver {
    /** With no more bonds on a site, the general path is fast enough. Chosen above the 18 of a cubic lattice with next neighbours. */
    private static final int MOST_SHORT_BONDS = 24;

    private static final int MOST_CELL_MODES = 64;

    /** The share of the target that the momentum grid is refined to. */
    private static final double GRID_SHARE = 0.25;

    public static boolean takes(Problem problem, Settings settings) {
        Description model = Description.of(problem.model());
        if (!BlochState.isNeededFor(model) || !settings.couplings().isEmpty()) return false;
        return IntStream.range(0, Math.min(model.lattice().sitesPerCell(), MOST_CELL_MODES))
                        .anyMatch(site -> model.lattice().links(site).size() > MOST_SHORT_BONDS)
                && model.isTightBinding()
                && Member.components(problem.state()).stream().allMatch(part -> isSeaOn(model, part.state()))
                && problem.observables().values().stream().allMatch(BlochSolver::isLocal)
                && cellModes(model, new Repetition(model, problem.state()).periods) <= MOST_CELL_MODES;
    }

    private static boolean isSeaOn(Description model, State state) {
        return Equilibria.of(state)
                .map(given -> given.source(model))
                .filter(source -> source.lattice().equals(model.lattice()) && !source.pairsAtTimeZero())
                .isPresent();
    }

    private static boolean isLocal(Observable observable) {
        return !(observable instanceof Observable.Momentum
                || observable instanceof Observable.StructureFactor
                || observable instanceof Observable.TwoTime
                || observable instanceof Observable.Green
                || observable instanceof Observable.Spectrum);
    }

    private static double cellModes(Description model, int[] periods) {
        return Arrays.stream(Periods.orWhole(periods, model.lattice()))
                .asDoubleStream()
                .reduce(model.modesPerCell(), (a, b) -> a * b);
    }

    @Override
    public boolean sumsSeries() {
        return true;
    }

    @Override
    public Set<String> settingsUsed(Settings settings) {
        return SummedSolver.STANDARD.settingsUsed(settings);
    }

    @Override
    public boolean takesAnyLattice() {
        return true;
    }

    @Override
    public double rehearse(Task task) {
        return 0;
    }

    @Override
    public void solve(Task task, Consumer<List<Estimate>> results) {
        Member member = task.member();
        List<Double> times = task.settings().times();
        int[] modes = member.observables.stream()
                .flatMap(observable -> observable.terms().stream())
                .flatMapToInt(term -> term.monomial().modes())
                .distinct()
                .sorted()
                .toArray();
        Region.requireWithinLimit(modes.length, Keys.OBSERVABLES);
        double gain =
                member.observables.stream().mapToDouble(BlochSolver::gain).max().orElseThrow();
        double tolerance = GRID_SHARE * task.goal().error() / gain;
        Equilibria state = Equilibria.of(member.source).orElseThrow();
        EvolvedSea sea = new EvolvedSea(state, member.model, times, modes, tolerance, task.backend(), task.deadline());
        List<List<Summand>> local = member.observables.stream()
                .map(observable -> Summand.on(modes, observable.terms()))
                .toList();
        List<Estimate> estimates = new ArrayList<>();
        for (int t = 0; t < times.size(); t++) {
            Covariance now = sea.at(t, task.deadline());
            for (int o = 0; o < local.size(); o++) {
                double value = now.expectation(local.get(o), task.backend());
                estimates.add(estimate(task, member.observables.get(o), times.get(t), value, sea.error));
            }
        }
        results.accept(estimates);
    }

    /** By Wick's theorem, a term of degree d is a sum of products of d / 2 correlations. */
    private static double gain(MajoranaObservable observable) {
        return observable.norm() * observable.degree();
    }

    private static Estimate estimate(
            Task task, MajoranaObservable observable, double time, double value, double correlationError) {
        double error = gain(observable) * correlationError;
        return new Estimate(
                observable.name(),
                time,
                task.member().model.interaction(),
                value,
                0,
                error,
                error <= task.goal().error()
                        ? ""
                        : "the target is below the error of the momentum grid at its largest; ask for a larger error, or raise the temperature",
                List.of(new Estimate.Order(0, value, 0)),
                Optional.empty());
    }
}
