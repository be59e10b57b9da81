package dev.ettore.method.kinetic.system;

import dev.ettore.lattice.hamiltonian.Hamiltonian;
import dev.ettore.lattice.hamiltonian.Majoranas;
import dev.ettore.lattice.hamiltonian.Terms;
import dev.ettore.lattice.majorana.Monomial;
import dev.ettore.lattice.majorana.Polynomial;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.state.Covariance;
import dev.ettore.lattice.state.Equilibria;
import dev.ettore.lattice.state.LocalState;
import dev.ettore.method.Member;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Observable;
import dev.ettore.problem.Operator;
import dev.ettore.problem.Problem;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.keys.Reasons;
import dev.ettore.problem.model.Description;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;

/** What the method can take. It refuses the rest by name. */
public final class Scope {
    private static final String WHO = "the method kinetic ";

    /** Of a larger model, this many sites are looked at before the run. */
    private static final int SITES_CHECKED = 256;

    private Scope() {}

    public static void check(Problem problem, Settings settings) {
        Description model = Description.of(problem.model());
        double coupling = model.strongestCoupling(settings);
        Hamiltonian hamiltonian =
                Hamiltonian.of(model, 0, coupling == 0 ? model.interaction() : coupling, Deadline.none());
        for (int site = 0; site < Math.min(SITES_CHECKED, hamiltonian.sites()); site++)
            requireDensityModel(hamiltonian.around(site));
        for (State.Component component : Member.components(problem.state())) {
            if (component.state() instanceof State.Clusters || component.state() instanceof State.Custom)
                throw notGaussian();
            if (Equilibria.of(component.state())
                    .filter(given -> given.source(model).pairsAtTimeZero())
                    .isPresent()) throw pairedState();
        }
        problem.observables()
                .forEach((name, observable) -> check(Keys.observable(name), observable, hamiltonian, settings));
    }

    static void requireDensityModel(Terms around) {
        for (Terms part : Stream.concat(Stream.of(around), around.driven().values().stream())
                .toList()) {
            List<Summand> terms = part.all();
            if (terms.stream().map(Summand::monomial).anyMatch(term -> term.degree() > 2 && !isPair(term)))
                throw new ProblemException(
                        Keys.METHOD,
                        WHO + "takes only interactions that are products of two densities" + Reasons.OTHER_METHOD);
            if (!Majoranas.conserves(terms, _ -> 1))
                throw new ProblemException(
                        Keys.METHOD,
                        WHO + "cannot take pairing, since it needs the number of particles to be conserved"
                                + Reasons.OTHER_METHOD);
        }
    }

    private static boolean isPair(Monomial term) {
        return term.degree() == 4 && term.isDiagonal();
    }

    public static Covariance gaussian(LocalState state) {
        if (state instanceof Covariance covariance) return covariance;
        throw notGaussian();
    }

    private static ProblemException notGaussian() {
        return new ProblemException(Keys.STATE_KIND, WHO + "needs a Gaussian state" + Reasons.OTHER_METHOD);
    }

    static ProblemException pairedState() {
        return new ProblemException(Keys.STATE_KIND, WHO + "cannot take a state with pairing" + Reasons.OTHER_METHOD);
    }

    private static void check(String key, Observable observable, Hamiltonian hamiltonian, Settings settings) {
        switch (observable) {
            case Operator operator -> requireKnown(key, operator, hamiltonian);
            case Observable.Connected pair ->
                Stream.of(pair.first(), pair.second(), pair.first().times(pair.second()))
                        .forEach(part -> requireKnown(key, part, hamiltonian));
            case Observable.StructureFactor _ -> throw unknown(key);
            case Observable.TwoTime function -> {
                if (Stream.of(function.left(), function.right())
                        .flatMap(factor -> factor.terms().stream())
                        .anyMatch(term -> term.factors().size() != 1))
                    throw new ProblemException(
                            key,
                            WHO + "takes a function of two times only if left and right each add or remove one particle"
                                    + Reasons.OTHER_METHOD);
                requireOneSide(key, settings, _ -> function.rightTime());
            }
            case Observable.Green function -> requireOneSide(key, settings, _ -> function.rightTime());
            case Observable.Spectrum spectrum -> requireOneSide(key, settings, time -> time + spectrum.window());
            case Observable.Energy _,
                    Observable.Momentum _,
                    Observable.MeanDensity _,
                    Observable.Imbalance _,
                    Observable.Current _ -> {}
        }
    }

    private static void requireOneSide(String key, Settings settings, DoubleUnaryOperator other) {
        if (settings.times().stream().anyMatch(time -> time * other.applyAsDouble(time) < 0))
            throw new ProblemException(key, WHO + "needs both times on the same side of 0" + Reasons.OTHER_METHOD);
    }

    private static void requireKnown(String key, Operator operator, Hamiltonian hamiltonian) {
        if (operator.terms().stream().allMatch(term -> term.factors().size() <= 2)) return;
        Polynomial polynomial = Majoranas.of(operator, hamiltonian.modes(), key, Deadline.none());
        for (List<Summand> part : List.of(polynomial.realPart(), polynomial.imaginaryPart()))
            for (Summand term : Summand.evolving(part))
                if (term.monomial().degree() > 2 && !isInInteraction(term.monomial(), hamiltonian)) throw unknown(key);
    }

    /** A site's two spins count even where they do not interact. */
    private static boolean isInInteraction(Monomial term, Hamiltonian hamiltonian) {
        if (!isPair(term)) return false;
        int site = term.index(0) / 2 / hamiltonian.modesPerSite();
        return site == term.index(3) / 2 / hamiltonian.modesPerSite()
                || hamiltonian
                        .around(site)
                        .lists()
                        .flatMap(List::stream)
                        .anyMatch(own -> own.monomial().equals(term));
    }

    private static ProblemException unknown(String key) {
        return new ProblemException(
                key,
                WHO + "gives only one-body observables, and the products of densities that stand in the interaction"
                        + Reasons.OTHER_METHOD);
    }
}
