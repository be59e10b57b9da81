package dev.ettore.contour.free;

import static dev.ettore.numeric.kernel.BlockKernel.STRIDE;
import static dev.ettore.numeric.kernel.BlockKernel.VECTORS;
import static dev.ettore.numeric.kernel.PolynomialKernel.CURVE;
import static dev.ettore.numeric.kernel.PolynomialKernel.SURFACE;

import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.hamiltonian.Translations;
import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.kernel.BlockKernel;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.pool.Pool;
import dev.ettore.numeric.random.RandomStream;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The anticommutator {@code U_yx(s' − s)} and the correlation {@code [U(s') D U(s)†]_yx} of x at s with y at a later s', as
 * polynomials on patches of time. Here D is the state, and h is constant.
 *
 * <p>There is one row for each class of y and for each wave, and one more of zeros. A row is built by applying the sparse h to
 * vectors, so it costs about as much as it takes to store. Times of each sign have rows of their own.
 */
final class ContractionTables {
    /** Beside h's radius: a commutator that would move the correlation by less than a table's error, over any time that it holds. */
    private static final double VANISHING = 1e-11;

    /** How the correlation depends on the two times. */
    enum Form {
        /** D commutes with h, so it is {@code U(s' − s) D}. */
        STATIONARY,
        /** D anticommutes with h, as a Néel state does with plain hopping, so it is {@code U(s' + s) D}. */
        ALTERNATING,
        TWO_TIMES;

        static Form of(Hermitian h, Hermitian state) {
            RandomStream random = new RandomStream(0);
            double[] wave = DoubleStream.generate(() -> random.uniform() - 0.5)
                    .limit(2L * h.size())
                    .toArray();
            double[] first = product(h, state, wave);
            double[] second = product(state, h, wave);
            for (int sign = 1; sign >= -1; sign -= 2) {
                double largest = 0;
                for (int i = 0; i < wave.length; i++)
                    largest = Math.max(largest, Math.abs(first[i] - sign * second[i]));
                if (largest <= VANISHING * h.radius()) return sign > 0 ? STATIONARY : ALTERNATING;
            }
            return TWO_TIMES;
        }

        private static double[] product(Hermitian left, Hermitian right, double[] wave) {
            double[] half = new double[wave.length];
            double[] whole = new double[wave.length];
            right.applyMinusI(1, wave, half);
            left.applyMinusI(1, half, whole);
            return whole;
        }
    }

    /** What the tables would be, before they are built. */
    record Layout(Orbitals orbitals, Hermitian h, Span span, Form form, int patches) {
        static Layout of(Orbitals orbitals, Hermitian h, Span span) {
            return new Layout(
                    orbitals, h, span, Form.of(h, orbitals.state()), Patches.count(h.radius() * span.reach()));
        }

        int rows() {
            return orbitals.translations().classes() + orbitals.waves().count();
        }

        int directions() {
            return span.earliest() < 0 && span.latest() > 0 ? 2 : 1;
        }

        /** The floats of one pair's correlation. */
        long correlationLength() {
            return switch (form) {
                case STATIONARY -> (long) patches * CURVE;
                case ALTERNATING -> 2L * patches * CURVE;
                case TWO_TIMES -> patches * (patches + 1L) / 2 * SURFACE;
            };
        }

        double bytes() {
            return (double) Float.BYTES
                    * directions()
                    * rows()
                    * h.size()
                    * ((long) patches * CURVE + correlationLength());
        }
    }

    final Layout layout;
    final double patchesPerTime;

    /** By pair, and then by patch. That of two times is at {@code p' (p' + 1) / 2 + p}. */
    final float[] anticommutators;

    final float[] correlations;

    /** The pair that holds zeros. */
    final int blank;

    private final int size;

    ContractionTables(Layout layout, BlockKernel kernel, Pool pool, Deadline deadline) {
        this.layout = layout;
        size = layout.h.size();
        // A little spare, so that the longest time stays inside the last patch.
        patchesPerTime = layout.patches / layout.span.reach() * (1 - 1e-12);
        blank = layout.directions() * layout.rows() * size;
        anticommutators = new float[(blank + 1) * layout.patches * CURVE];
        correlations = new float[(blank + 1) * (int) layout.correlationLength()];
        int groups = Math.ceilDiv(layout.rows(), VECTORS);
        @Nullable Builder[] builders = new Builder[pool.workers()];
        pool.forEach(layout.directions() * groups, (worker, task) -> {
            Builder builder = builders[worker];
            if (builder == null) {
                builder = new Builder(kernel, deadline);
                builders[worker] = builder;
            }
            builder.build(task % groups * VECTORS, task >= groups || layout.span.latest() == 0 ? -1 : 1);
        });
    }

    /** The first pair of the rows for times of this sign. */
    int firstPair(double time) {
        return time < 0 && layout.directions() == 2 ? layout.rows() * size : 0;
    }

    /** It works on the conjugates, since those of a row are {@code e^{ihs'} y} and {@code e^{−ihs} D e^{ihs'} y}. */
    private final class Builder {
        private final BlockKernel kernel;
        private final Patches later;
        private final Patches earlier;
        private final double[] start = new double[size * STRIDE];
        private final double[] powers = new double[start.length];
        private final double[] weighted = new double[start.length];

        Builder(BlockKernel kernel, Deadline deadline) {
            this.kernel = kernel;
            later = new Patches(layout.h, 1 / patchesPerTime, kernel, deadline);
            earlier = new Patches(layout.h, 1 / patchesPerTime, kernel, deadline);
        }

        /** Builds the rows from {@code first} on, one with each vector of a block. */
        void build(int first, double sign) {
            int rows = Math.min(VECTORS, layout.rows() - first);
            int pair = firstPair(sign) + first * size;
            Arrays.fill(start, 0);
            for (int v = 0; v < rows; v++) setStart(v, first + v);
            later.expand(start, sign, layout.patches, (patch, coefficients) -> {
                for (int v = 0; v < rows; v++) {
                    int length = layout.patches * CURVE;
                    Patches.store(coefficients, v, anticommutators, (pair + v * size) * length + patch * CURVE, length);
                    if (layout.form == Form.TWO_TIMES) surfaces(coefficients, v, pair + v * size, patch, sign);
                }
            });
            if (layout.form == Form.TWO_TIMES) return;
            int length = (int) layout.correlationLength();
            weigh(start);
            later.expand(
                    weighted, layout.form == Form.STATIONARY ? sign : -sign, length / CURVE, (patch, coefficients) -> {
                        for (int v = 0; v < rows; v++)
                            Patches.store(
                                    coefficients, v, correlations, (pair + v * size) * length + patch * CURVE, length);
                    });
        }

        private void setStart(int vector, int row) {
            Translations translations = layout.orbitals.translations();
            if (row < translations.classes()) {
                start[translations.representative(row) * STRIDE + vector] = 1;
                return;
            }
            double[] wave = layout.orbitals.waves().amplitudes().apply(row - translations.classes());
            for (int x = 0; x < size; x++) {
                start[x * STRIDE + vector] = wave[x];
                start[x * STRIDE + VECTORS + vector] = wave[size + x];
            }
        }

        private void weigh(double[] block) {
            layout.orbitals.state().apply(layout.orbitals.correlationScale(), 0, block, weighted, kernel);
        }

        private void surfaces(double[][] inLater, int vector, int pair, int laterPatch, double sign) {
            Patches.gather(inLater, vector, powers);
            weigh(powers);
            int length = (int) layout.correlationLength();
            earlier.storeSurfaces(weighted, -sign, laterPatch, correlations, pair * length, length);
        }
    }
}
