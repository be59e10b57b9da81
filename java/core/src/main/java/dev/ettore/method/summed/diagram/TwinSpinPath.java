package dev.ettore.method.summed.diagram;

import dev.ettore.contour.free.FreeField;
import dev.ettore.numeric.Resources;
import java.util.Optional;

/** The determinant path, with {@link TwinSpinDiagrams} over it where they apply. */
public record TwinSpinPath() implements DiagramPath {
    @Override
    public Optional<Diagrams> diagrams(WickProblem problem, FreeField.Source fields, Resources resources) {
        return DeterminantPath.of(problem, fields, resources).map(general -> TwinSpinDiagrams.over(general, problem));
    }
}
