package dev.ettore.hamiltonian;

import dev.ettore.keys.Keys;
import dev.ettore.majorana.Polynomial;
import dev.ettore.majorana.Summand;
import dev.ettore.pool.Deadline;
import dev.ettore.problem.Operator;
import dev.ettore.problem.OperatorModel;
import dev.ettore.problem.ProblemException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A Hamiltonian given as operator text. Each mode is a site. */
final class OperatorHamiltonian implements Hamiltonian {
    private static final Terms NONE = new Terms(List.of(), List.of());

    private final int modes;
    private final Terms terms;
    private final Map<Integer, Terms> byMode = new HashMap<>();

    OperatorHamiltonian(OperatorModel model, double coupling, Deadline deadline) {
        modes = model.modes();
        List<Summand> free = checked(model.free(), Keys.FREE, deadline);
        for (Summand term : free) {
            if (term.monomial().degree() > 2) {
                throw new ProblemException(
                        Keys.FREE, "the term on " + modesOf(term) + " is not quadratic; move it to interacting");
            }
        }
        List<Summand> interacting = checked(model.interacting(), Keys.INTERACTING, deadline);
        terms = new Terms(
                free,
                coupling == 0
                        ? List.of()
                        : interacting.stream().map(term -> term.times(coupling)).toList());
        for (Summand term : terms.free())
            term.monomial().modes().forEach(mode -> listsOf(mode).free().add(term));
        for (Summand term : terms.interaction())
            term.monomial().modes().forEach(mode -> listsOf(mode).interaction().add(term));
    }

    private Terms listsOf(int mode) {
        return byMode.computeIfAbsent(mode, _ -> new Terms(new ArrayList<>(), new ArrayList<>()));
    }

    private List<Summand> checked(Operator operator, String place, Deadline deadline) {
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
    public int sites() {
        return modes;
    }

    @Override
    public int modesPerSite() {
        return 1;
    }

    @Override
    public Terms around(int site) {
        return byMode.getOrDefault(site, NONE);
    }

    @Override
    public List<Summand> whole() {
        return terms.all();
    }
}
