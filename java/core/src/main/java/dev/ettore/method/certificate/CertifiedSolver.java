package dev.ettore.method.certificate;

import dev.ettore.lattice.hamiltonian.Geometry;
import dev.ettore.method.Solver;
import dev.ettore.method.Task;
import dev.ettore.method.monomial.MonomialEstimator;
import dev.ettore.method.monomial.MonomialSolver;
import dev.ettore.method.sampling.Estimator;
import dev.ettore.method.series.Scheduler;
import dev.ettore.method.series.SeriesContext;
import dev.ettore.method.series.SeriesProblem;
import dev.ettore.method.series.SeriesSolver;
import dev.ettore.numeric.Resources;
import dev.ettore.problem.Problem;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.model.Description;
import dev.ettore.result.Estimate;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** A certified run: the paper's walk on the whole lattice, sampled until a proved half-width meets the target. */
public record CertifiedSolver() implements SeriesSolver {
    private static final MonomialSolver WALK = new MonomialSolver(false);

    @Override
    public void check(Problem problem, Settings settings) {
        requireProvable(problem);
    }

    /** The theorems are about one time, a constant Hamiltonian and a whole lattice. */
    public static void requireProvable(Problem problem) {
        Solver.requireOneTime(problem, Keys.MODEL, "certificates");
        Solver.requireOperators(problem, "certificates");
        if (Description.of(problem.model()).isInfinite())
            throw new ProblemException(Keys.SIZE, "certificates cannot take an infinite lattice");
    }

    @Override
    public Set<String> settingsUsed(Settings settings) {
        return WALK.settingsUsed(settings);
    }

    @Override
    public Estimator estimator(SeriesProblem problem, Resources resources) {
        return WALK.estimator(problem, resources);
    }

    @Override
    public boolean cutsLightCone() {
        return false;
    }

    @Override
    public List<Estimate> sum(Task task, Scheduler scheduler) {
        SeriesContext context = scheduler.context;
        Certifier certifier = new Certifier(
                context.system().cone().region(), new Geometry(task.member().model), task.backend(), task.deadline());
        List<BernsteinPlan> plans = new ArrayList<>();
        for (double time : task.settings().times()) {
            for (int o = 0; o < context.observables().size(); o++)
                plans.add(certifier.plan(context, (MonomialEstimator) context.estimator(), o, time));
        }
        scheduler.run(plans);
        return plans.stream().map(BernsteinPlan::estimate).toList();
    }
}
