package dev.ettore.contour.free;

import static dev.ettore.numeric.kernel.PolynomialKernel.CURVE;
import static dev.ettore.numeric.kernel.PolynomialKernel.SURFACE;

import dev.ettore.lattice.motion.Patches;
import dev.ettore.lattice.symmetry.Translations;
import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.random.RandomStream;
import java.util.Arrays;

/**
 * The anticommutator A and the correlation C of a {@link FreeField}, for x at s and y at a later s', on one side of time 0. There is a row
 * for each class of y, and may be one for each wave. A {@link TableBuilder} fills them.
 */
final class ContractionTables {
    /** Chosen, beside h's radius: a commutator that would move C by less than a table's error, over any time that it holds. */
    private static final double VANISHING = 1e-11;

    /** How they depend on the two times. In all but the last, A is {@code U(s' − s)}. */
    enum Form {
        /** D commutes with h, so C goes as {@code U(s' − s) D}. */
        STATIONARY,
        /** D anticommutes with h, as a Néel state does with plain hopping, so C goes as {@code U(s' + s) D}. */
        ALTERNATING,
        /** C depends on both times. */
        TWO_TIMES,
        /** So does A. */
        GENERAL;

        static Form of(Hermitian h, Hermitian state) {
            RandomStream random = new RandomStream(0);
            double[] wave = new double[2 * h.size()];
            Arrays.setAll(wave, _ -> random.uniform() - 0.5);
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

        /** The floats of one pair, on so many patches. */
        long anticommutatorLength(long patches) {
            return this == GENERAL ? correlationLength(patches) : patches * CURVE;
        }

        long correlationLength(long patches) {
            return switch (this) {
                case STATIONARY -> patches * CURVE;
                case ALTERNATING -> 2 * patches * CURVE;
                case TWO_TIMES, GENERAL -> patches * (patches + 1) / 2 * SURFACE;
            };
        }
    }

    /** What the tables would be, before they are built. */
    record Layout(Orbitals orbitals, Patches patches, Form form, int rows) {
        double bytes() {
            long floats = form.anticommutatorLength(patches.count()) + form.correlationLength(patches.count());
            return (double) Float.BYTES * rows * orbitals.size() * floats;
        }
    }

    final Layout layout;
    final PatchTable anticommutators;
    final PatchTable correlations;

    private final Translations translations;
    private final int size;
    private final int blank;

    ContractionTables(Layout layout) {
        this.layout = layout;
        translations = layout.orbitals.translations();
        size = layout.orbitals.size();
        blank = layout.rows * size;
        anticommutators = new PatchTable(layout.rows, size, layout.form.anticommutatorLength(layout.patches.count()));
        correlations = new PatchTable(layout.rows, size, layout.form.correlationLength(layout.patches.count()));
    }

    /** For orbitals as {@link FreeField.Legs#load} takes them. */
    int pair(int x, int y) {
        // A wave meets another only within the observable, whose contraction with itself no commutator keeps.
        if ((x | y) < 0 || x >= size) return blank;
        return y < size ? translations.pair(y, x) : (translations.classes() + y - size) * size + x;
    }

    /** The wave of a row's y. */
    double[] wave(int row) {
        if (row >= translations.classes())
            return layout.orbitals.waves().amplitudes().apply(row - translations.classes());
        double[] wave = new double[2 * size];
        wave[translations.representative(row)] = 1;
        return wave;
    }
}
