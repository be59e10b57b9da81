package dev.ettore.engine.derived;

import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.hamiltonian.Majoranas;
import dev.ettore.lattice.state.Equilibria;
import dev.ettore.method.Member;
import dev.ettore.method.Repetition;
import dev.ettore.numeric.Grid;
import dev.ettore.problem.Observable;
import dev.ettore.problem.Operator;
import dev.ettore.problem.Problem;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.model.Description;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a problem on a lattice asks of a {@link FiniteSizeTorus}. */
final class Needs {
    /** Chosen: the norm of the energy of a site, for each dimension. It only sizes the torus. */
    private static final double ENERGY_NORM = 4;

    final Description model;
    final List<State.Component> components;
    final Repetition repetition;
    final double target;
    final Span span;
    final double coupling;

    /** By direction: where the first site that is measured lies, and the most that one observable stretches. */
    final int[] origins;

    final int[] extents;

    /** The name of an observable that spreads over the whole lattice, if there is one. */
    @Nullable
    String wholeLattice;

    /** The momenta that are measured, and those of them whose occupations must be exact. */
    final List<List<Double>> momenta = new ArrayList<>();

    final List<List<Double>> occupiedMomenta = new ArrayList<>();

    boolean hasTwoTimes;
    boolean sumsOverPairs;

    /** About the largest of the observables' norms. */
    double norm = 1;

    private boolean hasOrigin;

    Needs(Problem problem, Settings settings, double coupling) {
        model = Description.of(problem.model());
        components = Member.components(problem.state());
        repetition = new Repetition(model, problem.state());
        target = settings.error();
        this.coupling = coupling;
        span = span(problem, settings);
        origins = new int[model.lattice().size().size()];
        extents = new int[origins.length];
        problem.observables().forEach(this::add);
    }

    /** The run's times, and the others that its observables need. */
    static Span span(Problem problem, Settings settings) {
        List<Double> times = new ArrayList<>(settings.times());
        for (Observable observable : problem.observables().values()) {
            if (observable instanceof Observable.TwoTime function) times.add(function.rightTime());
            if (observable instanceof Observable.Green function) times.add(function.rightTime());
            if (observable instanceof Observable.Spectrum spectrum)
                times.add(Collections.max(settings.times()) + spectrum.window());
        }
        return Span.of(times);
    }

    /** The components that are ground or thermal states, and so have correlations. */
    List<Equilibria> equilibria() {
        return components.stream()
                .flatMap(part -> Equilibria.of(part.state()).stream())
                .toList();
    }

    private void add(String name, Observable observable) {
        switch (observable) {
            case Operator operator -> add(name, operator);
            case Observable.Connected pair -> add(name, pair.first().plus(pair.second()));
            case Observable.TwoTime pair -> {
                hasTwoTimes = true;
                add(name, pair.left().plus(pair.right()));
            }
            case Observable.Green function -> add(name, function.ends());
            case Observable.Spectrum spectrum -> add(name, spectrum.ends());
            case Observable.Momentum momentum -> occupiedMomenta.add(addMomentum(name, momentum.k()));
            case Observable.StructureFactor factor -> {
                sumsOverPairs = true;
                addMomentum(name, factor.k());
            }
            case Observable.Current current ->
                stretch(name, IntStream.of(current.from(), current.to()).map(site -> site * model.modesPerSite()));
            case Observable.Energy energy -> {
                int sites = model.isInfinite() ? 1 : model.lattice().sites();
                norm = Math.max(norm, Math.abs(energy.scale()) * ENERGY_NORM * origins.length * sites);
                Arrays.setAll(extents, d -> Math.max(1, extents[d]));
            }
            case Observable.MeanDensity density -> norm = Math.max(norm, Math.abs(density.scale()));
            case Observable.Imbalance _ -> {}
        }
    }

    private void add(String name, Operator operator) {
        double sum = operator.terms().stream()
                .mapToDouble(term -> Math.hypot(term.real(), term.imaginary()))
                .sum();
        norm = Math.max(norm, sum);
        Stream<Operator.Symbol> factors = operator.terms().stream().flatMap(term -> term.factors().stream());
        stretch(name, factors.mapToInt(Operator.Symbol::mode));
    }

    private void add(String name, Observable.Green.Ends ends) {
        hasTwoTimes = true;
        switch (ends) {
            case Observable.Momentum momentum -> occupiedMomenta.add(addMomentum(name, momentum.k()));
            case Observable.Green.Modes modes -> stretch(name, both(modes));
        }
    }

    /** The modes at both ends of a Green's function. */
    static IntStream both(Observable.Green.Modes ends) {
        return Stream.concat(ends.from().stream(), ends.to().stream()).mapToInt(mode -> mode);
    }

    private List<Double> addMomentum(String name, List<Double> k) {
        if (k.size() != origins.length)
            throw new ProblemException(Keys.observable(name), "k needs " + origins.length + " components");
        wholeLattice = Objects.requireNonNullElse(wholeLattice, name);
        momenta.add(k);
        return k;
    }

    private void stretch(String name, IntStream held) {
        int[] modes = held.distinct().toArray();
        for (int mode : modes) Majoranas.requireMode(mode, model.modes(), Keys.observable(name));
        for (int d = 0; d < origins.length && modes.length > 0; d++) {
            int axis = d;
            IntUnaryOperator position = mode -> model.lattice().coordinate(mode / model.modesPerSite(), axis);
            if (!hasOrigin) origins[d] = position.applyAsInt(modes[0]);
            IntSummaryStatistics range = Arrays.stream(modes)
                    .map(mode -> Grid.shortest(
                            position.applyAsInt(mode) - origins[axis],
                            model.lattice().size().get(axis)))
                    .summaryStatistics();
            extents[d] = Math.max(extents[d], range.getMax() - range.getMin());
        }
        hasOrigin |= modes.length > 0;
    }
}
