package dev.ettore.engine.derived;

import dev.ettore.contour.Component;
import dev.ettore.lattice.hamiltonian.Majoranas;
import dev.ettore.lattice.majorana.Polynomial;
import dev.ettore.lattice.motion.Waves;
import dev.ettore.method.PlaneWaves;
import dev.ettore.method.TwoTime;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Observable;
import dev.ettore.problem.Operator;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.model.Description;
import dev.ettore.result.Estimate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;

/** Breaks two-time functions, Green's functions and spectra into real {@link TwoTime} parts. */
final class TwoTimeParts {
    private static final int MAX_PRODUCT_TERMS = 300_000;

    private final Parts parts;
    private final Description model;
    private final Settings settings;
    private final Deadline deadline;

    /** Functions of one momentum share their waves, and so their legs. */
    private final Map<Observable.Momentum, Ends> ofMomenta = new HashMap<>();

    /** The spectra of a map share these. */
    private final Map<List<Object>, WindowWeights> weights = new HashMap<>();

    private record Ends(List<TwoTime.Product> products, Waves waves) {}

    TwoTimeParts(Parts parts, Description model, Settings settings, Deadline deadline) {
        this.parts = parts;
        this.model = model;
        this.settings = settings;
        this.deadline = deadline;
    }

    Derived function(String name, Operator leftOperator, Operator rightOperator, double rightTime) {
        String place = Keys.observable(name);
        TwoTime.Factor left = TwoTime.Factor.of(Majoranas.of(leftOperator, model.modes(), place, deadline));
        TwoTime.Factor right = TwoTime.Factor.of(Majoranas.of(rightOperator, model.modes(), place, deadline));
        Stream<Integer> parities = Stream.concat(left.terms(), right.terms())
                .map(term -> term.monomial().degree() % 2);
        if (parities.distinct().count() > 1)
            throw new ProblemException(place, "left and right must be both even or both odd, in every term");
        if (left.terms().count() * right.terms().count() > MAX_PRODUCT_TERMS)
            throw new ProblemException(
                    place, "the product of left and right has more terms than the limit of " + MAX_PRODUCT_TERMS);
        List<Parts.Part> value = parts.add(
                List.of(new TwoTime.Product(left, right)),
                List.of(Component.GREATER),
                new TwoTime.Times(rightTime, false),
                Waves.NONE,
                left.norm() * right.norm(),
                1);
        return row ->
                List.of(times(1, value.getFirst(), name + ".re", row), times(1, value.getLast(), name + ".im", row));
    }

    private Estimate times(double factor, Parts.Part part, String name, Row row) {
        return new Sum(false).add(factor, row.of(part)).estimate(name, row, settings.error());
    }

    Derived green(String name, Observable.Green green, IntUnaryOperator fold) {
        List<Parts.Part> mean =
                add(ends(name, green.ends(), fold), green.kind(), new TwoTime.Times(green.rightTime(), false), 1);
        return row -> {
            // G = i · factor · ⟨…⟩.
            double factor =
                    switch (green.kind()) {
                        case RETARDED -> row.time() >= green.rightTime() ? -1 : 0;
                        case LESSER -> 1;
                        case GREATER -> -1;
                    };
            return List.of(
                    times(-factor, mean.getLast(), name + ".re", row),
                    times(factor, mean.getFirst(), name + ".im", row));
        };
    }

    Derived spectrum(String name, Observable.Spectrum spectrum, LocalRates localRates, IntUnaryOperator fold) {
        Ends ends = ends(name, spectrum.ends(), fold);
        return new Transform(
                name,
                spectrum,
                localRates,
                settings,
                grid -> weights.computeIfAbsent(
                        List.of(spectrum.frequencies(), spectrum.window(), grid),
                        _ -> new WindowWeights(spectrum.frequencies(), spectrum.window(), grid, deadline)),
                (lag, scale) -> add(ends, spectrum.kind(), new TwoTime.Times(lag, true), scale));
    }

    private List<Parts.Part> add(Ends ends, Observable.Green.Kind kind, TwoTime.Times times, double scale) {
        List<Component> components =
                switch (kind) {
                    case RETARDED -> List.of(Component.GREATER, Component.LESSER);
                    case LESSER -> List.of(Component.LESSER);
                    case GREATER -> List.of(Component.GREATER);
                };
        return parts.add(ends.products, components, times, ends.waves, ends.products.size(), scale);
    }

    private Ends ends(String name, Observable.Green.Ends ends, IntUnaryOperator fold) {
        List<TwoTime.Product> products = new ArrayList<>();
        return switch (ends) {
            case Observable.Momentum momentum ->
                ofMomenta.computeIfAbsent(momentum, _ -> {
                    PlaneWaves waves = new PlaneWaves(model);
                    for (int mode : waves.modes(name, momentum)) products.add(product(mode, mode));
                    return new Ends(products, waves.waves());
                });
            case Observable.Green.Modes modes -> {
                for (int i = 0; i < modes.from().size(); i++)
                    products.add(product(
                            fold.applyAsInt(modes.from().get(i)),
                            fold.applyAsInt(modes.to().get(i))));
                yield new Ends(products, Waves.NONE);
            }
        };
    }

    private static TwoTime.Product product(int from, int to) {
        return new TwoTime.Product(ladder(2 * to), ladder(2 * from + 1));
    }

    private static TwoTime.Factor ladder(int factor) {
        Polynomial polynomial = new Polynomial();
        polynomial.addLadder(1, 0, new int[] {factor});
        return TwoTime.Factor.of(polynomial);
    }
}
