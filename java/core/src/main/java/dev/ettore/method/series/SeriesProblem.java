package dev.ettore.method.series;

import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.motion.Waves;
import dev.ettore.lattice.state.Covariance;
import dev.ettore.lattice.state.LocalState;
import dev.ettore.lattice.symmetry.Translations;
import dev.ettore.method.Member;
import dev.ettore.method.TwoTime;
import dev.ettore.method.sampling.Estimator;
import dev.ettore.method.sampling.TermKey;
import dev.ettore.problem.Expansion;
import java.util.List;
import java.util.Map;

/**
 * A member cut to its light cone: what an {@link Estimator} is built from.
 *
 * @param observables on the region's modes, and past them on the waves. One that is the image of another is left empty
 * @param correlations those whose connected parts may be asked for
 * @param twoTimes by observable, those that are functions of two times
 * @param coupling the λ of the region's terms
 * @param sweep whether each term must go as a power of λ, so that nothing of the interaction may move into H₀
 * @param isTuned see {@link TermKey#TUNED}
 */
public record SeriesProblem(
        Member member,
        Region region,
        LocalState state,
        List<List<Summand>> observables,
        List<Correlation> correlations,
        Map<Integer, TwoTime> twoTimes,
        Translations translations,
        Waves waves,
        Span span,
        double coupling,
        boolean sweep,
        Expansion expansion,
        boolean isTuned,
        WorkEstimate workEstimate) {
    /** A full or empty band has no move to make, so every order above 0 vanishes. */
    public boolean isInert() {
        return twoTimes.isEmpty()
                && state instanceof Covariance gaussian
                && gaussian.isFullOrEmpty()
                && region.conserves(_ -> 1);
    }
}
