package dev.ettore.method.summed.sublattice;

import dev.ettore.contour.free.Orbitals;
import dev.ettore.contour.propagator.Propagator;
import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.motion.FreeDynamics;
import dev.ettore.lattice.symmetry.Translations;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.Resources;
import dev.ettore.numeric.kernel.RowKernel;
import dev.ettore.problem.memory.MemoryLimit;
import java.util.Arrays;
import java.util.Optional;

/**
 * The contractions of a state that fills one sublattice, under real hopping between the two: a Néel or density-wave
 * quench. Each is one read from a table, whatever the size of the light cone.
 *
 * <p>Let σ be +1 on the filled sites and −1 on the rest. With a factor i on the empty sites' operators, the propagator
 * is the real rotation {@code O(s) = e^{σhs}}, and {@code σ O(s) = O(−s) σ}. With the symmetric {@code F = O σ / 2},
 * the correlation of x at s with y at s' is {@code F_xy(s + s')}, and half their anticommutator is {@code σ_x F_xy(s' − s)}.
 */
public final class SublatticeField {
    private static final int TERMS = 8;
    private static final boolean FUSES = Backend.tuned().hasVectors();

    /** The phase between the centres of the Taylor polynomials. The remainder is then at most 0.55⁸ / 8! / 2 = 1e-7. */
    private static final double STEP_PHASE = 1.1;

    /** σ, by site. */
    public final double[] signs;

    /** The steps in unit time, which is what {@link #at} measures time in. */
    public final double stepsPerTime;

    private final int sites;
    private final int pairs;
    private final Translations translations;

    /** By step, pair of sites and power. */
    private final double[] table;

    private SublatticeField(Orbitals orbitals, double[] signs, double longest, int steps, Resources resources) {
        Hermitian h = orbitals.dynamics().constant().orElseThrow();
        RowKernel kernel = resources.backend().rows();
        this.signs = signs;
        sites = h.size();
        translations = orbitals.translations();
        int classes = translations.classes();
        pairs = classes * sites;
        // A little spare, so that the longest time stays inside the last step.
        stepsPerTime = steps / longest * (1 - 1e-12);
        table = new double[steps * pairs * TERMS];
        // F is kept in the representatives' columns. A row is held as half as many complex numbers, which a real factor
        // scales alike.
        int half = kernel.padded(Math.ceilDiv(classes, 2));
        double[][] centre = new double[sites][2 * half];
        for (int c = 0; c < classes; c++)
            centre[translations.representative(c)][c] = signs[translations.representative(c)] / 2;
        double[][] term = new double[sites][2 * half];
        double[][] next = new double[sites][2 * half];
        int terms = Math.max(TERMS, Hermitian.taylorTerms(STEP_PHASE, 1e-9 / steps));
        for (int step = -1; step < steps; step++) {
            double stride = (step < 0 ? 0.5 : 1) / stepsPerTime;
            for (int x = 0; x < sites; x++) System.arraycopy(centre[x], 0, term[x], 0, 2 * half);
            for (int power = 0; power < terms; power++) {
                resources.deadline().check();
                if (step >= 0 && power < TERMS) store(term, step, power);
                differentiate(h, stride / (power + 1), term, next, kernel);
                for (int x = 0; x < sites; x++) kernel.addScaled(1, 0, next[x], centre[x], half);
                double[][] used = term;
                term = next;
                next = used;
            }
        }
    }

    /** Nothing, if the system does not have that form or its table would be too large. */
    static Optional<SublatticeField> of(Orbitals orbitals, Span span, Resources resources) {
        FreeDynamics dynamics = orbitals.dynamics();
        if (dynamics.constant().isEmpty() || !orbitals.isUncorrelated() || Propagator.isSpectral(dynamics, span))
            return Optional.empty();
        Hermitian h = dynamics.constant().get();
        double reach = span.reach();
        double[] signs = new double[h.size()];
        orbitals.state().forEach((x, _, sign, _) -> signs[x] = sign);
        boolean[] fits = {Arrays.stream(signs).allMatch(sign -> Math.abs(sign) == 1)};
        h.forEach((x, y, re, im) -> fits[0] &= im == 0 && (signs[x] != signs[y] || Math.abs(re) <= 1e-14 * h.radius()));
        double steps = Math.max(1, Math.ceil(2 * reach * h.radius() / STEP_PHASE));
        double bytes = steps * orbitals.translations().classes() * h.size() * TERMS * Double.BYTES;
        if (!fits[0] || reach < 1e-100 || bytes > new MemoryLimit(resources.maxBytes()).forTables())
            return Optional.empty();
        // The general field beside it takes about as much again, and half as much once more.
        MemoryLimit.requireHeap(2.5 * bytes, "the table of contractions");
        return Optional.of(new SublatticeField(orbitals, signs, 2 * reach, (int) steps, resources));
    }

    private void differentiate(Hermitian h, double factor, double[][] rows, double[][] out, RowKernel kernel) {
        for (double[] row : out) Arrays.fill(row, 0);
        h.forEach((x, y, re, _) -> kernel.addScaled(factor * signs[x] * re, 0, rows[y], out[x], out[x].length / 2));
    }

    private void store(double[][] rows, int step, int power) {
        for (int c = 0; c < translations.classes(); c++) {
            int first = (step * pairs + c * sites) * TERMS + power;
            for (int y = 0; y < sites; y++) table[first + y * TERMS] = rows[y][c];
        }
    }

    /** {@code F_xy}, at a time between 0 and twice the reach. */
    public double at(int x, int y, double steps) {
        return at(translations.pair(x, y), steps);
    }

    /** Numbers the pairs of sites in each lane, for {@link #at(int, double)}. */
    public void pairs(int[] x, int[] y, int[] out) {
        translations.pairs(x, y, out);
    }

    public double at(int pair, double steps) {
        int step = (int) steps;
        double u = steps - step - 0.5;
        int at = (step * pairs + pair) * TERMS;
        double[] c = table;
        double u2 = u * u;
        double low = multiplyAdd(multiplyAdd(c[at + 3], u, c[at + 2]), u2, multiplyAdd(c[at + 1], u, c[at]));
        double high = multiplyAdd(multiplyAdd(c[at + 7], u, c[at + 6]), u2, multiplyAdd(c[at + 5], u, c[at + 4]));
        return multiplyAdd(high, u2 * u2, low);
    }

    /** Where the CPU has no such instruction, Math.fma is emulated, and very slow. */
    private static double multiplyAdd(double x, double y, double z) {
        return FUSES ? Math.fma(x, y, z) : x * y + z;
    }
}
