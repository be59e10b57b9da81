package dev.ettore.diagram;

import dev.ettore.numeric.Backend;
import dev.ettore.pool.Deadline;
import java.util.Optional;

/** A way to evaluate the diagrams, for the systems that have some form. */
public interface DiagramPath {
    /** Nothing, if the system does not have that form. */
    Optional<Diagrams> diagrams(WickProblem problem, Backend backend, Deadline deadline);
}
