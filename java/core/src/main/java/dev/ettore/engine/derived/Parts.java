package dev.ettore.engine.derived;

import dev.ettore.contour.Component;
import dev.ettore.lattice.hamiltonian.Majoranas;
import dev.ettore.lattice.hamiltonian.Terms;
import dev.ettore.lattice.motion.Waves;
import dev.ettore.method.MajoranaObservable;
import dev.ettore.method.TwoTime;
import dev.ettore.problem.Observable;
import dev.ettore.problem.Operator;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Collects the observables that a method is to compute. A part is scaled so that the run's target is the right one for it. */
final class Parts {
    /** No name of a user's starts so, since a problem file cannot hold it unescaped and a table could not show it. */
    private static final String PREFIX = "\0";

    final Map<String, Observable> observables = new LinkedHashMap<>();
    final List<MajoranaObservable> twoTimes = new ArrayList<>();

    final Map<String, Observable> withoutInteraction = new HashMap<>();
    private final Map<Observable, String> names = new HashMap<>();

    /** A result that the methods give as {@code scale} times what is meant. */
    record Part(String name, double scale) {}

    /** The operator must be Hermitian. */
    Part add(Operator operator, double scale) {
        return add((Observable) operator.times(scale), scale);
    }

    /** A part of the energy, which is {@code factor} times these terms. */
    Part add(Terms terms, double factor, double scale) {
        Part part = add(Majoranas.toOperator(terms.all()).times(factor), scale);
        withoutInteraction.put(part.name, Majoranas.toOperator(terms.free()).times(factor * scale));
        return part;
    }

    Part add(Observable scaled, double scale) {
        return new Part(
                names.computeIfAbsent(scaled, _ -> {
                    String name = PREFIX + names.size();
                    observables.put(name, scaled);
                    return name;
                }),
                scale);
    }

    /** The real and the imaginary part of a function that never passes {@code bound}. */
    List<Part> add(
            List<TwoTime.Product> products,
            List<Component> components,
            TwoTime.Times times,
            Waves waves,
            double bound,
            double scale) {
        List<TwoTime.Product> scaled = products.stream()
                .map(product -> new TwoTime.Product(product.left().times(scale), product.right()))
                .toList();
        List<Part> added = new ArrayList<>();
        for (boolean imaginary : List.of(false, true)) {
            String name = PREFIX + "t" + twoTimes.size();
            TwoTime function = new TwoTime(scaled, components, times, imaginary, waves);
            twoTimes.add(new MajoranaObservable(name, function, scale * bound));
            added.add(new Part(name, scale));
        }
        return added;
    }
}
