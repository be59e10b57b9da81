package dev.ettore.method.summed.diagram;

import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.motion.Waves;
import dev.ettore.lattice.state.Covariance;
import dev.ettore.lattice.symmetry.Translations;
import java.util.List;
import java.util.Map;

/** What a {@link DiagramPath} is given: the expansion, the Gaussian state and the observables, on the modes of one region.
 *
 * @param hasSpin whether the modes alternate in spin, so that the waves and the translations can be split by it
 * @param symmetries permutations of the modes that keep the system; they are looked for only where there are waves
 * @param times about how many times are sampled
 */
public record WickProblem(
        Splitting splitting,
        Covariance state,
        List<List<Summand>> observables,
        Map<Integer, TwoTimeForm> twoTimes,
        Span span,
        Translations translations,
        Waves waves,
        boolean hasSpin,
        List<int[]> symmetries,
        int times) {
    /** The same expansion on other sites, with no waves and no two-time functions. */
    public WickProblem on(Splitting other, Covariance itsState, List<List<Summand>> terms, Translations cells) {
        return new WickProblem(other, itsState, terms, Map.of(), span, cells, Waves.NONE, hasSpin, List.of(), times);
    }

    /** The observables without the terms that no order above 0 can change. */
    public List<List<Summand>> evolving() {
        return observables.stream().map(Summand::evolving).toList();
    }

    /** Whether some vertex starts with no contraction in a pair of its legs. */
    boolean hasZeroPivots() {
        Reference reference = splitting.reference();
        for (Summand vertex : splitting.vertices()) {
            int[] legs = vertex.monomial().indices();
            for (int i = 0; i < legs.length; i += 2) {
                double shift = reference == null ? 0 : reference.get(legs[i], legs[i + 1]);
                if (Math.abs(state.get(legs[i], legs[i + 1]) - shift) <= WickSum.ZERO_PIVOT) return true;
            }
        }
        return false;
    }
}
