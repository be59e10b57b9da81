package dev.ettore.engine;

import dev.ettore.method.Solver;
import dev.ettore.method.certificate.CertifiedSolver;
import dev.ettore.method.exact.ExactSolver;
import dev.ettore.method.kinetic.KineticSolver;
import dev.ettore.method.monomial.MonomialSolver;
import dev.ettore.method.propagation.PropagationSolver;
import dev.ettore.method.summed.SummedSolver;
import dev.ettore.method.tightbinding.BlochSolver;
import dev.ettore.problem.Method;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;

/** The one place that turns settings into a method. */
public final class Solvers {
    private Solvers() {}

    public static Solver of(Settings settings) {
        return switch (settings.method()) {
            case SUMMED -> settings.certified() ? new CertifiedSolver() : SummedSolver.STANDARD;
            case MONOMIAL -> settings.certified() ? new CertifiedSolver() : MonomialSolver.of(settings);
            case EXACT -> new ExactSolver();
            case PROPAGATION -> new PropagationSolver();
            case KINETIC -> KineticSolver.STANDARD;
        };
    }

    /** The same, or one that gives that method's results more cheaply for this problem. */
    static Solver of(Problem problem, Settings settings) {
        boolean isSummed = settings.method() == Method.SUMMED && !settings.certified();
        return isSummed && BlochSolver.takes(problem, settings) ? new BlochSolver() : of(settings);
    }
}
