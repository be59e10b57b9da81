package dev.ettore.method.summed.diagram;

import static dev.ettore.numeric.kernel.Lanes.ENTRY;
import static dev.ettore.numeric.kernel.Lanes.LANES;

import dev.ettore.contour.free.FixedLegs;
import dev.ettore.contour.free.FreeField;
import dev.ettore.numeric.pool.Deadline;
import java.util.Arrays;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * A sector's worker whose last legs are those of a two-time function.
 *
 * <p>The earlier factor lies on one branch of the contour. A vertex before it takes its own branch's sign, as always. For a vertex
 * after it the order is fixed, so there the anticommutator joins the correlation.
 */
final class TwoTimeWorker implements FreeField.Worker {
    private final FreeField.Worker plain;
    private final WickDiagrams diagrams;
    private final TwoTimeLegs fixed;
    private final TwoTimeForm form;
    private final int sector;
    private final double sign;

    /** The share of an anticommutator that each order of two legs takes. */
    private final double half;

    /** By leg of the copies, at the present times. */
    private final FixedLegs.@Nullable Leg[] legs;

    private final FixedLegs.@Nullable Curves[] curves;
    /** By leg, the contractions with the others, for each standing of the factors. */
    private final @Nullable Row[] among;

    private static final class Row {
        final @Nullable Complex[] asWritten;
        final @Nullable Complex[] reversed;

        Row(int legs) {
            asWritten = new Complex[legs];
            reversed = new Complex[legs];
        }
    }

    private final Deadline deadline;
    private double left = Double.NaN;
    private double right = Double.NaN;

    /** 1 if the left factor stands to the left, and −1 if it stands to the right. */
    double standing = 1;

    TwoTimeWorker(
            FreeField.Worker plain,
            WickDiagrams diagrams,
            TwoTimeLegs fixed,
            TwoTimeForm form,
            int sector,
            Deadline deadline) {
        this.plain = plain;
        this.diagrams = diagrams;
        this.fixed = fixed;
        this.form = form;
        this.sector = sector;
        this.deadline = deadline;
        sign = diagrams.sectors.get(sector).sign();
        half = diagrams.pfaffian ? 1 : 0.5;
        legs = new FixedLegs.Leg[2 * form.copies()];
        curves = new FixedLegs.Curves[legs.length];
        among = new Row[legs.length];
    }

    void setTimes(double leftTime, double rightTime) {
        if (left == leftTime && right == rightTime) return;
        left = leftTime;
        right = rightTime;
        Arrays.fill(legs, null);
        Arrays.fill(curves, null);
        Arrays.fill(among, null);
    }

    private int copy(int leg) {
        return diagrams.pfaffian ? leg / 2 : leg * diagrams.sectors.size() + sector;
    }

    private boolean isLeft(int leg) {
        return form.isLeft(copy(leg));
    }

    private FixedLegs.Leg leg(int leg) {
        FixedLegs.Leg known = legs[leg];
        if (known == null) {
            int mode = form.mode(copy(leg));
            int orbital = diagrams.pfaffian ? 2 * mode + leg % 2 : mode / diagrams.sectors.size();
            known = fixed.at(sector, form.source.waves(), orbital, isLeft(leg) ? left : right, deadline);
            legs[leg] = known;
        }
        return known;
    }

    /** The contraction of two of the function's own legs, as the Wick matrix holds it. */
    Complex among(int row, int column) {
        if ((row | column) < 0) return Complex.ZERO;
        Row known = among[row];
        if (known == null) {
            known = new Row(legs.length);
            among[row] = known;
        }
        @Nullable Complex[] values = standing > 0 ? known.asWritten : known.reversed;
        Complex value = values[column];
        if (value == null) {
            double side = isLeft(row) == isLeft(column) ? 0 : isLeft(row) ? standing : -standing;
            value = leg(row).correlation(leg(column))
                    .add(leg(row).anticommutator(leg(column)).multiply(side * half));
            values[column] = value;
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
            double asColumn = diagrams.pfaffian || 2 * position >= own.length ? half : -half;
            for (int lane = 0; lane < LANES; lane++) {
                int leg = own[position][lane];
                if (leg < 0) {
                    for (int at = lane; at < 2 * ENTRY; at += LANES) out[at] = 0;
                    continue;
                }
                double time = vertex.times[lane];
                curves(leg).contract(vertex.orbitals[vertexLeg][lane], time, lane, out);
                boolean isAfter = Math.abs(time) > Math.abs(isLeft(leg) ? left : right);
                double side = !isAfter ? 0 : isLeft(leg) ? -standing : standing;
                for (int at = lane; at < ENTRY; at += LANES) {
                    out[ENTRY + at] = sign * (out[ENTRY + at] + side * asColumn * out[at]);
                    if (isAfter) out[at] = 0;
                }
            }
        }

        private FixedLegs.Curves curves(int leg) {
            FixedLegs.Curves known = curves[leg];
            if (known == null) {
                known = leg(leg).curves(left + right, deadline);
                curves[leg] = known;
            }
            return known;
        }
    }
}
