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

/** One disorder realization of one component of the state, checked and written in Majoranas. */
final class Member {
    final int index;
    final Model model;
    final int realization;
    final State source;
    final InitialState state;
    final Hamiltonian hamiltonian;
    final List<Subject> subjects;
    final List<String> warnings;

    Member(Problem problem, int index, Backend backend) {
        this.index = index;
        List<State.Component> components = components(problem.state());
        model = problem.model();
        realization = index / components.size();
        source = components.get(index % components.size()).state();
        hamiltonian = Hamiltonian.of(model, realization, model.interaction());
        subjects = subjects(problem, hamiltonian);
        List<String> noted = new ArrayList<>();
        state = InitialState.of(source, model, realization, backend, noted::add);
        warnings = List.copyOf(noted);
    }

    static List<State.Component> components(State state) {
        return state instanceof State.Mixture mixture ? mixture.components() : List.of(new State.Component(1, state));
    }

    private static List<Subject> subjects(Problem problem, Hamiltonian hamiltonian) {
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
                    Polynomial polynomial = Majoranas.of(operator, hamiltonian.modes(), "observables." + name);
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

    Hamiltonian at(double coupling) {
        return coupling == model.interaction() ? hamiltonian : Hamiltonian.of(model, realization, coupling);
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
        return LightCone.of(at(coupling), observed, reach, state.isCorrelated(), tier == 0 ? 5e-7 : 1e-10, deadline);
    }

    List<List<Summand>> observablesIn(Region region) {
        return subjects.stream().map(subject -> region.inside(subject.terms())).toList();
    }
}
