package dev.ettore.method.summed.sublattice;

import static dev.ettore.numeric.kernel.Lanes.LANES;

import dev.ettore.contour.keldysh.RealTree;
import dev.ettore.contour.keldysh.RealTreeKernel;
import dev.ettore.method.summed.diagram.Anchor;
import dev.ettore.method.summed.diagram.Draw;
import dev.ettore.method.summed.diagram.Insertion;
import dev.ettore.method.summed.diagram.Integrand;
import dev.ettore.method.summed.diagram.WickDiagrams;
import dev.ettore.numeric.Backend;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The integrand of a one-body observable where both spins share a {@link SublatticeField} and each vertex is on one
 * site. Every number is then real, and the two spins have the same determinant of the vertices, up to a sign.
 */
final class SublatticeIntegrand implements Integrand {
    /** A term of the observable, by its sites, and what turns its {@link RealTree} into the integrand at positive times. */
    record Term(int creator, int annihilator, double factor) {}

    private final SublatticeField field;
    private final int order;
    private final boolean hermitian;
    private final RealTree tree;

    private final Term[] terms;

    /** By position and lane, in the field's unit. */
    private final double[][] steps;

    private final int[] pairs = new int[LANES];
    private final int[] rows = new int[LANES];
    private final int[] columns = new int[LANES];

    SublatticeIntegrand(WickDiagrams diagrams, SublatticeField field, int observable, int order, Backend backend) {
        this.field = field;
        this.order = order;
        hermitian = diagrams.isHermitian(observable);
        tree = new RealTree(RealTreeKernel.of(backend), order, hermitian && order % 2 == 0);

        steps = new double[order + 1][LANES];
        terms = terms(diagrams, field, observable, order).toArray(Term[]::new);
    }

    static List<Term> terms(WickDiagrams diagrams, SublatticeField field, int observable, int order) {
        List<Term> terms = new ArrayList<>();
        for (Insertion term : diagrams.terms(observable)) {
            int spin = term.isOfSecondSector() ? 1 : 0;
            int creator = term.rows[spin][0];
            int annihilator = term.columns[spin][0];
            // The real gauge puts a factor i on an empty site's annihilator, and −i on its creator.
            int quarterTurns = order + (int) (field.signs[creator] - field.signs[annihilator]) / 2;
            double turned = (quarterTurns & 1) == 0 ? term.re : -term.im;
            double otherSpin =
                    spin == 1 || order % 2 == 1 ? diagrams.sectors.getLast().sign() : 1;
            terms.add(new Term(creator, annihilator, ((quarterTurns & 2) == 0 ? turned : -turned) * otherSpin));
        }
        return terms;
    }

    /** Whether each term is one creator and one annihilator, both on sites. */
    static boolean takes(WickDiagrams diagrams, int observable) {
        return diagrams.anchor(observable) == Anchor.PLACE
                && Arrays.stream(diagrams.terms(observable)).allMatch(term -> term.legs(0) + term.legs(1) == 1);
    }

    @Override
    public void evaluate(Draw draw, double[] out) {

        fill(draw);
        tree.sum(out);
        double[] signs = field.signs;
        // Going back in time swaps the signs of one sublattice.
        boolean backwards = draw.times[order][0] < 0;
        for (int lane = 0; lane < LANES; lane++)
            out[lane] *=
                    terms[draw.picks[order][lane]].factor * (backwards ? signs[rows[lane]] * signs[columns[lane]] : 1);
        // A vertex's σ was left off its anticommutators, which at most swapped its two branches.
        for (int j = 0; j < order; j++) {
            int[] places = draw.places[j];
            for (int lane = 0; lane < LANES; lane++) out[lane] *= signs[places[lane]];
        }
    }

    private void fill(Draw draw) {
        for (int lane = 0; lane < LANES; lane++) {
            rows[lane] = terms[draw.picks[order][lane]].creator;
            columns[lane] = terms[draw.picks[order][lane]].annihilator;
        }
        for (int j = order; j >= 0; j--) {
            for (int lane = 0; lane < LANES; lane++)
                steps[j][lane] = Math.abs(draw.times[j][lane]) * field.stepsPerTime;
        }
        for (int j = 0; j < order; j++) {
            int[] places = draw.places[j];
            place(places, steps[j], entry(j, j));
            for (int later = j + 1; later < order; later++)
                connect(places, steps[j], draw.places[later], steps[later], entry(j, later), entry(later, j));
            connect(places, steps[j], columns, steps[order], entry(j, order), entry(order, j));
            if (!hermitian) connect(places, steps[j], rows, steps[order], entry(order, j), entry(order, j));
        }
    }

    private int entry(int row, int column) {
        return (row * (order + 1) + column) * LANES;
    }

    private void place(int[] sites, double[] times, int at) {
        for (int lane = 0; lane < sites.length; lane++)
            tree.matrix[at + lane] = field.at(sites[lane], sites[lane], 2 * times[lane]);
    }

    private void connect(int[] sites, double[] times, int[] laterSites, double[] laterTimes, int at, int mirror) {
        double[] matrix = tree.matrix;
        double[] branchPart = tree.branchPart;
        field.pairs(laterSites, sites, pairs);
        for (int lane = 0; lane < sites.length; lane++) {
            double correlation = field.at(pairs[lane], laterTimes[lane] + times[lane]);
            double anticommutator = field.at(pairs[lane], laterTimes[lane] - times[lane]);
            matrix[at + lane] = correlation;
            matrix[mirror + lane] = correlation;
            branchPart[at + lane] = anticommutator;
            branchPart[mirror + lane] = anticommutator;
        }
    }
}
