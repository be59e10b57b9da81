package dev.ettore.method.summed.diagram;

import static dev.ettore.numeric.kernel.ClosingKernel.MEMBERS;
import static dev.ettore.numeric.kernel.Lanes.ENTRY;
import static dev.ettore.numeric.kernel.Lanes.LANES;

import dev.ettore.contour.free.WaveCurves;
import dev.ettore.contour.keldysh.TwinSpinTree;
import dev.ettore.numeric.kernel.ClosingKernel;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The occupations of many waves from one elimination, where the spins are twins.
 *
 * <p>A sample is linear in each of the observable's two legs, and vanishes unless one of them has an anticommutator
 * with the latest vertex. So it is {@code Re v̄_ℓ Σ_m K_m v_m}, where v lists a wave's correlation and anticommutator
 * with each vertex, and ℓ is that last one. The kernel K comes from a tree whose last rows are the unit vectors.
 */
final class KernelFamily implements FamilyIntegrand {
    /** The operations of adding one vertex's contractions to a wave's sum. */
    private static final double CLOSING_COST = 25;

    private final int order;
    private final int link;
    private final TwinSpinSum sum;
    private final ClosingKernel closings;
    private final WaveClosure closure;
    private final FamilyIntegrand stable;
    private final int[] family;
    private double time = Double.NaN;
    private WaveCurves[] curves = {};
    private final List<List<TwinSpinTree.Entry>> products;
    private final double[][] kernel;
    private final float[] weights = new float[4];
    private final float[] closed;
    private final float[] links;

    /** Where each member that is present lies in those sums, and the blocks that hold one. */
    private final int[] positions;

    private final int[] blocks;

    /** The family must increase, and the form is that of any member. */
    KernelFamily(
            WickDiagrams diagrams, int[] family, LocalForm form, WaveClosure closure, int order, boolean liftsPivots) {
        this.closure = closure;
        this.order = order;
        this.family = family;
        link = 2 * order - 2;
        closings = diagrams.backend.closings();
        LocalForm units = units(form, order);
        products = List.copyOf(units.products().keySet());
        sum = new TwinSpinSum(diagrams, diagrams.workers()[0], units, order, liftsPivots);
        sum.connectUnits();
        stable = new WickFamily(diagrams, family[0], order, liftsPivots);

        kernel = new double[2 * order][ENTRY];
        positions = new int[family.length];
        blocks = new int[Math.ceilDiv(family.length, MEMBERS)];
        closed = new float[2 * MEMBERS * blocks.length];
        links = new float[closed.length];
    }

    static boolean takes(LocalForm form) {
        return form.places().size() == 1 && form.products().keySet().stream().allMatch(product -> product.size() == 1);
    }

    /** Rows 2j and 2j + 1 stand for the anticommutator and the correlation with vertex j. */
    private static LocalForm units(LocalForm form, int order) {
        int link = 2 * order - 2;
        LocalForm units = new LocalForm(IntStream.range(0, 2 * order).boxed().toList(), new LinkedHashMap<>());
        form.products().forEach((product, coefficient) -> {
            boolean isOtherSpin = product.getFirst().isOtherSpin();
            for (int m = 0; m < 2 * order; m++) {
                if (m == link) continue;
                units.products().put(List.of(new TwinSpinTree.Entry(link, m, isOtherSpin)), coefficient);
                units.products().put(List.of(new TwinSpinTree.Entry(m, link, isOtherSpin)), coefficient);
            }
        });
        return units;
    }

    static double cost(WickDiagrams diagrams, LocalForm form, double members, int order) {
        return TwinSpinSum.cost(diagrams, units(form, order), order) / members + (order + 1) * CLOSING_COST;
    }

    @Override
    public void evaluate(Draw draw, int[] members, double[][] out) {
        if (draw.time != time) curves = closure.at(draw.time);
        time = draw.time;
        sum.fillVertices(draw);
        if (!sum.eliminate()) {
            stable.evaluate(draw, members, out);
            return;
        }
        for (double[] entry : kernel) Arrays.fill(entry, 0);
        for (int p = 0; p < products.size(); p++) {
            TwinSpinTree.Entry entry = products.get(p).getFirst();
            sum.addProduct(p, entry.row() == link ? 1 : -1, kernel[entry.row() + entry.column() - link]);
        }
        int count = locate(members);
        for (int lane = 0; lane < LANES; lane++) {
            close(draw, lane, count);
            for (int m = 0; m < members.length; m++) {
                int at = positions[m];
                out[m][lane] = links[at] * closed[at] + links[at + MEMBERS] * closed[at + MEMBERS];
            }
        }
    }

    /** Returns the number of blocks. */
    private int locate(int[] members) {
        int count = 0;
        for (int m = 0, index = 0; m < members.length; m++) {
            while (family[index] != members[m]) index++;
            int block = index / MEMBERS;
            positions[m] = 2 * MEMBERS * block + index % MEMBERS;
            if (count == 0 || blocks[count - 1] != block) blocks[count++] = block;
        }
        return count;
    }

    private void close(Draw draw, int lane, int count) {
        WaveCurves around = curves[closure.indexOf(draw.places[order - 1][lane])];
        Arrays.fill(closed, 0);
        for (int j = 0; j < order; j++) {
            for (int part = 0; part < weights.length; part++)
                weights[part] = (float) kernel[2 * j + part / 2][part % 2 * LANES + lane];
            around.add(draw.places[j][lane], draw.times[j][lane], closings, blocks, count, weights, closed);
        }
        Arrays.fill(links, 0);
        Arrays.fill(weights, 0);
        weights[0] = 1;
        around.add(draw.places[order - 1][lane], draw.times[order - 1][lane], closings, blocks, count, weights, links);
    }
}
