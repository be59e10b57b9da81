package dev.ettore.engine.derived;

import dev.ettore.method.Estimates;
import dev.ettore.numeric.ChebyshevGrid;
import dev.ettore.problem.Observable;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.problem.keys.Keys;
import dev.ettore.result.Estimate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A spectrum, {@code Re ∫₀^W f(τ) cos²(πτ / 2W) e^{iωτ} dτ / π}, from its function of time at Chebyshev nodes across the window. The polynomial through them is integrated exactly, so
 * the nodes need follow only the function, and not the frequencies asked for. A node that is out of reach enters with its whole range.
 */
final class Transform implements Derived {
    private static final int MAX_NODES = 2000;
    private static final double MAX_PHASE = 1e4;

    /** A node's scale beside the sum of all weights, below 1 since their noise adds in squares. It is chosen, and sets only the speed. */
    private static final double SCALE = 0.35;

    /** A coefficient counts as interpolation error by what it has over so many of its own errors. Chosen; SpectrumTest holds the result against exact spectra. */
    private static final double NOISE_ERRORS = 1.5;

    /** Adds the real and the imaginary part at one lag. */
    interface Nodes {
        List<Parts.Part> add(double lag, double scale);
    }

    private final String name;
    private final List<String> names;
    private final Observable.Spectrum spectrum;
    private final Settings settings;
    private final ChebyshevGrid grid;

    /** The highest Chebyshev coefficients, which stand for those that the nodes cannot hold. */
    private final int checked;

    private final WindowWeights weights;

    private final List<List<Parts.Part>> nodes;

    Transform(
            String name,
            Observable.Spectrum spectrum,
            LocalRates localRates,
            Settings settings,
            Function<ChebyshevGrid, WindowWeights> weighing,
            Nodes adding) {
        this.name = name;
        this.spectrum = spectrum;
        names = spectrum.frequencies().stream()
                .map(frequency -> Observable.Spectrum.name(name, frequency))
                .toList();
        this.settings = settings;
        double phase = localRates.frequency() * spectrum.window() / 2;
        // The Chebyshev coefficients of e^{ixu} are Bessel functions, which die within a few x^(1/3) past degree x.
        double count = Math.ceil(phase + 4 * Math.cbrt(phase) + 5) * (localRates.hasKinks() ? 2 : 1);
        if (count > MAX_NODES
                || spectrum.frequencies().stream()
                        .anyMatch(frequency -> Math.abs(frequency) * spectrum.window() > MAX_PHASE))
            throw new ProblemException(
                    Keys.observable(name),
                    "the window is too long for these energies: the limits are " + MAX_NODES
                            + " times within it, and 10,000 for frequency \u00d7 window");
        grid = new ChebyshevGrid((int) count, false);
        checked = localRates.hasKinks() ? grid.nodes() / 4 : 3;
        weights = weighing.apply(grid);
        double[] largest = weights.largest;
        double total = Arrays.stream(largest).sum();
        double most = Arrays.stream(largest).max().orElseThrow();
        nodes = IntStream.rangeClosed(0, grid.nodes())
                .mapToObj(j -> adding.add(
                        spectrum.window() * grid.position(j),
                        SCALE * total * Math.sqrt(Math.max(largest[j] / most, 1e-6))))
                .toList();
    }

    @Override
    public List<Estimate> from(Row row) {
        List<List<Estimate>> values =
                nodes.stream().map(node -> node.stream().map(row::of).toList()).toList();
        // The realizations of a disorder move all the nodes together.
        boolean independent = settings.realizations() == 1;
        double roughness = 0;
        for (int degree = grid.nodes() - checked + 1; degree <= grid.nodes(); degree++) {
            double[] cosines = grid.weightsOfDegree(degree);
            for (int part = 0; part < 2; part++) {
                Sum coefficient = new Sum(true);
                for (int j = 0; j < cosines.length; j++)
                    coefficient.add(cosines[j], values.get(j).get(part));
                roughness += Math.max(0, Math.abs(coefficient.value()) - NOISE_ERRORS * coefficient.error())
                        * spectrum.window()
                        / (2 * Math.PI);
            }
        }
        List<Estimate> anchors = new ArrayList<>();
        for (double[][] weight : weights.byAnchor) {
            Sum sum = new Sum(independent);
            for (int j = 0; j < values.size(); j++)
                sum.add(weight[0][j], values.get(j).getFirst())
                        .add(-weight[1][j], values.get(j).getLast());
            String reason = "the function of time changes faster than was foreseen; shorten the window";
            anchors.add(sum.addError(roughness, settings.error(), reason).estimate(name, row, settings.error()));
        }
        return IntStream.range(0, names.size())
                .mapToObj(f -> blended(names.get(f), weights.blends.get(f), anchors))
                .toList();
    }

    /** It takes the error and the verdict of the worst of its anchors. */
    private static Estimate blended(String name, WindowWeights.Blend blend, List<Estimate> anchors) {
        List<Estimate> own = anchors.subList(blend.first(), blend.first() + blend.shares().length);
        Estimate worst =
                Collections.max(own, Comparator.comparing(Estimates::isVoid).thenComparingDouble(Estimate::error));
        double value = 0;
        double[] terms = new double[worst.orders().size()];
        for (int a = 0; a < own.size(); a++) {
            value += blend.shares()[a] * own.get(a).value();
            for (Estimate.Order order : own.get(a).orders())
                if (order.order() < terms.length) terms[order.order()] += blend.shares()[a] * order.value();
        }
        return new Estimate(
                name,
                worst.time(),
                worst.interaction(),
                value,
                worst.statistical(),
                worst.truncation(),
                worst.reason(),
                worst.orders().stream()
                        .map(order -> new Estimate.Order(order.order(), terms[order.order()], order.statistical()))
                        .toList(),
                Optional.empty());
    }
}
