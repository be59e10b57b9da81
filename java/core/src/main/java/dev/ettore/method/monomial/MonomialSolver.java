package dev.ettore.method.monomial;

import dev.ettore.lattice.cone.LightCone;
import dev.ettore.lattice.hamiltonian.Quadratic;
import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.motion.FreeDynamics;
import dev.ettore.method.Solver;
import dev.ettore.method.series.SeriesProblem;
import dev.ettore.method.series.SeriesSolver;
import dev.ettore.numeric.Resources;
import dev.ettore.problem.Expansion;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;
import dev.ettore.problem.keys.Keys;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The method {@code monomial}.
 *
 * @param byWords whether a {@link WordSampler} stands in for the paper's walk in a Gaussian state
 */
public record MonomialSolver(boolean byWords) implements SeriesSolver {
    /** A fixed number of samples may be a shard, which must fit with those that release 1 drew by the paper's walk. */
    public static MonomialSolver of(Settings settings) {
        return new MonomialSolver(settings.samples().isEmpty());
    }

    @Override
    public void check(Problem problem, Settings settings) {
        Solver.requireOneTime(problem, Keys.METHOD, "the method monomial");
    }

    @Override
    public Set<String> settingsUsed(Settings settings) {
        Set<String> used = new HashSet<>(Set.of(Keys.ORDER, Keys.SAMPLES, Keys.SEED, Keys.RESUM));
        // It always expands plainly, so a setting that says so is met.
        if (settings.expansion() == Expansion.PLAIN) used.add(Keys.EXPANSION);
        return used;
    }

    @Override
    public MonomialEstimator estimator(SeriesProblem problem, Resources resources) {
        Region region = problem.region();
        FreeDynamics free = FreeDynamics.of(
                problem.sweep() ? Quadratic.matrix(region.terms().free(), region.size()) : region.plainFree());
        LightCone.requireReachable(free, problem.span().reach());
        List<Summand> interaction = problem.sweep() ? region.terms().interaction() : region.vertices();
        return new MonomialEstimator(
                free,
                problem.isInert() ? List.of() : interaction,
                problem.state(),
                problem.observables(),
                problem.span(),
                byWords,
                resources.backend(),
                resources.deadline());
    }
}
