package dev.ettore.contour.free;

import static dev.ettore.numeric.kernel.Lanes.ENTRY;
import static dev.ettore.numeric.kernel.Lanes.LANES;
import static dev.ettore.numeric.kernel.PolynomialKernel.SURFACE;

import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.hamiltonian.Translations;
import dev.ettore.numeric.Resources;
import dev.ettore.numeric.kernel.BlockKernel;
import dev.ettore.numeric.kernel.PolynomialKernel;
import dev.ettore.problem.memory.MemoryLimit;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A {@link FreeField} that reads each contraction from {@link DrivenTables}. */
final class DrivenField implements FreeField {
    /** Operations, beside those of a {@link TableField}. */
    private static final double LEG_COST = 30;

    private static final double PAIR_COST = 200;

    /** For negative times, and for positive ones. */
    private final DrivenTables backwards;

    private final DrivenTables forwards;
    private final Translations translations;
    private final int rows;
    private final PolynomialKernel kernel;
    private final Spread spread;

    private DrivenField(Orbitals orbitals, List<DrivenPatches> patches, Span span, Resources resources) {
        translations = orbitals.translations();
        rows = rows(orbitals);
        kernel = resources.backend().polynomials();
        backwards = tables(orbitals, patches.getFirst(), rows, resources);
        forwards = tables(orbitals, patches.getLast(), rows, resources);
        spread = Spread.ofDriven(orbitals, translations, worker(), span, resources.deadline());
    }

    private static int rows(Orbitals orbitals) {
        return orbitals.translations().classes() + orbitals.waves().count();
    }

    /** Nothing, if the tables would pass so many bytes. */
    static Optional<FreeField> of(
            Orbitals orbitals, DrivenDynamics dynamics, Span span, double mostBytes, Resources resources) {
        List<DrivenPatches> patches = Stream.of(span.earliest(), span.latest())
                .map(end -> new DrivenPatches(dynamics, end, resources.deadline()))
                .toList();
        double bytes = patches.stream()
                .mapToDouble(some -> DrivenTables.bytes(orbitals, some, rows(orbitals)))
                .sum();
        if (bytes > mostBytes) return Optional.empty();
        MemoryLimit.requireHeap(bytes, "the table of contractions");
        return Optional.of(new DrivenField(orbitals, patches, span, resources));
    }

    private static DrivenTables tables(Orbitals orbitals, DrivenPatches patches, int rows, Resources resources) {
        resources.deadline().check();
        DrivenTables tables = new DrivenTables(orbitals, patches, rows);
        BlockKernel blocks = resources.backend().blocks();
        List<DrivenPatches.Mover> movers = Stream.generate(() -> patches.new Mover(blocks, resources.deadline()))
                .limit(resources.pool().workers())
                .toList();
        // The longest tasks go first.
        resources.pool().forEach(rows * patches.count(), (worker, task) -> {
            int patch = patches.count() - 1 - task / rows;
            double[] block = tables.newBlock();
            movers.get(worker).pullBack(tables.leg(task % rows), patch, block);
            tables.fill(task % rows, patch, block, movers.get(worker), blocks);
        });
        return tables;
    }

    @Override
    public Worker worker() {
        float[] scratch = new float[PolynomialKernel.SCRATCH];
        int[] offsets = new int[LANES];
        return (count, _) -> new Loaded(count, scratch, offsets);
    }

    @Override
    public double legCost() {
        return LEG_COST;
    }

    @Override
    public double pairCost() {
        return PAIR_COST;
    }

    @Override
    public Spread spread() {
        return spread;
    }

    private final class Loaded implements Legs {
        private final int[][] orbitals;
        private final float[] scratch;
        private final int[] offsets;
        private final int[] patches = new int[LANES];
        private final float[] onPatch = new float[LANES];
        private DrivenTables tables = forwards;

        Loaded(int count, float[] scratch, int[] offsets) {
            orbitals = new int[count][LANES];
            this.scratch = scratch;
            this.offsets = offsets;
        }

        @Override
        public void load(double[] times, int[][] given) {
            // The sign bit, since a vertex of a negative time may round to −0.
            boolean negative = Double.doubleToRawLongBits(times[0]) < 0;
            tables =
                    forwards.patches.count() == 0 || (negative && backwards.patches.count() > 0) ? backwards : forwards;
            int last = times.length - 1;
            for (int lane = 0; lane < LANES; lane++) {
                double position = tables.patches.position(times[lane & last]);
                patches[lane] = (int) position;
                onPatch[lane] = Patches.within(position);
            }
            for (int leg = 0; leg < orbitals.length; leg++) {
                if (last == 0) Arrays.fill(orbitals[leg], given[leg][0]);
                else System.arraycopy(given[leg], 0, orbitals[leg], 0, LANES);
            }
        }

        @Override
        public void contract(int leg, Legs other, int laterLeg, double[] out) {
            Loaded later = (Loaded) other;
            DrivenTables read = later.tables;
            int size = translations.size();
            for (int lane = 0; lane < LANES; lane++) {
                int x = orbitals[leg][lane];
                int y = later.orbitals[laterLeg][lane];
                int pair;
                if ((x | y) < 0 || x >= size) pair = rows * size;
                else if (y < size) pair = translations.pair(y, x);
                else pair = (translations.classes() + y - size) * size + x;
                int patch = Patches.surfacesBefore(later.patches[lane]) + Math.min(patches[lane], later.patches[lane]);
                offsets[lane] = pair * read.length + patch * SURFACE;
            }
            kernel.surfaces(read.anticommutators, offsets, onPatch, later.onPatch, scratch, out, 0);
            kernel.surfaces(read.correlations, offsets, onPatch, later.onPatch, scratch, out, ENTRY);
        }
    }
}
