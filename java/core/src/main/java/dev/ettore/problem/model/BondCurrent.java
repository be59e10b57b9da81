package dev.ettore.problem.model;

import dev.ettore.formula.Expression;
import dev.ettore.formula.Operation;
import dev.ettore.problem.Drive;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.Observables;
import dev.ettore.problem.Operator;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.keys.Keys;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The current from one site to another, by the continuity equation {@code dn/dt = i[H, n]}. A product T of ladder operators in H that takes q particles
 * from the one to the other carries the current {@code −i q T}. Pairing makes particles at both ends, and carries none.
 */
public record BondCurrent(Description model, int from, int to, Observables.Spin spin) {
    /** @throws ProblemException if the model lacks a site or the spin */
    public BondCurrent {
        for (int site : new int[] {from, to}) {
            var _ = model.observables().modes(site, spin);
        }
    }

    /** A Hermitian operator, and the function of time that multiplies it. */
    public record Share(Expression strength, Operator operator) {}

    /** What the couplings on the bond carry, by the real and the imaginary parts of their strengths, and then what each drive does. */
    public List<Share> shares() {
        Map<Operator, Expression> strengths = new LinkedHashMap<>();
        for (Lattice.Link link : model.lattice().links(from)) {
            if (link.from() + link.to() - from != to) continue;
            for (CouplingTerm given : model.termsOn(link, model.interaction())) {
                CouplingTerm term = link.from() == from ? given : given.reversed();
                strengths.merge(term.ofRealPart(), term.real(), Operation.PLUS::of);
                strengths.merge(term.ofImaginaryPart(), term.imaginary(), Operation.PLUS::of);
            }
        }
        List<Share> shares = new ArrayList<>();
        strengths.forEach((operator, strength) -> shares.add(new Share(strength, carriedBy(operator))));
        for (Drive drive : model.written().drives())
            shares.add(new Share(drive.strength().expression(), carriedBy(drive.operator())));
        shares.removeIf(share -> share.operator.terms().isEmpty());
        return shares;
    }

    public Operator carriedBy(Operator hermitian) {
        List<Operator.Term> terms = new ArrayList<>();
        for (Operator.Term given : hermitian.terms()) {
            if (!touches(given, from) || !touches(given, to)) continue;
            for (Operator.Term term : inLadderOperators(given).terms()) {
                int moved = moved(term);
                if (moved != 0)
                    terms.add(new Operator.Term(moved * term.imaginary(), -moved * term.real(), term.factors()));
            }
        }
        return new Operator(terms);
    }

    private boolean touches(Operator.Term term, int site) {
        return (term.real() != 0 || term.imaginary() != 0)
                && term.factors().stream().anyMatch(factor -> factor.mode() / model.modesPerSite() == site);
    }

    private int moved(Operator.Term term) {
        Map<Integer, Integer> gains = gains(term, spin);
        if (crosses(gains) && gains.size() == 2 && gains.getOrDefault(from, 0) + gains.getOrDefault(to, 0) == 0)
            return gains.getOrDefault(to, 0);
        if (crosses(gains))
            throw refusal(
                    "changes the particles on other sites too, so the bond has no current of its own; write the one that you mean as operator text");
        if (gains.containsKey(from) != gains.containsKey(to) && crosses(gains(term, Observables.Spin.BOTH)))
            throw refusal("flips their spin, so only the current of both spins is defined; leave out spin");
        return 0;
    }

    private boolean crosses(Map<Integer, Integer> gains) {
        return gains.getOrDefault(from, 0) * gains.getOrDefault(to, 0) < 0;
    }

    private ProblemException refusal(String cause) {
        return new ProblemException(
                Keys.OBSERVABLES, "a term that moves particles between sites " + from + " and " + to + " " + cause);
    }

    /** By site, the particles of these spins that it adds, where that is not 0. */
    private Map<Integer, Integer> gains(Operator.Term term, Observables.Spin counted) {
        Map<Integer, Integer> gains = new HashMap<>();
        for (Operator.Symbol factor : term.factors()) {
            if (counted == Observables.Spin.BOTH || (counted == Observables.Spin.UP) == (factor.mode() % 2 == 0))
                gains.merge(
                        factor.mode() / model.modesPerSite(),
                        factor.kind() == Operator.Kind.CREATE ? 1 : -1,
                        Integer::sum);
        }
        gains.values().removeIf(gain -> gain == 0);
        return gains;
    }

    /** By {@code γ_2j = a† + a} and {@code γ_2j+1 = i(a† − a)}. */
    private static Operator inLadderOperators(Operator.Term term) {
        if (!term.isMajorana()) return new Operator(List.of(term));
        Operator product = new Operator(List.of(new Operator.Term(term.real(), term.imaginary(), List.of())));
        for (Operator.Symbol factor : term.factors()) {
            int odd = factor.index() % 2;
            product = product.times(new Operator(List.of(
                    new Operator.Term(1 - odd, odd, List.of(new Operator.Symbol(Operator.Kind.CREATE, factor.mode()))),
                    new Operator.Term(
                            1 - odd, -odd, List.of(new Operator.Symbol(Operator.Kind.ANNIHILATE, factor.mode()))))));
        }
        return product;
    }
}
