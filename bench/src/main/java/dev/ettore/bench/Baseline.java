package dev.ettore.bench;

import dev.ettore.contour.free.RowField;
import dev.ettore.method.summed.SummedSolver;
import dev.ettore.method.summed.diagram.DeterminantPath;
import dev.ettore.method.summed.diagram.DiagramPath;
import dev.ettore.method.summed.diagram.Diagrams;
import dev.ettore.method.summed.diagram.Insertion;
import dev.ettore.method.summed.diagram.Integrand;
import dev.ettore.method.summed.diagram.PfaffianPath;
import dev.ettore.method.summed.diagram.WickDiagrams;
import java.util.List;

/** What speed is measured against: independent samples of every order, with no fitted map and no quadrature. */
final class Baseline {
    static final SummedSolver SOLVER = new SummedSolver(
            List.of(sampled(new DeterminantPath()), sampled(new PfaffianPath())),
            RowField::new,
            IndependentPoints::new,
            List.of(),
            SummedSolver.Dress.NEVER);

    private Baseline() {}

    private static DiagramPath sampled(DiagramPath path) {
        return (problem, fields, resources) ->
                path.diagrams(problem, fields, resources).map(Sampled::new);
    }

    private record Sampled(Diagrams all) implements Diagrams {
        @Override
        public Insertion[] terms(int observable) {
            return all.terms(observable);
        }

        @Override
        public WickDiagrams general() {
            return all.general();
        }

        @Override
        public Integrand integrand(int observable, int order, boolean rough) {
            return all.integrand(observable, order, false);
        }

        @Override
        public double sampleCost(int observable, int order) {
            return all.sampleCost(observable, order);
        }
    }
}
