package dev.ettore.engine.derived;

import dev.ettore.numeric.ChebyshevGrid;
import dev.ettore.numeric.pool.Deadline;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * The weights of a function's values at Chebyshev nodes in its spectrum. They are smooth in the frequency on the scale of the window's
 * inverse, so a dense list of frequencies is integrated at a few <i>anchors</i> and interpolated.
 */
final class WindowWeights {
    /** The Gauss–Legendre points of one panel. */
    private static final int PANEL = 16;

    /** Across a band of frequencies, {@code e^{iωτ}} turns by this much at the end of the window. These anchors then follow it to 1e-14. */
    private static final double BAND_RADIANS = 4;

    private static final ChebyshevGrid ANCHORS = new ChebyshevGrid(16, false);

    /** One frequency, as shares of the anchors from {@code first} on. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Blend(int first, double[] shares) {}

    /** By frequency of the spectrum. */
    final List<Blend> blends;

    /** By anchor, real or imaginary part, and node. */
    final double[][][] byAnchor;

    /** By node, its largest weight at any frequency. */
    final double[] largest;

    WindowWeights(List<Double> frequencies, double window, ChebyshevGrid grid, Deadline deadline) {
        double width = BAND_RADIANS / window;
        List<Double> anchors = new ArrayList<>();
        Map<Double, Blend> byFrequency = new HashMap<>();
        Map<Double, List<Double>> bands = new TreeMap<>();
        for (double frequency : frequencies)
            bands.computeIfAbsent(Math.floor(frequency / width), _ -> new ArrayList<>())
                    .add(frequency);
        for (List<Double> band : bands.values()) anchor(band, anchors, byFrequency);
        blends = frequencies.stream()
                .map(frequency -> Objects.requireNonNull(byFrequency.get(frequency)))
                .toList();
        byAnchor = integrated(anchors, window, grid, deadline);
        largest = new double[grid.nodes() + 1];
        for (Blend blend : blends) {
            double[][] weights = new double[2][largest.length];
            for (int a = 0; a < blend.shares.length; a++)
                for (int part = 0; part < 2; part++)
                    addScaled(blend.shares[a], byAnchor[blend.first + a][part], weights[part]);
            for (int j = 0; j < largest.length; j++)
                largest[j] =
                        Math.max(largest[j], Math.sqrt(weights[0][j] * weights[0][j] + weights[1][j] * weights[1][j]));
        }
    }

    private static void anchor(List<Double> band, List<Double> anchors, Map<Double, Blend> blends) {
        if (band.size() <= 2 * ANCHORS.nodes()) {
            for (double frequency : band) {
                blends.put(frequency, new Blend(anchors.size(), new double[] {1}));
                anchors.add(frequency);
            }
            return;
        }
        double low = Collections.min(band);
        double width = Collections.max(band) - low;
        for (double frequency : band)
            blends.put(frequency, new Blend(anchors.size(), ANCHORS.weightsAt((frequency - low) / width)));
        for (int a = 0; a <= ANCHORS.nodes(); a++) anchors.add(low + width * ANCHORS.position(a));
    }

    /**
     * {@code w_j(ω) = (1/π) ∫₀^W ℓ_j(τ) cos²(πτ / 2W) e^{iωτ} dτ}, with node j's cardinal polynomial under Hann's window. The panels are equal
     * in the angle of the nodes, in which each polynomial is a sum of cosines.
     */
    private static double[][][] integrated(
            List<Double> frequencies, double window, ChebyshevGrid grid, Deadline deadline) {
        double fastest = frequencies.stream().mapToDouble(Math::abs).max().orElseThrow();
        int panels = 2 + (int) ((grid.nodes() + fastest * window / 2) / 4);
        GaussIntegrator rule = new GaussIntegratorFactory().legendre(PANEL, 0, Math.PI / panels);
        double[][][] sums = new double[frequencies.size()][2][grid.nodes() + 1];
        for (int point = 0; point < panels * PANEL; point++) {
            deadline.check();
            double angle = Math.PI * Math.floorDiv(point, PANEL) / panels + rule.getPoint(point % PANEL);
            double share = (1 - StrictMath.cos(angle)) / 2;
            double hann = Math.pow(StrictMath.cos(Math.PI * share / 2), 2);
            double measure = rule.getWeight(point % PANEL) * StrictMath.sin(angle) / 2 * window * hann / Math.PI;
            double[] cardinal = grid.weightsAt(share);
            for (int f = 0; f < sums.length; f++) {
                double turn = frequencies.get(f) * window * share;
                addScaled(measure * StrictMath.cos(turn), cardinal, sums[f][0]);
                addScaled(measure * StrictMath.sin(turn), cardinal, sums[f][1]);
            }
        }
        return sums;
    }

    private static void addScaled(double factor, double[] terms, double[] sums) {
        for (int j = 0; j < terms.length; j++) sums[j] += factor * terms[j];
    }
}
