package dev.ettore.contour.free;

import static dev.ettore.numeric.kernel.Lanes.ENTRY;
import static dev.ettore.numeric.kernel.Lanes.LANES;
import static dev.ettore.numeric.kernel.PolynomialKernel.CURVE;

import dev.ettore.contour.free.ContractionTables.Form;
import dev.ettore.contour.free.ContractionTables.Layout;
import dev.ettore.contour.propagator.Propagator;
import dev.ettore.contour.propagator.TablePropagator;
import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.motion.FreeDynamics;
import dev.ettore.lattice.motion.Patches;
import dev.ettore.numeric.Resources;
import dev.ettore.numeric.kernel.PolynomialKernel;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.memory.MemoryLimit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A {@link FreeField} that reads each contraction from {@link ContractionTables}, at a cost that ignores the light cone's size. */
public final class TableField implements FreeField {
    /**
     * Tables of two times grow as the square of the time. Without a drive, they are kept while they are this small, or at most so many
     * times a table of rows. Both are chosen, and only speed depends on them.
     */
    private static final double SMALL_BYTES = 64 << 20;

    private static final double ROW_TABLES = 12;

    /** Operations, timed beside the elimination tree on square lattices. */
    private static final double LEG_COST = 20;

    private static final double CURVE_COST = 60;
    private static final double SURFACE_COST = 120;

    /** Chosen beside those. */
    private static final double DRIVEN_LEG_COST = 30;

    private static final double DRIVEN_PAIR_COST = 200;

    /** For negative times, and for positive ones. They are the same where the span has one sign. */
    private final ContractionTables past;

    private final ContractionTables future;
    private final Form form;
    private final PolynomialKernel kernel;
    private final Spread spread;

    private TableField(Orbitals orbitals, List<Layout> layouts, Span span, Resources resources) {
        List<ContractionTables> sides =
                layouts.stream().map(ContractionTables::new).toList();
        TableBuilder.fillAll(sides, resources);
        past = sides.getFirst();
        future = sides.getLast();
        form = future.layout.form();
        kernel = resources.backend().polynomials();
        Deadline deadline = resources.deadline();
        spread = form == Form.GENERAL
                ? Spread.ofDriven(orbitals, worker(), span, deadline)
                : Spread.of(orbitals, orbitals.translations(), span, Spread.MAX_BINS, this::addWeights, deadline);
    }

    /** The field from tables where they fit, and else from rows. */
    public static FreeField orRows(Orbitals orbitals, Span span, Resources resources) {
        FreeDynamics dynamics = orbitals.dynamics();
        Form form = dynamics.constant().map(h -> Form.of(h, orbitals.state())).orElse(Form.GENERAL);
        int rows = orbitals.translations().classes() + orbitals.waves().count();
        Span covered = form == Form.GENERAL ? span : span.symmetric();
        List<Double> ends = span.earliest() < 0 && span.latest() > 0
                ? List.of(covered.earliest(), covered.latest())
                : List.of(span.furthest());
        List<Layout> layouts = ends.stream()
                .map(end -> new Layout(orbitals, Patches.of(dynamics, end, resources.deadline()), form, rows))
                .toList();
        double bytes = layouts.stream().mapToDouble(Layout::bytes).sum();
        if (bytes > new MemoryLimit(resources.maxBytes()).forTables() || rowsServeBetter(dynamics, span, bytes))
            return new RowField(orbitals, span, resources);
        MemoryLimit.requireHeap(bytes, "the table of contractions");
        return new TableField(orbitals, layouts, span, resources);
    }

    private static boolean rowsServeBetter(FreeDynamics dynamics, Span span, double bytes) {
        if (dynamics.constant().isEmpty()) return false;
        double rowBytes = Propagator.isSpectral(dynamics, span) ? 0 : TablePropagator.bytes(dynamics, span);
        return span.reach() <= 1e-100 || bytes > Math.max(SMALL_BYTES, ROW_TABLES * rowBytes);
    }

    /** By the sign bit, since a vertex of a negative time may round to −0. */
    private ContractionTables side(double time) {
        return Double.doubleToRawLongBits(time) < 0 ? past : future;
    }

    private void addWeights(int ofClass, double time, double[] sums) {
        PatchTable table = side(time).anticommutators;
        double position = side(time).layout.patches().position(time);
        for (int x = 0; x < sums.length; x++) {
            double re = table.curve(ofClass * sums.length + x, position, 0);
            double im = table.curve(ofClass * sums.length + x, position, 1);
            sums[x] += re * re + im * im;
        }
    }

    @Override
    public Worker worker() {
        return new Reader();
    }

    @Override
    public double legCost() {
        return form == Form.GENERAL ? DRIVEN_LEG_COST : LEG_COST;
    }

    @Override
    public double pairCost() {
        return switch (form) {
            case STATIONARY, ALTERNATING -> CURVE_COST;
            case TWO_TIMES -> SURFACE_COST;
            case GENERAL -> DRIVEN_PAIR_COST;
        };
    }

    @Override
    public Spread spread() {
        return spread;
    }

    private final class Reader implements Worker {
        private final float[] scratch = new float[PolynomialKernel.SCRATCH];
        private final int[] offsets = new int[LANES];
        private final int[] correlationOffsets = new int[LANES];
        private final boolean hasSurfaces = form == Form.TWO_TIMES || form == Form.GENERAL;

        /** The two sets of legs that the patches and positions below were found for. All their contractions share those. */
        private long placedEarlier = -1;

        private long placedLater = -1;
        private @Nullable Loaded placedLaterLegs;
        private long loads;

        /** Where A and C start within a pair, and the u of their curves. They share these where they depend on the times alike. */
        private final int[] starts = new int[LANES];

        private final int[] correlationStarts =
                form == Form.STATIONARY || form == Form.GENERAL ? starts : new int[LANES];
        private final float[] u = new float[LANES];
        private final float[] correlationU = form == Form.STATIONARY ? u : new float[LANES];

        @Override
        public Legs legs(int count, int width) {
            return new Loaded(count);
        }

        private void place(Loaded earlier, Loaded later) {
            placedEarlier = earlier.serial;
            placedLater = later.serial;
            placedLaterLegs = later;
            for (int lane = 0; lane < LANES && form != Form.GENERAL; lane++) {
                double difference = Math.max(0, later.positions[lane] - earlier.positions[lane]);
                starts[lane] = ((int) difference) * CURVE;
                u[lane] = Patches.within(difference);
            }
            for (int lane = 0; lane < LANES && form == Form.ALTERNATING; lane++) {
                double sum = later.positions[lane] + earlier.positions[lane];
                correlationStarts[lane] = ((int) sum) * CURVE;
                correlationU[lane] = Patches.within(sum);
            }
            for (int lane = 0; lane < LANES && hasSurfaces; lane++)
                correlationStarts[lane] = earlier.surface(later, lane);
        }

        private void locate(ContractionTables tables, int[] earlier, int[] later) {
            int length = tables.anticommutators.length;
            int correlationLength = tables.correlations.length;
            for (int lane = 0; lane < LANES; lane++) {
                int pair = tables.pair(earlier[lane], later[lane]);
                offsets[lane] = pair * length + starts[lane];
                correlationOffsets[lane] = pair * correlationLength + correlationStarts[lane];
            }
        }

        private final class Loaded extends PatchLegs {
            private ContractionTables tables = future;
            private long serial;

            Loaded(int count) {
                super(count);
            }

            @Override
            public void load(double[] times, int[][] given) {
                serial = loads++;
                tables = side(times[0]);
                load(tables.layout.patches(), times, given);
            }

            @Override
            public void contract(int leg, Legs other, int laterLeg, double[] out) {
                Loaded later = (Loaded) other;
                if (serial != placedEarlier || later.serial != placedLater || later != placedLaterLegs)
                    place(this, later);
                locate(later.tables, orbitals[leg], later.orbitals[laterLeg]);
                float[] c = later.tables.correlations.coefficients;
                if (hasSurfaces) kernel.surfaces(c, correlationOffsets, onPatch, later.onPatch, scratch, out, ENTRY);
                else kernel.curves(c, correlationOffsets, correlationU, scratch, out, ENTRY);
                float[] a = later.tables.anticommutators.coefficients;
                if (form == Form.GENERAL) kernel.surfaces(a, offsets, onPatch, later.onPatch, scratch, out, 0);
                else kernel.curves(a, offsets, u, scratch, out, 0);
            }
        }
    }
}
