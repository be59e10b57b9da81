package dev.ettore.method.summed.diagram;

import dev.ettore.contour.free.FreeField;
import dev.ettore.numeric.Resources;
import java.util.Optional;

/** A way to evaluate the diagrams, for the systems that have some form. */
public interface DiagramPath {
    /** Nothing, if the system does not have that form. */
    Optional<Diagrams> diagrams(WickProblem problem, FreeField.Source fields, Resources resources);
}
