package dev.ettore.summed;

import dev.ettore.diagram.DeterminantPath;
import dev.ettore.diagram.DiagramPath;
import dev.ettore.diagram.PfaffianPath;
import dev.ettore.diagram.Splitting;
import dev.ettore.diagram.WickProblem;
import dev.ettore.free.FreeField;
import dev.ettore.free.TableField;
import dev.ettore.hamiltonian.Quadratic;
import dev.ettore.hamiltonian.Region;
import dev.ettore.keys.Keys;
import dev.ettore.method.Member;
import dev.ettore.numeric.Resources;
import dev.ettore.numeric.random.Points;
import dev.ettore.pool.Deadline;
import dev.ettore.problem.Expansion;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.OperatorModel;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import dev.ettore.sampling.Estimator;
import dev.ettore.series.SeriesProblem;
import dev.ettore.series.SeriesSolver;
import dev.ettore.state.Covariance;
import dev.ettore.sublattice.SublatticePath;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The method {@code summed}, put together from its parts.
 *
 * @param paths the ways to evaluate the diagrams; the first that takes a system is used
 * @param fields makes the contractions that the paths read
 * @param points makes one worker's points
 * @param stages when the points are moved by a newly fitted {@link VegasMap}
 */
public record SummedSolver(
        List<DiagramPath> paths, FreeField.Source fields, Supplier<Points> points, List<VegasMap.Stage> stages)
        implements SeriesSolver {
    public static final SummedSolver STANDARD = new SummedSolver(
            List.of(new SublatticePath(), new DeterminantPath(), new PfaffianPath()),
            TableField::orRows,
            Points::sobol,
            List.of(VegasMap.Stage.values()));

    public SummedSolver on(DiagramPath... only) {
        return new SummedSolver(List.of(only), fields, points, stages);
    }

    public SummedSolver with(FreeField.Source other) {
        return new SummedSolver(paths, other, points, stages);
    }

    @Override
    public Set<String> settingsUsed(Settings settings) {
        return Set.of(Keys.EXPANSION, Keys.ORDER, Keys.SAMPLES, Keys.SEED, Keys.RESUM);
    }

    @Override
    public boolean takesWaves() {
        return true;
    }

    @Override
    public boolean usesTranslations() {
        return true;
    }

    @Override
    public boolean trustsSilence() {
        return true;
    }

    @Override
    public Estimator estimator(SeriesProblem problem, Resources resources) {
        if (!(problem.state() instanceof Covariance state)) {
            throw new ProblemException(
                    Keys.METHOD,
                    "summed needs a Gaussian state or a mixture of them; for this state use propagation, monomial or exact");
        }
        return new SummedEstimator(
                this,
                new WickProblem(
                        splitting(problem, state, resources.deadline()),
                        state,
                        problem.observables(),
                        problem.span(),
                        problem.translations(),
                        problem.waves(),
                        problem.member().hamiltonian.modesPerSite() == 2),
                resources);
    }

    private static Splitting splitting(SeriesProblem problem, Covariance state, Deadline deadline) {
        Region region = problem.region();
        if (problem.isInert()) return new Splitting(region.plainFree(), List.of(), null);
        if (problem.sweep()) return forSweep(problem, state, deadline);
        boolean stationary = problem.member().source instanceof State.Equilibrium equilibrium
                && equilibrium.model().isEmpty();
        boolean meanField =
                problem.expansion() == Expansion.MEAN_FIELD || (problem.expansion() == Expansion.AUTO && stationary);
        return meanField ? Splitting.meanField(region, state) : Splitting.plain(region);
    }

    private static Splitting forSweep(SeriesProblem problem, Covariance state, Deadline deadline) {
        Member member = problem.member();
        if (member.model instanceof OperatorModel
                && Splitting.hasOneBodyPart(new Region(
                        member.at(problem.coupling(), deadline),
                        IntStream.range(0, member.model.modes()).toArray()))) {
            throw new ProblemException(
                    Keys.COUPLINGS,
                    "a sweep needs an interaction with no one-body part once it is normal-ordered; run each coupling on its own");
        }
        boolean hubbard = member.model instanceof LatticeModel lattice
                && lattice.modesPerSite() == 2
                && lattice.bondInteraction() == 0;
        return Splitting.couplingFree(
                problem.region(),
                hubbard && Quadratic.conserving(state.hermitian(deadline)).isPresent());
    }
}
