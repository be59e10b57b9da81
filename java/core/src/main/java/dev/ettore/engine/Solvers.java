package dev.ettore.engine;

import dev.ettore.bloch.BlochSolver;
import dev.ettore.certificate.CertifiedSolver;
import dev.ettore.exact.ExactSolver;
import dev.ettore.kinetic.KineticSolver;
import dev.ettore.method.Solver;
import dev.ettore.monomial.MonomialSolver;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;
import dev.ettore.propagation.PropagationSolver;
import dev.ettore.series.SeriesSolver;
import dev.ettore.summed.SummedSolver;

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
