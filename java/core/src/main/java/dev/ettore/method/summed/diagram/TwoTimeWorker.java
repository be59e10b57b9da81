package dev.ettore.method.summed.diagram;

import static dev.ettore.numeric.kernel.Lanes.ENTRY;
import static dev.ettore.numeric.kernel.Lanes.LANES;

import dev.ettore.contour.Component;
import dev.ettore.contour.ContourTime;
import dev.ettore.contour.free.FixedLegs;
import dev.ettore.contour.free.FreeField;
import dev.ettore.numeric.pool.Deadline;
import java.util.Arrays;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * A sector's worker whose last legs are those of a two-time function.
 *
 * <p>The component says on which branch each factor lies. The contraction of a factor with a vertex nearer to time 0 depends on the
 * vertex's branch, as always. With a vertex beyond it, it is {@code G^<} or {@code G^>} by the factor's own branch, and so belongs wholly
 * to the part of the matrix that the sum over branches leaves alone.
 */
final class TwoTimeWorker implements FreeField.Worker {
    private final FreeField.Worker plain;
    private final WickDiagrams diagrams;
    private final TwoTimeLegs fixed;
    private final TwoTimeForm form;
    private final int sector;
    private final double sign;

    /** By leg of the copies, at the present times. */
    private final FixedLegs.@Nullable Leg[] legs;

    private final FixedLegs.@Nullable Curves[] curves;

    /** Where the factors lie in one component, and by row and column the contractions among their legs that have been found there. */
    private static final class Placement {
        final ContourTime left;
        final ContourTime right;
        final @Nullable Row[] among;

        Placement(Component component, double leftTime, double rightTime, int legs) {
            left = component.first(leftTime);
            right = component.second(rightTime);
            among = new Row[legs];
        }
    }

    private static final class Row {
        final @Nullable Complex[] values;

        Row(int legs) {
            values = new Complex[legs];
        }
    }

    private final Deadline deadline;
    private Placement greater = new Placement(Component.GREATER, Double.NaN, Double.NaN, 0);
    private Placement lesser = greater;
    private Placement selected = greater;

    TwoTimeWorker(FreeField.Worker plain, TwoTimeLegs fixed, TwoTimeForm form, int sector, Deadline deadline) {
        this.plain = plain;
        diagrams = fixed.diagrams;
        this.fixed = fixed;
        this.form = form;
        this.sector = sector;
        this.deadline = deadline;
        sign = diagrams.sectors.get(sector).sign();
        legs = new FixedLegs.Leg[2 * form.copies()];
        curves = new FixedLegs.Curves[legs.length];
    }

    /** Takes effect at the next {@link #select}. */
    void setTimes(double left, double right) {
        if (left == greater.left.time() && right == greater.right.time()) return;
        greater = new Placement(Component.GREATER, left, right, legs.length);
        lesser = new Placement(Component.LESSER, left, right, legs.length);
        Arrays.fill(legs, null);
        Arrays.fill(curves, null);
    }

    void select(Component component) {
        selected = component == Component.GREATER ? greater : lesser;
    }

    private int copy(int leg) {
        return diagrams.pfaffian ? leg / 2 : leg * diagrams.sectors.size() + sector;
    }

    private boolean isLeft(int leg) {
        return form.isLeft(copy(leg));
    }

    private ContourTime timeOf(int leg) {
        return isLeft(leg) ? selected.left : selected.right;
    }

    private FixedLegs.Leg leg(int leg) {
        FixedLegs.Leg known = legs[leg];
        if (known == null) {
            int mode = form.mode(copy(leg));
            int orbital = diagrams.pfaffian ? 2 * mode + leg % 2 : mode / diagrams.sectors.size();
            known = fixed.at(sector, form.source.waves(), orbital, timeOf(leg).time(), deadline);
            legs[leg] = known;
        }
        return known;
    }

    /** {@code −iG} for c† on the row and c on the column. Within one factor the legs are antisymmetrised, which leaves C. */
    Complex among(int row, int column) {
        if ((row | column) < 0) return Complex.ZERO;
        Row known = selected.among[row];
        if (known == null) {
            known = new Row(legs.length);
            selected.among[row] = known;
        }
        Complex value = known.values[column];
        if (value == null) {
            double weight = isLeft(row) == isLeft(column)
                    ? 0
                    : FreeField.weight(Component.of(timeOf(column), timeOf(row)), diagrams.pfaffian);
            value = leg(row).correlation(leg(column))
                    .add(leg(row).anticommutator(leg(column)).multiply(weight));
            known.values[column] = value;
        }
        return value;
    }

    @Override
    public FreeField.Legs legs(int count, int width) {
        return new Vertex(plain.legs(count, width), count);
    }

    @Override
    public FreeField.Legs lastLegs(int count, int width) {
        return new Last(count);
    }

    private static final class Vertex implements FreeField.Legs {
        private final FreeField.Legs inner;
        private final int[][] orbitals;
        private final double[] times = new double[LANES];

        Vertex(FreeField.Legs inner, int count) {
            this.inner = inner;
            orbitals = new int[count][LANES];
        }

        @Override
        public void load(double[] at, int[][] given) {
            inner.load(at, given);
            System.arraycopy(at, 0, times, 0, LANES);
            for (int leg = 0; leg < orbitals.length; leg++) System.arraycopy(given[leg], 0, orbitals[leg], 0, LANES);
        }

        @Override
        public void contract(int leg, FreeField.Legs later, int laterLeg, double[] out) {
            // Both spins may share a vertex's legs, so it is the last ones that know the sector.
            if (later instanceof Last last) last.contractWith(this, leg, laterLeg, out);
            else inner.contract(leg, ((Vertex) later).inner, laterLeg, out);
        }
    }

    /** Its legs are the creators and then the annihilators. */
    private final class Last implements FreeField.Legs {
        private final int[][] own;

        Last(int count) {
            own = new int[count][LANES];
        }

        @Override
        public void load(double[] times, int[][] given) {
            for (int leg = 0; leg < own.length; leg++)
                for (int lane = 0; lane < LANES; lane++) own[leg][lane] = given[leg][lane & (times.length - 1)];
        }

        @Override
        public void contract(int leg, FreeField.Legs later, int laterLeg, double[] out) {
            for (int lane = 0; lane < LANES; lane++) {
                Complex value = among(own[leg][lane], own[laterLeg][lane]);
                // The sum multiplies each correlation by its sector's sign, which these already have.
                out[ENTRY + lane] = sign * value.getReal();
                out[ENTRY + LANES + lane] = sign * value.getImaginary();
            }
        }

        void contractWith(Vertex vertex, int vertexLeg, int position, double[] out) {
            boolean isColumn = diagrams.pfaffian || 2 * position >= own.length;
            for (int lane = 0; lane < LANES; lane++) {
                int leg = own[position][lane];
                if (leg < 0) {
                    for (int at = lane; at < 2 * ENTRY; at += LANES) out[at] = 0;
                    continue;
                }
                double time = vertex.times[lane];
                curves(leg).contract(vertex.orbitals[vertexLeg][lane], time, lane, out);
                ContourTime factor = timeOf(leg);
                boolean isFixed = factor.isShortOf(time);
                double weight = isFixed ? weightBeyond(factor, isColumn) : 0;
                for (int at = lane; at < ENTRY; at += LANES) {
                    out[ENTRY + at] = sign * (out[ENTRY + at] + weight * out[at]);
                    if (isFixed) out[at] = 0;
                }
            }
        }

        /** A column is the first argument of G, and a row the second. */
        private double weightBeyond(ContourTime factor, boolean isColumn) {
            Component asColumn = Component.withFirstOn(factor.branch());
            return FreeField.weight(isColumn ? asColumn : asColumn.reversed(), diagrams.pfaffian);
        }

        private FixedLegs.Curves curves(int leg) {
            FixedLegs.Curves known = curves[leg];
            if (known == null) {
                known = leg(leg).curves(selected.left.time() + selected.right.time(), deadline);
                curves[leg] = known;
            }
            return known;
        }
    }
}
