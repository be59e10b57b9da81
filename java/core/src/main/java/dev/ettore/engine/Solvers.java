package dev.ettore.engine;

import dev.ettore.method.Solver;
import dev.ettore.method.bloch.BlochSolver;
import dev.ettore.method.certificate.CertifiedSolver;
import dev.ettore.method.exact.ExactSolver;
import dev.ettore.method.kinetic.KineticSolver;
import dev.ettore.method.monomial.MonomialSolver;
import dev.ettore.method.propagation.PropagationSolver;
import dev.ettore.method.series.SeriesSolver;
import dev.ettore.method.summed.SummedSolver;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;

/** The one place that turns settings into a method. */
public final class Solvers {
    private Solvers() {}

    public static Solver of(Settings settings) {
        Solver named =
                switch (settings.method()) {
                    case SUMMED -> SummedSolver.STANDARD;
                    case MONOMIAL -> MonomialSolver.of(settings);
                    case EXACT -> new ExactSolver();
                    case PROPAGATION -> new PropagationSolver();
                    case KINETIC -> KineticSolver.STANDARD;
                };
        return settings.certified() && named instanceof SeriesSolver ? new CertifiedSolver() : named;
    }

    /** The same, or one that gives that method's results more cheaply for this problem. */
    static Solver of(Problem problem, Settings settings) {
        Solver named = of(settings);
        return named instanceof SummedSolver && BlochSolver.takes(problem, settings) ? new BlochSolver() : named;
    }

    /** Whether the method draws samples, which can be saved and shared out. */
    public static boolean isSampled(Settings settings) {
        return of(settings) instanceof SeriesSolver;
    }
}
