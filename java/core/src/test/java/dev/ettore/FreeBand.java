package dev.ettore;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.hipparchus.complex.Complex;

/**
 * The equilibrium of one spin in the band {@code ε = −2 Σ cos k}, by closed forms and integrals that share nothing with the engine's grids.
 * A ground state is known only on an infinite lattice of one or two dimensions.
 *
 * @param length of the ring in each direction, or 0 for none
 */
record FreeBand(int dimensions, int length, double beta, double mu) {
    private static final int LINES = 200_000;
    private static final double TIME_STEP = 0.1;

    /** With this many particles of one spin on each site. */
    static FreeBand filled(int dimensions, int length, double beta, double density) {
        DoubleUnaryOperator densityAt = correlations(dimensions, length, beta, new int[dimensions]);
        double edge = 2 * dimensions + 12 / beta;
        return new FreeBand(
                dimensions,
                length,
                beta,
                new BrentSolver(1e-15, 1e-14, 0).solve(1000, mu -> densityAt.applyAsDouble(mu) - density, -edge, edge));
    }

    static double level(List<Double> k) {
        return k.stream().mapToDouble(part -> -2 * Math.cos(part)).sum();
    }

    double occupation(List<Double> k) {
        return 1 / (1 + Math.exp(beta * (level(k) - mu)));
    }

    /** {@code ⟨c†_0 c_r⟩}. */
    double correlation(int... r) {
        return correlations(dimensions, length, beta, r).applyAsDouble(mu);
    }

    /** As a function of μ. */
    private static DoubleUnaryOperator correlations(int dimensions, int length, double beta, int[] r) {
        if (Double.isFinite(beta)) return thermal(length, beta, r);
        if (dimensions == 1) return mu -> ofChain(mu, r[0]);
        return mu -> IntStream.range(0, LINES)
                        .mapToDouble(i -> Math.PI * (i + 0.5) / LINES)
                        .map(k -> Math.cos(k * r[1]) * ofChain(mu + 2 * Math.cos(k), r[0]))
                        .sum()
                / LINES;
    }

    private static double ofChain(double mu, int r) {
        double fermi = Math.acos(Math.clamp(-mu / 2, -1, 1));
        return r == 0 ? fermi / Math.PI : Math.sin(fermi * r) / (Math.PI * r);
    }

    /** By {@code f(ε) = ½ − T ∫ sin((ε − μ) s) / sinh(π T s) ds}, in which the sum over the zone is a product of Bessel functions. */
    private static DoubleUnaryOperator thermal(int length, double beta, int[] r) {
        double step = TIME_STEP * Math.min(1, beta);
        double[] times = IntStream.range(0, (int) (10 * beta / step))
                .mapToDouble(i -> (i + 0.5) * step)
                .toArray();
        Complex[] waves = Arrays.stream(times)
                .mapToObj(s -> Arrays.stream(r)
                        .mapToObj(along -> wave(length, along, s))
                        .reduce(Complex::multiply)
                        .orElseThrow())
                .toArray(Complex[]::new);
        double half = Arrays.stream(r).allMatch(along -> along == 0) ? 0.5 : 0;
        return mu -> half
                - step
                        / beta
                        * IntStream.range(0, times.length)
                                .mapToDouble(i -> waves[i].multiply(new Complex(0, -mu * times[i]).exp())
                                                .getImaginary()
                                        / Math.sinh(Math.PI * times[i] / beta))
                                .sum();
    }

    /** The mean of {@code e^{i ε s + i k r}} along one direction. */
    static Complex wave(int length, int r, double s) {
        int points = (int) (2.5 * Math.abs(s)) + Math.abs(r) + 40;
        if (length > 0) points = Math.min(points, length);
        double re = 0;
        double im = 0;
        for (int i = 0; i < points; i++) {
            double k = 2 * Math.PI * i / points;
            re += Math.cos(k * r - 2 * Math.cos(k) * s) / points;
            im += Math.sin(k * r - 2 * Math.cos(k) * s) / points;
        }
        return new Complex(re, im);
    }

    /** Of the infinite chain: {@code ∫ n(k) (1 − n(k + q)) dk / 2π}. */
    double structureFactor(double q) {
        if (Double.isInfinite(beta)) {
            double density = correlation(0);
            return Math.min(
                    Math.abs(Math.IEEEremainder(q, 2 * Math.PI)) / (2 * Math.PI), Math.min(density, 1 - density));
        }
        return IntStream.range(0, 20_000)
                .mapToDouble(i -> 2 * Math.PI * i / 20_000)
                .map(k -> occupation(List.of(k)) * (1 - occupation(List.of(k + q))))
                .average()
                .orElseThrow();
    }

    /** The density on a site at time t, if its level is raised by this much from time 0 on. */
    double densityOnImpurity(double potential, double time) {
        int radius = 9;
        int side = 2 * radius + 1;
        int sites = (int) Math.pow(side, dimensions);
        Complex[] wave = new Complex[sites];
        Arrays.setAll(wave, site -> site == sites / 2 ? Complex.ONE : Complex.ZERO);
        Complex[] term = wave.clone();
        for (int power = 1; power < 50; power++) {
            Complex[] last = term.clone();
            for (int site = 0; site < sites; site++) {
                Complex sum = last[site].multiply(site == sites / 2 ? potential : 0);
                for (int stride = 1; stride < sites; stride *= side) {
                    if (site / stride % side > 0) sum = sum.subtract(last[site - stride]);
                    if (site / stride % side < side - 1) sum = sum.subtract(last[site + stride]);
                }
                term[site] = sum.multiply(new Complex(0, -time / power));
                wave[site] = wave[site].add(term[site]);
            }
        }
        Map<List<Integer>, Double> known = new HashMap<>();
        double density = 0;
        for (int a = 0; a < sites; a++) {
            for (int b = 0; b < sites; b++) {
                double weight = wave[a].conjugate().multiply(wave[b]).getReal();
                if (Math.abs(weight) < 1e-14) continue;
                density += weight
                        * known.computeIfAbsent(
                                List.of(Math.abs(a % side - b % side), Math.abs(a / side - b / side)),
                                r -> correlation(r.stream()
                                        .limit(dimensions)
                                        .mapToInt(along -> along)
                                        .toArray()));
            }
        }
        return density;
    }
}
