package dev.ettore.derived;

import dev.ettore.keys.Keys;
import dev.ettore.problem.Observable;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.result.Estimate;
import dev.ettore.series.Chebyshev;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.hipparchus.complex.Complex;

/**
 * A spectrum, from its function of time at Chebyshev nodes across the window. The polynomial through them is integrated exactly, so
 * the nodes need follow only the function, and not the frequencies asked for. A node that is out of reach enters with its whole range.
 */
final class Transform implements Derived {
    private static final int MAX_NODES = 2000;
    private static final double MAX_PHASE = 1e4;
    private static final int PANEL = 16;

    /** A node's scale beside the sum of all weights. It is below 1 since their noise adds in squares. */
    private static final double SCALE = 0.35;

    /** Adds the real and the imaginary part at one lag. */
    interface Nodes {
        List<Parts.Part> add(double lag, double scale);
    }

    private final String name;
    private final Observable.Spectrum spectrum;
    private final Settings settings;
    private final Chebyshev grid;

    /** The highest Chebyshev coefficients, which stand for those that the nodes cannot hold. */
    private final int checked;

    /** By frequency and node. */
    private final Complex[][] weights;

    private final List<List<Parts.Part>> nodes;

    Transform(String name, Observable.Spectrum spectrum, Speeds speeds, Settings settings, Nodes adding) {
        this.name = name;
        this.spectrum = spectrum;
        this.settings = settings;
        double phase = speeds.frequency() * spectrum.window() / 2;
        double count = Math.ceil(phase + 4 * Math.cbrt(phase) + 5) * (speeds.hasKinks() ? 2 : 1);
        if (count > MAX_NODES
                || spectrum.frequencies().stream()
                        .anyMatch(frequency -> Math.abs(frequency) * spectrum.window() > MAX_PHASE))
            throw new ProblemException(
                    Keys.observable(name),
                    "the window is too long for these energies: the limits are " + MAX_NODES
                            + " times within it, and 10,000 for frequency \u00d7 window");
        grid = new Chebyshev((int) count, false);
        checked = speeds.hasKinks() ? grid.nodes() / 4 : 3;
        weights = weights();
        double[] largest = IntStream.rangeClosed(0, grid.nodes())
                .mapToDouble(j -> Arrays.stream(weights)
                        .mapToDouble(row -> row[j].norm())
                        .max()
                        .orElseThrow())
                .toArray();
        double total = Arrays.stream(largest).sum();
        double most = Arrays.stream(largest).max().orElseThrow();
        nodes = IntStream.rangeClosed(0, grid.nodes())
                .mapToObj(j -> adding.add(
                        spectrum.window() * grid.position(j),
                        SCALE * total * Math.sqrt(Math.max(largest[j] / most, 1e-6))))
                .toList();
    }

    /** The panels are equal in the angle of the nodes, in which each polynomial is a sum of cosines. */
    private Complex[][] weights() {
        double fastest =
                spectrum.frequencies().stream().mapToDouble(Math::abs).max().orElseThrow();
        int panels = 2 + (int) ((grid.nodes() + fastest * spectrum.window() / 2) / 4);
        GaussIntegrator rule = new GaussIntegratorFactory().legendre(PANEL, 0, Math.PI / panels);
        double[][][] sums = new double[spectrum.frequencies().size()][2][grid.nodes() + 1];
        for (int point = 0; point < panels * PANEL; point++) {
            double angle = Math.PI * Math.floorDiv(point, PANEL) / panels + rule.getPoint(point % PANEL);
            double share = (1 - StrictMath.cos(angle)) / 2;
            double measure = rule.getWeight(point % PANEL)
                    * StrictMath.sin(angle)
                    / 2
                    * spectrum.window()
                    * Math.pow(StrictMath.cos(Math.PI * share / 2), 2)
                    / Math.PI;
            double[] cardinal = grid.weightsAt(share);
            for (int f = 0; f < sums.length; f++) {
                double turn = spectrum.frequencies().get(f) * spectrum.window() * share;
                double[] factors = {measure * StrictMath.cos(turn), measure * StrictMath.sin(turn)};
                for (int part = 0; part < 2; part++)
                    for (int j = 0; j < cardinal.length; j++) sums[f][part][j] += factors[part] * cardinal[j];
            }
        }
        return Arrays.stream(sums)
                .map(row -> IntStream.rangeClosed(0, grid.nodes())
                        .mapToObj(j -> new Complex(row[0][j], row[1][j]))
                        .toArray(Complex[]::new))
                .toArray(Complex[][]::new);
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
                roughness += Math.max(0, Math.abs(coefficient.value()) - 1.5 * coefficient.error())
                        * spectrum.window()
                        / (2 * Math.PI);
            }
        }
        List<Estimate> estimates = new ArrayList<>();
        for (int f = 0; f < weights.length; f++) {
            Sum sum = new Sum(independent);
            for (int j = 0; j < values.size(); j++)
                sum.add(weights[f][j].getReal(), values.get(j).getFirst())
                        .add(-weights[f][j].getImaginary(), values.get(j).getLast());
            estimates.add(sum.addError(
                            roughness,
                            settings.error(),
                            "the function of time changes faster than was foreseen; shorten the window")
                    .estimate(
                            Observable.Spectrum.name(
                                    name, spectrum.frequencies().get(f)),
                            row,
                            settings.error()));
        }
        return estimates;
    }
}
