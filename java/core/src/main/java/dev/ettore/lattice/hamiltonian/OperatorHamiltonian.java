package dev.ettore.lattice.hamiltonian;

import dev.ettore.formula.Expression;
import dev.ettore.formula.Operation;
import dev.ettore.lattice.majorana.Polynomial;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Drive;
import dev.ettore.problem.Operator;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.model.Description;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The terms of a model that are written out as operators. */
record OperatorHamiltonian(int sites, int modesPerSite, Terms whole, Map<Integer, Terms> bySite)
        implements Hamiltonian {
    static Hamiltonian of(Description model, double coupling, Deadline deadline) {
        Description.Written written = model.written();
        List<Summand> free = checked(written.free(), model.modes(), Keys.FREE, deadline);
        for (Summand term : free) {
            if (term.monomial().degree() > 2)
                throw new ProblemException(
                        Keys.FREE, "the term on " + modesOf(term) + " is not quadratic; move it to interacting");
        }
        List<Summand> interacting = checked(written.interacting(), model.modes(), Keys.INTERACTING, deadline);
        TermSum sum = drives(model, coupling, deadline);
        sum.addFree(Keys.FREE, Expression.Constant.ONE, free);
        sum.addInteraction(
                Keys.INTERACTION,
                Operation.TIMES.of(new Expression.Constant(coupling), written.envelope()),
                interacting);
        Terms whole = sum.terms();
        int perSite = model.modesPerSite();
        return new OperatorHamiltonian(model.modes() / perSite, perSite, whole, bySite(whole, perSite));
    }

    /** Terms that are written with four factors belong to the interaction, with their one-body parts. */
    private static TermSum drives(Description model, double coupling, Deadline deadline) {
        TermSum sum = new TermSum(() -> "");
        for (Drive drive : model.written().drives()) {
            if (Summand.degree(checked(drive.operator(), model.modes(), Keys.DRIVES, deadline)) > 4)
                throw new ProblemException(Keys.DRIVES, "the operator of a drive must be of degree 2 or 4");
            Function<Boolean, List<Summand>> part = quartic -> Majoranas.of(
                            new Operator(drive.operator().terms().stream()
                                    .filter(term -> quartic == (term.factors().size() > 2))
                                    .toList()),
                            model.modes(),
                            Keys.DRIVES,
                            deadline)
                    .realPart();
            List<Summand> interacting = part.apply(true);
            if (coupling != model.interaction() && !interacting.isEmpty())
                throw new ProblemException(
                        Keys.COUPLINGS, "a sweep cannot go with a drive of degree 4; run each coupling on its own");
            sum.addFree(Keys.DRIVES, drive.strength().expression(), part.apply(false));
            sum.addInteraction(Keys.DRIVES, drive.strength().expression(), interacting);
        }
        return sum;
    }

    private static Map<Integer, Terms> bySite(Terms terms, int perSite) {
        Map<Integer, Terms> bySite = new HashMap<>();
        IntFunction<Terms> on = site -> bySite.computeIfAbsent(
                site, _ -> new Terms(new ArrayList<>(), new ArrayList<>(), new LinkedHashMap<>()));
        for (Summand term : terms.free())
            sitesOf(term, perSite).mapToObj(on).forEach(own -> own.free().add(term));
        for (Summand term : terms.interaction())
            sitesOf(term, perSite).mapToObj(on).forEach(own -> own.interaction().add(term));
        terms.driven()
                .forEach((signal, driven) -> bySite(driven, perSite)
                        .forEach((site, part) -> on.apply(site).driven().put(signal, part)));
        return bySite;
    }

    private static IntStream sitesOf(Summand term, int perSite) {
        return term.monomial().modes().map(mode -> mode / perSite).distinct();
    }

    private static List<Summand> checked(Operator operator, int modes, String place, Deadline deadline) {
        Polynomial polynomial = Majoranas.of(operator, modes, place, deadline);
        List<Summand> hermitian = polynomial.realPart();
        for (Summand term : hermitian) {
            if (term.monomial().degree() % 2 == 1) {
                throw new ProblemException(
                        place,
                        "the term on " + modesOf(term) + " is odd, and a Hamiltonian must conserve fermion parity");
            }
        }
        Majoranas.nonHermitianTerm(polynomial).ifPresent(term -> {
            throw new ProblemException(
                    place, "it is not Hermitian: the term on " + modesOf(term) + " lacks its conjugate");
        });
        return hermitian;
    }

    private static String modesOf(Summand term) {
        return "modes " + term.monomial().modes().boxed().toList();
    }

    @Override
    public Terms around(int site) {
        return bySite.getOrDefault(site, Terms.NONE);
    }
}
