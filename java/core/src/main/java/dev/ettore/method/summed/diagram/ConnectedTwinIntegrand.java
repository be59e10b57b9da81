package dev.ettore.method.summed.diagram;

import static dev.ettore.numeric.kernel.Lanes.LANES;

import dev.ettore.contour.free.FreeField;
import dev.ettore.contour.keldysh.TwinSpinTree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import org.hipparchus.complex.Complex;

/** The integrand of {@link ConnectedDiagrams} where the spins are twins: one tree gives every subset and every term. */
final class ConnectedTwinIntegrand implements Integrand {
    /** The operations of a leaf, with its share of the eliminations above it. Timed on square lattices. */
    private static final double LEAF_COST = 190;

    private final TwinSpinSum sum;
    private final LocalLegs last;
    private final Integrand stable;

    /** By factor and product of the form. */
    private final double[][] coefficients;

    private final double[] first = new double[LANES];
    private final double[] second = new double[LANES];

    /** The terms of each factor are densities on one site. {@code stable} must sum all their products. */
    ConnectedTwinIntegrand(
            WickDiagrams diagrams, Insertion[][] factors, int order, boolean liftsPivots, Integrand stable) {
        this.stable = stable;
        double holes = diagrams.holes();
        LocalForm form = new LocalForm(List.of(0, 1), new LinkedHashMap<>());
        for (Insertion a : factors[0]) {
            for (Insertion b : factors[1]) {
                Complex factor = new Complex(a.re * b.re);
                form.add(LocalForm.Part.of(1, entry(a, 0, 0), entry(b, 1, 1)), factor, holes);
                if (a.isOfSecondSector() == b.isOfSecondSector())
                    form.add(LocalForm.Part.of(-1, entry(a, 0, 1), entry(b, 1, 0)), factor, holes);
            }
        }
        List<LocalForm> singles = new ArrayList<>();
        for (int f = 0; f < 2; f++) {
            LocalForm single = new LocalForm(form.places(), new LinkedHashMap<>());
            for (Insertion term : factors[f])
                single.add(LocalForm.Part.of(term.re, entry(term, f, f)), Complex.ONE, holes);
            single.products().keySet().forEach(product -> form.products().put(product, Complex.ZERO));
            singles.add(single);
        }
        coefficients = singles.stream().map(single -> single.realParts(form)).toArray(double[][]::new);
        FreeField.Worker worker = diagrams.workers()[0];
        sum = new TwinSpinSum(diagrams, worker, form, order, liftsPivots, true);
        last = new LocalLegs(worker, List.of(factors[0][0].solePlace(), factors[1][0].solePlace()));
    }

    private static TwinSpinTree.Entry entry(Insertion density, int row, int column) {
        return new TwinSpinTree.Entry(row, column, density.isOfSecondSector());
    }

    static double cost(WickDiagrams diagrams, int order) {
        return order * (WickDiagrams.DRAW_COST + (order + 5) / 2.0 * diagrams.pairCost())
                + LEAF_COST * Math.pow(3, order) / 2;
    }

    @Override
    public void evaluate(Draw draw, double[] out) {
        sum.fillVertices(draw);
        last.fill(sum, draw.time);
        if (!sum.evaluate(out)) {
            stable.evaluate(draw, out);
            return;
        }
        int all = (1 << draw.order) - 1;
        for (int subset = 0; subset <= all; subset++) {
            factor(coefficients[0], subset, first);
            factor(coefficients[1], all - subset, second);
            for (int lane = 0; lane < LANES; lane++) out[lane] -= first[lane] * second[lane];
        }
    }

    private void factor(double[] byProduct, int subset, double[] out) {
        Arrays.fill(out, 0);
        for (int p = 0; p < byProduct.length; p++) if (byProduct[p] != 0) sum.addSubset(subset, p, byProduct[p], out);
    }
}
