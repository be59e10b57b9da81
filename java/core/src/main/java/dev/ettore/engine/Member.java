package dev.ettore.engine;

import dev.ettore.hamiltonian.Hamiltonian;
import dev.ettore.hamiltonian.LightCone;
import dev.ettore.hamiltonian.Majoranas;
import dev.ettore.hamiltonian.Region;
import dev.ettore.majorana.Polynomial;
import dev.ettore.majorana.Summand;
import dev.ettore.numeric.Backend;
import dev.ettore.pool.Deadline;
import dev.ettore.problem.Model;
import dev.ettore.problem.Observable;
import dev.ettore.problem.Operator;
import dev.ettore.problem.Problem;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.State;
import dev.ettore.series.Subject;
import dev.ettore.state.InitialState;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One disorder realization of one component of the state, checked and written in Majoranas. */
final class Member {
    final int index;
    final Model model;
    final int realization;
    final State source;
    final Hamiltonian hamiltonian;
    final List<Subject> subjects;
    private final Backend backend;
    private volatile @Nullable Prepared prepared;

    private record Prepared(InitialState state, List<String> warnings) {}

    /** Takes over from {@code like}, another member of the problem, whatever the two share. The state waits until it is asked for. */
    Member(Problem problem, int index, @Nullable Member like, Backend backend, Deadline deadline) {
        this.index = index;
        this.backend = backend;
        List<State.Component> components = components(problem.state());
        model = problem.model();
        realization = index / components.size();
        source = components.get(index % components.size()).state();
        boolean sameDisorder = like != null && like.realization == realization;
        hamiltonian = like != null && sameDisorder
                ? like.hamiltonian
                : Hamiltonian.of(model, realization, model.interaction(), deadline);
        subjects = like != null && (sameDisorder || !measuresEnergy(problem))
                ? like.subjects
                : subjects(problem, hamiltonian, deadline);
        if (like != null && components.size() == 1 && !(source instanceof State.Equilibrium)) prepared = like.prepared;
    }

    static boolean measuresEnergy(Problem problem) {
        return problem.observables().values().stream().anyMatch(Observable.Energy.class::isInstance);
    }

    /** Checks the state, and diagonalises what has to be, on the first call that is not stopped. */
    InitialState state(Deadline deadline) {
        Prepared known = prepared;
        if (known == null) {
            List<String> noted = new ArrayList<>();
            known = new Prepared(InitialState.of(source, model, realization, backend, noted::add, deadline), noted);
            prepared = known;
        }
        return known.state;
    }

    boolean isPrepared() {
        return prepared != null;
    }

    List<String> warnings() {
        Prepared known = prepared;
        return known == null ? List.of() : known.warnings;
    }

    static List<State.Component> components(State state) {
        return state instanceof State.Mixture mixture ? mixture.components() : List.of(new State.Component(1, state));
    }

    private static List<Subject> subjects(Problem problem, Hamiltonian hamiltonian, Deadline deadline) {
        if (problem.observables().isEmpty())
            throw new ProblemException("observables", "there is nothing to measure; name at least one observable");
        List<Subject> subjects = new ArrayList<>();
        problem.observables().forEach((name, observable) -> {
            switch (observable) {
                case Observable.Energy energy ->
                    subjects.add(new Subject(
                            name,
                            hamiltonian.whole().stream()
                                    .map(term -> term.times(energy.scale()))
                                    .toList()));
                case Operator operator -> {
                    Polynomial polynomial =
                            Majoranas.of(operator, hamiltonian.modes(), "observables." + name, deadline);
                    boolean hermitian = Majoranas.nonHermitianTerm(polynomial).isEmpty();
                    subjects.add(new Subject(hermitian ? name : name + ".re", polynomial.realPart()));
                    if (!hermitian) subjects.add(new Subject(name + ".im", polynomial.imaginaryPart()));
                }
            }
        });
        Set<String> names = new HashSet<>();
        for (Subject subject : subjects) {
            if (!names.add(subject.name()))
                throw new ProblemException(
                        "observables." + subject.name(), "this name is taken by a part of another observable");
        }
        return List.copyOf(subjects);
    }

    Hamiltonian at(double coupling, Deadline deadline) {
        return coupling == model.interaction() ? hamiltonian : Hamiltonian.of(model, realization, coupling, deadline);
    }

    /** 0 for everyday errors and 1 for very small ones. It is coarse, so that a resumed run keeps its region and samples. */
    int tier(double error) {
        return error
                        >= 1e-5
                                * subjects.stream()
                                        .mapToDouble(Subject::norm)
                                        .max()
                                        .orElseThrow()
                ? 0
                : 1;
    }

    LightCone cone(double coupling, double reach, int tier, Deadline deadline) {
        Stream<Summand> observed = subjects.stream().flatMap(subject -> subject.terms().stream());
        return LightCone.of(
                at(coupling, deadline),
                observed,
                reach,
                state(deadline).isCorrelated(),
                tier == 0 ? 5e-7 : 1e-10,
                deadline);
    }

    List<List<Summand>> observablesIn(Region region) {
        return subjects.stream().map(subject -> region.inside(subject.terms())).toList();
    }
}
