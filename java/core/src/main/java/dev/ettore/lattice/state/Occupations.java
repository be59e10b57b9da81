package dev.ettore.lattice.state;

import java.util.Arrays;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.interpolation.SplineInterpolator;
import org.hipparchus.special.Erf;

/** The polarisation 2n − 1 of a level at each energy, counted from the chemical potential where that is given. */
public final class Occupations {
    /** Methfessel and Paxton's order: the smeared step has this many even moments that vanish. */
    private static final int SMEARING_ORDER = 3;

    /** In its own width, where each step has reached its end: {@code e^{−49}} and {@code e^{−24}} are left. */
    private static final double SMEARED_WIDTHS = 7;

    private static final double THERMAL_WIDTHS = 24;

    /** {@code β|ε − μ|} past which a level is full or empty, far beyond rounding. It brackets the search for μ. */
    public static final double SATURATED = 80;

    /** Chosen: the nodes of the spline on each side of the step. */
    private static final int TABLE = 2048;

    private Occupations() {}

    /** For all the levels of a finite system, of which this share is filled. Those within {@code width} count as equal. */
    public static DoubleUnaryOperator sharp(
            double[] levels, double beta, OptionalDouble share, double width, Consumer<String> warnings) {
        if (Double.isFinite(beta)) return thermal(levels, beta, share);
        double particles = filled(share.orElse(0), levels.length);
        double fermi = share.isEmpty()
                ? 0
                : Arrays.stream(levels).sorted().toArray()[Math.max((int) Math.ceil(particles) - 1, 0)];
        long below =
                Arrays.stream(levels).filter(level -> level < fermi - width).count();
        long at = Arrays.stream(levels)
                .filter(level -> Math.abs(level - fermi) <= width)
                .count();
        double occupation = share.isEmpty() ? 0.5 : (particles - below) / at;
        if (at > 0 && occupation > 0 && occupation < 1) {
            warnings.accept(String.format(
                    Locale.ROOT,
                    "the ground state is degenerate: each level at the chemical potential has the occupation %.3g",
                    occupation));
        }
        return level -> Math.abs(level - fermi) <= width ? 2 * occupation - 1 : Math.signum(fermi - level);
    }

    /** This share of so many levels or bands, as a whole number where it is one to rounding. */
    public static double filled(double share, int count) {
        double filled = share * count;
        return Math.abs(filled - Math.rint(filled)) < 1e-12 * count ? Math.rint(filled) : filled;
    }

    private static DoubleUnaryOperator thermal(double[] levels, double beta, OptionalDouble share) {
        DoubleFunction<DoubleUnaryOperator> at = betaMu -> level -> StrictMath.tanh((betaMu - beta * level) / 2);
        if (share.isEmpty()) return at.apply(0);
        LevelDensity density = new LevelDensity(levels, 0);
        return at.apply(density.reaching(share.getAsDouble(), at, beta * density.largest + SATURATED));
    }

    /** With no smearing, for a known chemical potential. In a ground state, a level within {@code width} of that is half filled. */
    public static DoubleUnaryOperator around(double chemicalPotential, double beta, double width) {
        DoubleUnaryOperator centred = sharp(new double[0], beta, OptionalDouble.empty(), width, _ -> {});
        return level -> centred.applyAsDouble(level - chemicalPotential);
    }

    /**
     * Fermi's function smoothed over this width, so that a momentum grid can follow it, by a kernel that leaves smooth integrals as
     * they are (Methfessel and Paxton, 1989).
     */
    public static DoubleUnaryOperator smeared(double beta, double width) {
        double temperature = 1 / beta;
        double reach = SMEARED_WIDTHS * width + THERMAL_WIDTHS * temperature;
        double[] energies = IntStream.rangeClosed(-TABLE, TABLE)
                .mapToDouble(i -> reach * i / TABLE)
                .toArray();
        double[] values = new double[energies.length];
        int nodes = temperature == 0 ? 0 : (int) (2 * THERMAL_WIDTHS);
        double total = 0;
        for (int node = -nodes; node <= nodes; node++) {
            double weight = Math.pow(StrictMath.cosh(node / 4.0), -2);
            total += weight;
            for (int i = 0; i < TABLE; i++) values[i] += weight * step((energies[i] - temperature * node / 2) / width);
        }
        for (int i = 0; i < TABLE; i++) {
            values[i] /= total;
            values[2 * TABLE - i] = -values[i];
        }
        UnivariateFunction spline = new SplineInterpolator().interpolate(energies, values);
        return level ->
                Math.abs(level) >= reach ? -Math.signum(level) : -Math.signum(level) * spline.value(-Math.abs(level));
    }

    private static double step(double x) {
        if (Math.abs(x) > SMEARED_WIDTHS) return -Math.signum(x);
        double sum = -Erf.erf(x);
        double factor = 2 * StrictMath.exp(-x * x) / Math.sqrt(Math.PI);
        double even = 1;
        double odd = 2 * x;
        for (int n = 1; n <= SMEARING_ORDER; n++) {
            factor /= -4.0 * n;
            sum += factor * odd;
            // The next two Hermite polynomials.
            even = 2 * x * odd - 2 * (2 * n - 1) * even;
            odd = 2 * x * even - 4 * n * odd;
        }
        return sum;
    }
}
