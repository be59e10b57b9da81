package dev.ettore.method.summed;

import dev.ettore.contour.free.TimeAverage;
import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.hamiltonian.Quadratic;
import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.state.Covariance;
import dev.ettore.lattice.state.Equilibria;
import dev.ettore.lattice.symmetry.Translations;
import dev.ettore.method.Member;
import dev.ettore.method.series.SeriesProblem;
import dev.ettore.method.summed.diagram.Reference;
import dev.ettore.method.summed.diagram.Splitting;
import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.Resources;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Expansion;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.model.Coupling;
import dev.ettore.problem.model.Description;
import java.util.List;
import java.util.stream.IntStream;

/** Picks the point that the series is expanded around. */
final class Splittings {
    /**
     * The root mean square of a vertex's contractions with itself, in the time average, from which moving them into H₀
     * pays. A field that tells the spins apart must be stronger, since it doubles the tables and lifts symmetries. Both are chosen, and set only the speed.
     */
    private static final double WORTH_MOVING = 0.2;

    private static final double WORTH_PARTING_SPINS = 0.45;

    private Splittings() {}

    /** For the problem's own region, or for one that stands in for it. */
    static Splitting of(
            SeriesProblem problem, Region region, Covariance state, Translations translations, Resources resources) {
        Span span = problem.span();
        if (problem.isInert()) return new Splitting(region.plainFree(span), List.of(), null, null);
        if (problem.sweep()) return forSweep(problem, region, state, resources.deadline());
        boolean stationary = Equilibria.of(problem.member().source)
                .filter(given -> given.state().model().isEmpty())
                .isPresent();
        boolean auto = problem.expansion() == Expansion.AUTO;
        if (problem.expansion() == Expansion.MEAN_FIELD || (auto && stationary))
            return Splitting.meanField(region, span, state::get);
        Splitting plain = Splitting.plain(region, span);
        Hermitian mean = plain.free().mean();
        if (!auto || !problem.isTuned() || plain.vertices().isEmpty() || mean.radius() * span.reach() == 0)
            return plain;
        // Pairing moves the density itself, which no one value then stands for.
        if (plain.free().map(Quadratic::conserving).isEmpty()) return plain;
        Hermitian initial = state.hermitian(resources.deadline());
        // Then half of the orders vanish as it is, and the contractions are functions of one time.
        if (TimeAverage.alternates(mean, initial)) return plain;
        Reference average = rounded(new TimeAverage(mean, initial, translations, span.furthest(), resources)::get);
        if (problem.member().hamiltonian.modesPerSite() == 2) {
            Reference whole = average;
            Reference spinOdd = (a, b) -> (whole.get(a, b) - whole.get(a ^ 2, b ^ 2)) / 2;
            if (size(spinOdd, plain.vertices()) < WORTH_PARTING_SPINS)
                average = (a, b) -> ((a ^ b) & 2) == 0 ? (whole.get(a, b) + whole.get(a ^ 2, b ^ 2)) / 2 : 0;
        }
        return size(average, plain.vertices()) < WORTH_MOVING ? plain : Splitting.meanField(region, span, average);
    }

    /** Entries that a symmetry makes equal or zero then are so exactly, on every machine. */
    private static Reference rounded(Reference rough) {
        // Not a power of two, or simple fractions would lie on the edge between two values.
        double steps = 1021;
        return (a, b) -> a == b
                ? 0
                : Math.signum(b - a)
                        * Math.rint(steps * rough.get(Math.min(a, b), Math.max(a, b)) * (1 + 1e-5))
                        / steps;
    }

    private static double size(Reference reference, List<Summand> vertices) {
        double squares = 0;
        double weights = 0;
        for (Summand vertex : vertices) {
            int[] legs = vertex.monomial().indices();
            double weight = Math.abs(vertex.coefficient());
            weights += 2 * weight;
            for (int i = 0; i < legs.length; i++)
                for (int j = 0; j < i; j++) squares += weight * Math.pow(reference.get(legs[j], legs[i]), 2);
        }
        return Math.sqrt(squares / weights);
    }

    private static Splitting forSweep(SeriesProblem problem, Region region, Covariance state, Deadline deadline) {
        Member member = problem.member();
        if (!member.model.hasLattice()
                && Splitting.hasOneBodyPart(new Region(
                        member.at(problem.coupling(), deadline),
                        IntStream.range(0, member.model.modes()).toArray()))) {
            throw new ProblemException(
                    Keys.COUPLINGS,
                    "a sweep needs an interaction with no one-body part once it is normal-ordered; run each coupling on its own");
        }
        Description model = member.model;
        boolean hubbard = model.modesPerSite() == 2
                && model.couplings()
                        .filter(Coupling::interacts)
                        .allMatch(coupling -> coupling.bonds().isEmpty()
                                && !model.strength(coupling).dependsOnSite())
                && region.conserves(_ -> 1)
                && problem.twoTimes().isEmpty();
        return Splitting.couplingFree(
                region,
                problem.span(),
                hubbard && Quadratic.conserving(state.hermitian(deadline)).isPresent());
    }
}
