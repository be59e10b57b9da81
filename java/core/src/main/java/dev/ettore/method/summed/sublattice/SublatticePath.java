package dev.ettore.method.summed.sublattice;

import dev.ettore.contour.free.FreeField;
import dev.ettore.method.summed.diagram.DeterminantPath;
import dev.ettore.method.summed.diagram.DiagramPath;
import dev.ettore.method.summed.diagram.Diagrams;
import dev.ettore.method.summed.diagram.TwinSpinDiagrams;
import dev.ettore.method.summed.diagram.WickProblem;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Resources;
import java.util.Optional;
import java.util.stream.IntStream;

/** The {@link dev.ettore.method.summed.diagram.TwinSpinPath}, with {@link SublatticeDiagrams} over it where the system is a quench from one sublattice. */
public record SublatticePath() implements DiagramPath {
    @Override
    public Optional<Diagrams> diagrams(WickProblem problem, FreeField.Source fields, Resources resources) {
        Backend backend = resources.backend();
        return DeterminantPath.of(problem, fields, resources).map(general -> {
            boolean gains = general.spinsShareLegs
                    && !general.shiftsVertices
                    && IntStream.range(0, general.observables()).anyMatch(o -> SublatticeIntegrand.takes(general, o));
            Diagrams others = TwinSpinDiagrams.over(general, problem);
            if (!gains) return others;
            return SublatticeField.of(general.sectors.getFirst().orbitals(), problem.span(), resources)
                    .<Diagrams>map(field -> new SublatticeDiagrams(others, field, backend))
                    .orElse(others);
        });
    }
}
