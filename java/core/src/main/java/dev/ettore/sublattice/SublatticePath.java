package dev.ettore.sublattice;

import dev.ettore.diagram.DeterminantPath;
import dev.ettore.diagram.DiagramPath;
import dev.ettore.diagram.Diagrams;
import dev.ettore.diagram.TwinSpinDiagrams;
import dev.ettore.diagram.WickProblem;
import dev.ettore.free.FreeField;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Resources;
import java.util.Optional;
import java.util.stream.IntStream;

/** The {@link dev.ettore.diagram.TwinSpinPath}, with {@link SublatticeDiagrams} over it where the system is a quench from one sublattice. */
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
