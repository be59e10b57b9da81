package dev.ettore.contour.free;

import static dev.ettore.numeric.kernel.Lanes.ENTRY;
import static dev.ettore.numeric.kernel.Lanes.LANES;
import static dev.ettore.numeric.kernel.PolynomialKernel.CURVE;
import static dev.ettore.numeric.kernel.PolynomialKernel.SURFACE;
import static dev.ettore.numeric.kernel.PolynomialKernel.TERMS;

import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.hamiltonian.Translations;
import dev.ettore.numeric.Resources;
import dev.ettore.numeric.kernel.PolynomialKernel;
import dev.ettore.problem.memory.MemoryLimit;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A {@link FreeField} that reads each contraction from {@link ContractionTables}, at a cost that ignores the light cone's size. */
public final class TableField implements FreeField {
    /** Tables of two times grow as the square of the time. They are kept while they are this small, or near the size of a table of rows. */
    private static final double SMALL_BYTES = 64 << 20;

    private static final double ROW_TABLES = 12;

    /** Operations, timed beside the elimination tree on square lattices. */
    private static final double LEG_COST = 20;

    private static final double CURVE_COST = 60;
    private static final double SURFACE_COST = 120;

    private final ContractionTables tables;
    private final ContractionTables.Form form;
    private final Translations translations;
    private final PolynomialKernel kernel;
    private final Spread spread;

    private TableField(ContractionTables.Layout layout, Resources resources) {
        MemoryLimit.requireHeap(layout.bytes(), "the table of contractions");
        tables = new ContractionTables(layout, resources.backend().blocks(), resources.pool(), resources.deadline());
        form = layout.form();
        translations = layout.orbitals().translations();
        kernel = resources.backend().polynomials();
        spread = Spread.of(layout.orbitals(), translations, layout.span(), this::addWeights, resources.deadline());
    }

    /** The field from tables where they fit, and else from rows. */
    public static FreeField orRows(Orbitals orbitals, Span span, Resources resources) {
        double room = new MemoryLimit(resources.maxBytes()).forTables();
        if (orbitals.dynamics() instanceof DrivenDynamics driven)
            return DrivenField.of(orbitals, driven, span, room, resources)
                    .orElseGet(() -> new RowField(orbitals, span, resources));
        double rowBytes =
                Propagator.isSpectral(orbitals.dynamics(), span) ? 0 : Propagator.tableBytes(orbitals.dynamics(), span);
        double most = Math.min(Math.max(SMALL_BYTES, ROW_TABLES * rowBytes), room);
        return orbitals.dynamics()
                .constant()
                .map(h -> ContractionTables.Layout.of(orbitals, h, span))
                .filter(layout -> span.reach() > 1e-100 && layout.bytes() <= most)
                .<FreeField>map(layout -> new TableField(layout, resources))
                .orElseGet(() -> new RowField(orbitals, span, resources));
    }

    private void addWeights(int ofClass, double time, double[] sums) {
        double position = Math.abs(time) * tables.patchesPerTime;
        float u = Patches.within(position);
        float[] c = tables.anticommutators;
        int stride = tables.layout.patches() * CURVE;
        int first = (tables.firstPair(time) + ofClass * sums.length) * stride + ((int) position) * CURVE;
        for (int x = 0; x < sums.length; x++) {
            double re = 0;
            double im = 0;
            for (int power = TERMS - 1; power >= 0; power--) {
                re = re * u + c[first + x * stride + 2 * power];
                im = im * u + c[first + x * stride + 2 * power + 1];
            }
            sums[x] += re * re + im * im;
        }
    }

    @Override
    public Worker worker() {
        return new Reader();
    }

    @Override
    public double legCost() {
        return LEG_COST;
    }

    @Override
    public double pairCost() {
        return form == ContractionTables.Form.TWO_TIMES ? SURFACE_COST : CURVE_COST;
    }

    @Override
    public Spread spread() {
        return spread;
    }

    private final class Reader implements Worker {
        private final float[] scratch = new float[PolynomialKernel.SCRATCH];
        private final int[] offsets = new int[LANES];
        private final int[] correlationOffsets = new int[LANES];

        /** The two sets of legs that the patches and positions below were found for. All their contractions share those. */
        private long placedEarlier = -1;

        private long placedLater = -1;
        private @Nullable Loaded placedLaterLegs;
        private long loads;
        private final int[] patches = new int[LANES];
        private final int[] correlationPatches = new int[LANES];
        private final float[] differences = new float[LANES];
        private final float[] sums = new float[LANES];

        @Override
        public Legs legs(int count, int width) {
            return new Loaded(count);
        }

        private void place(Loaded earlier, Loaded later) {
            placedEarlier = earlier.serial;
            placedLater = later.serial;
            placedLaterLegs = later;
            for (int lane = 0; lane < LANES; lane++) {
                double difference = Math.max(0, later.positions[lane] - earlier.positions[lane]);
                patches[lane] = ((int) difference) * CURVE;
                differences[lane] = Patches.within(difference);
            }
            for (int lane = 0; lane < LANES && form == ContractionTables.Form.ALTERNATING; lane++) {
                double sum = later.positions[lane] + earlier.positions[lane];
                correlationPatches[lane] = ((int) sum) * CURVE;
                sums[lane] = Patches.within(sum);
            }
            for (int lane = 0; lane < LANES && form == ContractionTables.Form.TWO_TIMES; lane++) {
                correlationPatches[lane] =
                        (Patches.surfacesBefore((int) later.positions[lane]) + (int) earlier.positions[lane]) * SURFACE;
            }
        }

        private void locate(int[] earlier, int[] later, int firstPair) {
            int size = translations.size();
            int length = tables.layout.patches() * CURVE;
            int correlationLength = (int) tables.layout.correlationLength();
            int[] second = form == ContractionTables.Form.STATIONARY ? patches : correlationPatches;
            for (int lane = 0; lane < LANES; lane++) {
                int x = earlier[lane];
                int y = later[lane];
                int pair;
                // A wave meets another only within the observable, whose contraction with itself no commutator keeps.
                if ((x | y) < 0 || x >= size) pair = tables.blank;
                else if (y < size) pair = firstPair + translations.pair(y, x);
                else pair = firstPair + (translations.classes() + y - size) * size + x;
                offsets[lane] = pair * length + patches[lane];
                correlationOffsets[lane] = pair * correlationLength + second[lane];
            }
        }

        private final class Loaded implements Legs {
            private final int[][] orbitals;
            private final double[] positions = new double[LANES];
            private final float[] onPatch = new float[LANES];
            private int firstPair;
            private long serial;

            Loaded(int count) {
                orbitals = new int[count][LANES];
            }

            @Override
            public void load(double[] times, int[][] given) {
                serial = loads++;
                firstPair = tables.firstPair(times[0]);
                int last = times.length - 1;
                for (int lane = 0; lane < LANES; lane++) {
                    positions[lane] = Math.abs(times[lane & last]) * tables.patchesPerTime;
                    onPatch[lane] = Patches.within(positions[lane]);
                }
                for (int leg = 0; leg < orbitals.length; leg++) {
                    if (last == 0) Arrays.fill(orbitals[leg], given[leg][0]);
                    else System.arraycopy(given[leg], 0, orbitals[leg], 0, LANES);
                }
            }

            @Override
            public void contract(int leg, Legs other, int laterLeg, double[] out) {
                Loaded later = (Loaded) other;
                if (serial != placedEarlier || later.serial != placedLater || later != placedLaterLegs)
                    place(this, later);
                locate(orbitals[leg], later.orbitals[laterLeg], later.firstPair);
                if (form == ContractionTables.Form.TWO_TIMES)
                    kernel.surfaces(
                            tables.correlations, correlationOffsets, onPatch, later.onPatch, scratch, out, ENTRY);
                else
                    kernel.curves(
                            tables.correlations,
                            correlationOffsets,
                            form == ContractionTables.Form.STATIONARY ? differences : sums,
                            scratch,
                            out,
                            ENTRY);
                kernel.curves(tables.anticommutators, offsets, differences, scratch, out, 0);
            }
        }
    }
}
