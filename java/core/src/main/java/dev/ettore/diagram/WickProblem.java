package dev.ettore.diagram;

import dev.ettore.free.Span;
import dev.ettore.majorana.Summand;
import dev.ettore.state.Covariance;
import java.util.List;

/** What a {@link DiagramPath} is given: the expansion, the Gaussian state and the observables, on the modes of one region. */
public record WickProblem(Splitting splitting, Covariance state, List<List<Summand>> observables, Span span) {
    /** The observables without the terms that no order above 0 can change. */
    public List<List<Summand>> evolving() {
        return observables.stream().map(Summand::evolving).toList();
    }
}
