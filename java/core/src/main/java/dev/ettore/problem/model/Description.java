package dev.ettore.problem.model;

import dev.ettore.formula.Expression;
import dev.ettore.formula.Operation;
import dev.ettore.problem.Drive;
import dev.ettore.problem.DrivenModel;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.LatticeModel.Parameter;
import dev.ettore.problem.Model;
import dev.ettore.problem.Observables;
import dev.ettore.problem.Operator;
import dev.ettore.problem.OperatorModel;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.problem.keys.Keys;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;

/**
 * A model as the library sees it, whichever public class it came as: sites with positions, and couplings with their strengths.
 *
 * <pre>
 * H(t) = Σ_couplings Σ_{sites or bonds} strength(site, t) × operator + free + λ envelope(t) × interacting + Σ_drives strength(t) × operator
 * </pre>
 *
 * <p>A lattice model has the first sum and the last. A model of operators has all but the first, and its sites are its modes in a row.
 */
public final class Description {
    /** The terms that are written out, and that no lattice repeats. */
    public record Written(Operator free, Operator interacting, Expression envelope, List<Drive> drives) {}

    private final Model model;
    private final LatticeModel sites;
    private final Written written;

    /** Those whose strength is not 0. λ is left in, since a sweep may change it. */
    private final List<Coupling> couplings;

    private Description(Model model, LatticeModel sites, Written written) {
        this.model = model;
        this.sites = sites;
        this.written = written;
        couplings = Couplings.of(sites.modesPerSite()).stream()
                .filter(coupling ->
                        hasLattice() && (coupling.parameter() == Parameter.INTERACTION || !isZero(coupling)))
                .toList();
    }

    /** The one place that tells the kinds of model apart. */
    public static Description of(Model model) {
        return switch (model) {
            case LatticeModel lattice ->
                new Description(
                        model,
                        lattice,
                        new Written(Operator.ZERO, Operator.ZERO, Expression.Constant.ONE, model.drives()));
            case OperatorModel operators -> ofOperators(model, operators, Expression.Constant.ONE);
            case DrivenModel driven ->
                ofOperators(model, driven.base(), driven.envelope().expression());
        };
    }

    private static Description ofOperators(Model model, OperatorModel base, Expression envelope) {
        return new Description(
                model,
                Model.tV(Lattice.square(model.modes()), 0),
                new Written(base.free(), base.interacting(), envelope, model.drives()));
    }

    /** What it describes. */
    public Model source() {
        return model;
    }

    /** The same strengths on a lattice of another size. */
    public Description withSize(List<Integer> lengths) {
        return of(sites.withSize(lengths));
    }

    /** Whether its positions are real ones, so that momenta and symmetries have a meaning. */
    public boolean hasLattice() {
        return model instanceof LatticeModel;
    }

    public Lattice lattice() {
        return sites.lattice();
    }

    /** This model, or a refusal that says who needs a lattice. */
    public Description requireLattice(String key, String who) {
        if (hasLattice()) return this;
        throw new ProblemException(key, who + " needs a lattice model");
    }

    public boolean isDriven() {
        return model.isDriven();
    }

    public boolean isInfinite() {
        return lattice().infinite().contains(true);
    }

    public int modesPerSite() {
        return sites.modesPerSite();
    }

    public int modesPerCell() {
        return modesPerSite() * lattice().sitesPerCell();
    }

    public int modes() {
        return model.modes();
    }

    /** λ. */
    public double interaction() {
        return model.interaction();
    }

    /** The λ that a run is built for: its own, or the largest of a sweep. */
    public double strongestCoupling(Settings settings) {
        return settings.couplings().stream()
                .max(Comparator.comparingDouble(Math::abs))
                .orElse(interaction());
    }

    /** The strength of the random potential. */
    public double disorder() {
        return sites.disorder();
    }

    public Observables observables() {
        return sites.observables();
    }

    public Written written() {
        return written;
    }

    public Peierls peierls() {
        return new Peierls(
                sites.formula(Parameter.PHASE).expression(),
                sites.formula(Parameter.FLUX).expression());
    }

    /** J at time 0, as the scale of energies. */
    public double hopping() {
        return sites.formula(Parameter.HOPPING).expression().at(0);
    }

    /** The couplings whose strength is not 0. */
    public Stream<Coupling> couplings() {
        return couplings.stream().filter(coupling -> !isZero(coupling));
    }

    public Expression strength(Coupling coupling) {
        return sites.formula(coupling.parameter()).expression();
    }

    private boolean isZero(Coupling coupling) {
        return strength(coupling).equals(Expression.Constant.ZERO);
    }

    /** Whether all of H is one-body terms that the lattice repeats, and that keep the number of particles. */
    public boolean isTightBinding() {
        return hasLattice()
                && written.drives.isEmpty()
                && disorder() == 0
                && couplings().noneMatch(coupling -> coupling.interacts() || coupling.pairs());
    }

    /** Every function that H depends on. */
    public Stream<Expression> strengths() {
        return Stream.of(
                        couplings().map(this::strength),
                        Stream.of(peierls().phase(), peierls().flux(), written.envelope),
                        written.drives.stream().map(drive -> drive.strength().expression()))
                .flatMap(some -> some);
    }

    /** Whether some coupling changes the number of particles at time 0. */
    public boolean pairsAtTimeZero() {
        return couplings()
                .anyMatch(coupling ->
                        coupling.pairs() && !strength(coupling).frozenAt(0).equals(Expression.Constant.ZERO));
    }

    /** The terms on one site, with the disorder of one realization, and with this λ in place of the model's own. */
    public List<CouplingTerm> termsOn(int site, int realization, double lambda) {
        List<CouplingTerm> terms = new ArrayList<>();
        for (Coupling coupling : Couplings.of(modesPerSite())) {
            if (!(coupling instanceof Coupling.Local local) || coupling.bonds().isPresent()) continue;
            Expression strength = sites.onSite(swept(coupling, lambda), site);
            if (coupling.parameter() == Parameter.POTENTIAL)
                strength = Operation.PLUS.of(strength, new Expression.Constant(sites.disorder(site, realization)));
            if (!strength.equals(Expression.Constant.ZERO)) terms.add(term(local, strength, site, site));
        }
        return terms;
    }

    /** The terms on one bond. */
    public List<CouplingTerm> termsOn(Lattice.Link link, double lambda) {
        return couplings.stream()
                .filter(coupling ->
                        coupling.bonds().equals(Optional.of(link.bond().role())))
                .map(coupling -> switch (coupling) {
                    case Coupling.Local local -> term(local, swept(local, lambda), link.from(), link.to());
                    case Coupling.Hopping hopping -> term(hopping, link);
                })
                .toList();
    }

    /** A Hermitian operator is twice its half. */
    private CouplingTerm term(Coupling.Local coupling, Expression strength, int first, int second) {
        return new CouplingTerm(
                coupling.key(),
                coupling.interacts(),
                strength,
                Expression.Constant.ZERO,
                placed(coupling.operator().times(0.5), first, second));
    }

    private CouplingTerm term(Coupling.Hopping coupling, Lattice.Link link) {
        List<Expression> t = amplitude(coupling, link);
        return new CouplingTerm(
                peierls().phase().dependsOnTime() ? Keys.PHASE : coupling.key(),
                false,
                t.getFirst(),
                t.getLast(),
                placed(coupling.operator().apply(link.bond()), link.from(), link.to()));
    }

    /** The real and the imaginary part of a hop's t, as functions of time. */
    public List<Expression> amplitude(Coupling.Hopping coupling, Lattice.Link link) {
        return peierls().amplitude(Operation.scaled(coupling.sign(), strength(coupling)), lattice(), link);
    }

    /** A sweep sets the interaction, and keeps the other interactions in proportion to it. */
    private Expression swept(Coupling coupling, double lambda) {
        Expression strength = strength(coupling);
        Expression times = Operation.TIMES.of(new Expression.Constant(lambda), strength);
        if (coupling.parameter() == Parameter.INTERACTION)
            return strength instanceof Expression.Constant ? new Expression.Constant(lambda) : times;
        if (lambda == interaction() || !coupling.interacts() || isZero(coupling)) return strength;
        if (interaction() == 0)
            throw new ProblemException(
                    Keys.COUPLINGS,
                    "a sweep keeps " + Keys.bare(coupling.key()) + " / interaction fixed, so interaction cannot be 0");
        return Operation.DIVIDE.of(times, new Expression.Constant(interaction()));
    }

    private Operator placed(Operator local, int first, int second) {
        int spins = modesPerSite();
        return renumbered(local, mode -> spins * (mode < spins ? first : second) + mode % spins);
    }

    /** An operator with each mode replaced. */
    public static Operator renumbered(Operator operator, IntUnaryOperator modes) {
        List<Operator.Term> terms = new ArrayList<>();
        for (Operator.Term term : operator.terms()) {
            List<Operator.Symbol> factors = new ArrayList<>();
            for (Operator.Symbol factor : term.factors()) {
                int mode = modes.applyAsInt(factor.mode());
                factors.add(
                        new Operator.Symbol(factor.kind(), term.isMajorana() ? 2 * mode + factor.index() % 2 : mode));
            }
            terms.add(new Operator.Term(term.real(), term.imaginary(), factors));
        }
        return new Operator(terms);
    }
}
