package dev.ettore.method;

import dev.ettore.lattice.cone.LightCone;
import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.drive.Timeline;
import dev.ettore.lattice.hamiltonian.FreeHamiltonian;
import dev.ettore.lattice.hamiltonian.Hamiltonian;
import dev.ettore.lattice.hamiltonian.Majoranas;
import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.majorana.Polynomial;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.motion.Waves;
import dev.ettore.lattice.state.Equilibria;
import dev.ettore.lattice.state.InitialState;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.Observable;
import dev.ettore.problem.Operator;
import dev.ettore.problem.Problem;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.State;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.model.Description;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One disorder realization of one component of the state, checked and written in Majoranas. */
public final class Member {
    /** The errors of the two light cones, for an observable of norm 1. The narrow one takes a twentieth of the least target that it serves. */
    private static final double CONE_TOLERANCE = 5e-7;

    private static final double WIDE_TOLERANCE = 1e-10;
    private static final double WIDE_BELOW = 1e-5;

    /** The share of the target that a dense schedule's smoothing may take. Chosen; the error itself is counted. */
    private static final double SCHEDULE_SHARE = 0.1;

    public final int index;
    public final Description model;
    final int realization;

    /** The number of states in the problem's mixture, or 1. */
    public final int components;

    public final State source;
    public final Hamiltonian hamiltonian;
    public final List<MajoranaObservable> observables;

    /** The modes past the model's last that the observables hold. */
    public final Waves waves;

    public final Posed posed;
    private final boolean writesOut;
    private volatile @Nullable Member writtenOut;
    private final Backend backend;
    private volatile @Nullable Prepared prepared;

    private record Prepared(InitialState state, List<String> warnings) {}

    /** Takes over from {@code like}, another member of the problem, whatever the two share. The state waits until it is asked for. */
    public Member(Posed posed, int index, @Nullable Member like, Backend backend, Deadline deadline) {
        this(posed, index, like, like != null && like.writesOut, backend, deadline);
    }

    private Member(
            Posed posed, int index, @Nullable Member like, boolean writesOut, Backend backend, Deadline deadline) {
        this.posed = posed;
        Problem problem = posed.problem();
        this.index = index;
        this.backend = backend;
        List<State.Component> components = components(problem.state());
        this.components = components.size();
        model = Description.of(problem.model());
        realization = index / components.size();
        source = components.get(index % components.size()).state();
        boolean sameDisorder = like != null && like.realization == realization;
        Hamiltonian whole = like != null && sameDisorder
                ? like.hamiltonian
                : Hamiltonian.of(model, realization, model.interaction(), deadline);
        hamiltonian = posed.isFree() ? new FreeHamiltonian(whole) : whole;
        boolean sameForm = like != null && like.writesOut == writesOut && like.posed.isFree() == posed.isFree();
        if (like != null && sameForm && (sameDisorder || !measuresEnergy(problem))) {
            observables = like.observables;
            waves = like.waves;
        } else {
            PlaneWaves momenta = new PlaneWaves(model);
            observables = observables(posed, hamiltonian, momenta, writesOut, deadline);
            waves = momenta.waves();
        }
        this.writesOut = writesOut;
        boolean hasOneState = components.size() == 1 && Equilibria.of(source).isEmpty();
        if (like != null && (like.index == index || hasOneState)) prepared = like.prepared;
        Posed.FiniteSize finiteSize = posed.finiteSize();
        if (finiteSize != null)
            prepared = new Prepared(finiteSize.states().get(index % components.size()), finiteSize.warnings());
    }

    /** The same state under H₀ alone. Its {@link #model} still describes the lattice, but not the interaction. */
    public Member withoutInteraction(Deadline deadline) {
        return new Member(posed.withoutInteraction(), index, this, backend, deadline);
    }

    /** Whether some observable is made of waves, and so needs the whole lattice. */
    public boolean hasWaves() {
        return waves.count() > 0
                || observables.stream()
                        .map(MajoranaObservable::twoTime)
                        .anyMatch(pair -> pair != null && pair.waves().count() > 0);
    }

    /** This member with each momentum as a sum over pairs of sites, and so with no waves. */
    public Member writtenOut(Deadline deadline) {
        if (!hasWaves()) return this;
        Member known = writtenOut;
        if (known == null) {
            known = new Member(posed, index, this, true, backend, deadline);
            writtenOut = known;
        }
        return known;
    }

    public static boolean measuresEnergy(Problem problem) {
        return problem.observables().values().stream().anyMatch(Observable.Energy.class::isInstance);
    }

    /** Checks the state, and diagonalises what has to be, on the first call that is not stopped. */
    public InitialState state(Deadline deadline) {
        Prepared known = prepared;
        if (known == null) {
            List<String> noted = new ArrayList<>();
            known = new Prepared(InitialStates.of(source, model, realization, backend, noted::add, deadline), noted);
            prepared = known;
        }
        return known.state;
    }

    public boolean isPrepared() {
        return prepared != null;
    }

    public List<String> warnings() {
        Prepared known = prepared;
        return known == null ? List.of() : known.warnings;
    }

    public static List<State.Component> components(State state) {
        return state instanceof State.Mixture mixture ? mixture.components() : List.of(new State.Component(1, state));
    }

    private static List<MajoranaObservable> observables(
            Posed posed, Hamiltonian hamiltonian, PlaneWaves momenta, boolean writesOut, Deadline deadline) {
        Problem problem = posed.problem();
        if (problem.observables().isEmpty() && posed.twoTimes().isEmpty())
            throw new ProblemException(Keys.OBSERVABLES, "there is nothing to measure; name at least one observable");
        List<MajoranaObservable> observables = new ArrayList<>();
        problem.observables().forEach((name, observable) -> {
            switch (observable) {
                case Observable.Energy energy ->
                    observables.add(new MajoranaObservable(
                            name,
                            hamiltonian.whole().all().stream()
                                    .map(term -> term.times(energy.scale()))
                                    .toList()));
                case Observable.Momentum momentum
                when writesOut ->
                    observables.addAll(parts(name, momenta.writtenOut(name, momentum), hamiltonian, deadline));
                case Observable.Momentum momentum ->
                    observables.add(new MajoranaObservable(name, momenta.occupation(name, momentum)));
                case Operator operator -> observables.addAll(parts(name, operator, hamiltonian, deadline));
                default -> throw new IllegalArgumentException(name + " was not broken into its parts");
            }
        });
        for (MajoranaObservable given : posed.twoTimes()) {
            TwoTime twoTime = Objects.requireNonNull(given.twoTime());
            if (writesOut) twoTime = twoTime.writtenOut(hamiltonian.modes());
            observables.add(writesOut ? new MajoranaObservable(given.name(), twoTime, given.norm()) : given);
        }
        Set<String> names = new HashSet<>();
        for (MajoranaObservable observable : observables) {
            if (!names.add(observable.name()))
                throw new ProblemException(
                        Keys.observable(observable.name()), "this name is taken by a part of another observable");
        }
        return List.copyOf(observables);
    }

    private static List<MajoranaObservable> parts(
            String name, Operator operator, Hamiltonian hamiltonian, Deadline deadline) {
        Polynomial polynomial = Majoranas.of(operator, hamiltonian.modes(), Keys.observable(name), deadline);
        if (Majoranas.nonHermitianTerm(polynomial).isEmpty())
            return List.of(new MajoranaObservable(name, polynomial.realPart()));
        return List.of(
                new MajoranaObservable(name + ".re", polynomial.realPart()),
                new MajoranaObservable(name + ".im", polynomial.imaginaryPart()));
    }

    public Hamiltonian at(double coupling, Deadline deadline) {
        return coupling == model.interaction() ? hamiltonian : Hamiltonian.of(model, realization, coupling, deadline);
    }

    /** Whether this error needs the wide light cone. There are only two, so that a resumed run keeps its region and samples. */
    public boolean needsWideCone(double error) {
        return error < WIDE_BELOW * largestNorm();
    }

    /** These times, with any dense schedule followed so closely that its smoothing takes a small share of this target. */
    public Span spanFor(Span times, double coupling, double target, Deadline deadline) {
        if (model.strengths().noneMatch(Timeline::isDense)) return times;
        Region region = cone(coupling, times, false, deadline).region();
        Span span = times;
        while (span.mostDrift() > 0 && region.driveError(span) * largestNorm() > SCHEDULE_SHARE * target) {
            deadline.check();
            span = span.closerToEveryPoint();
        }
        return span;
    }

    private double largestNorm() {
        return observables.stream().mapToDouble(MajoranaObservable::norm).max().orElseThrow();
    }

    public LightCone cone(double coupling, Span span, boolean wide, Deadline deadline) {
        // A torus for a larger lattice was cut to size already.
        LightCone cone = hasWaves() || posed.finiteSize() != null
                ? LightCone.whole(at(coupling, deadline), span)
                : LightCone.of(
                        at(coupling, deadline),
                        observables.stream().flatMap(MajoranaObservable::support),
                        span,
                        state(deadline).isCorrelated(),
                        wide ? WIDE_TOLERANCE : CONE_TOLERANCE,
                        deadline);
        requireNoSeam(cone.region());
        return cone;
    }

    /** An infinite direction is numbered as a ring, whose far side must stay out of reach. */
    private void requireNoSeam(Region region) {
        Lattice lattice = model.lattice();
        for (int d = 0; d < lattice.size().size(); d++) {
            if (!lattice.infinite().get(d)) continue;
            int furthest = lattice.size().get(d) / 2 - 3;
            for (int mode : region.modes())
                if (Math.abs(lattice.coordinate(mode / model.modesPerSite(), d)) > furthest)
                    throw new ProblemException(
                            Keys.OBSERVABLES, "the light cone must stay within " + furthest + " cells of the origin");
        }
    }

    /** An estimate of what this cone, the drives' polynomials and the state's momentum grid change, for an observable of norm 1. */
    public double error(LightCone cone, Span span, Deadline deadline) {
        Posed.FiniteSize finiteSize = posed.finiteSize();
        Region region = cone.region();
        double error = cone.error() + region.driveError(span);
        if (finiteSize != null) return error + finiteSize.error();
        double gain = InitialState.errorGain(region.strength(span) * span.reach());
        return error + gain * state(deadline).error(region.modes(), deadline);
    }

    public List<List<Summand>> observablesIn(Region region) {
        // Waves need the whole lattice, whose modes keep their numbers.
        return observables.stream()
                .map(MajoranaObservable::terms)
                .map(terms -> waves.count() > 0 ? terms : region.inside(terms))
                .toList();
    }
}
