package dev.ettore.method.exact;

import dev.ettore.lattice.motion.FreeEvolution;
import dev.ettore.lattice.state.Covariance;
import dev.ettore.lattice.state.FockAction;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.dense.Spectrum;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.random.RandomStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A state as a mixture of state vectors, each made when asked for. */
record PureStates(int count, IntToDoubleFunction probability, IntFunction<double[]> vector) {
    /** Orbitals this close to half filling, or to being empty or full, count as exactly so. */
    private static final double NEGLIGIBLE = 1e-11;

    /** Chosen: the vectors are summed in so many groups, and those in order, which keeps the digits the same on any number of threads. */
    int groups() {
        return Math.min(64, count);
    }

    static PureStates single(double[] psi) {
        return new PureStates(1, _ -> 1, _ -> psi.clone());
    }

    static PureStates fock(Covariance state) {
        double[] psi = new double[2 << state.modes()];
        int filled = 0;
        for (int j = 0; j < state.modes(); j++) if (state.get(2 * j, 2 * j + 1) > 0) filled |= 1 << j;
        psi[filled] = 1;
        return single(psi);
    }

    /** Those that are neither empty nor full. */
    static int mixedOrbitals(Covariance state, Backend backend, Deadline deadline) {
        return (int) Arrays.stream(state.hermitian(deadline).spectrum(backend, deadline).values)
                        .filter(value -> Math.abs(value) < 1 - NEGLIGIBLE)
                        .count()
                / 2;
    }

    /** In the right real basis, {@code ρ = Π_m (1 + ν_m i x_m y_m) / 2}: the orbitals m are filled independently. */
    static PureStates gaussian(Covariance state, Backend backend, Deadline deadline) {
        int modes = state.modes();
        List<double[]> basis = canonicalBasis(state, backend, deadline);
        double[] polarisations = new double[modes];
        Arrays.setAll(polarisations, m -> dot(basis.get(2 * m), state.times(basis.get(2 * m + 1))));
        double[] likeliest = noise(2 << modes, new RandomStream(0));
        for (int m = 0; m < modes; m++) {
            deadline.check();
            double[] halfway = apply(basis.get(2 * m + 1), 1, 0, likeliest);
            double[] flipped = apply(basis.get(2 * m), 0, Math.copySign(1, polarisations[m]), halfway);
            for (int i = 0; i < likeliest.length; i++) likeliest[i] += flipped[i];
            FockAction.normalise(likeliest);
        }
        int[] mixed = IntStream.range(0, modes)
                .filter(m -> Math.abs(polarisations[m]) < 1 - NEGLIGIBLE)
                .toArray();
        return new PureStates(
                1 << mixed.length,
                flips -> IntStream.range(0, mixed.length)
                        .mapToDouble(i -> (1 + (1 - 2 * ((flips >> i) & 1)) * Math.abs(polarisations[mixed[i]])) / 2)
                        .reduce(1, (a, b) -> a * b),
                flips -> {
                    double[] psi = likeliest.clone();
                    for (int i = 0; i < mixed.length; i++)
                        if (((flips >> i) & 1) == 1) psi = apply(basis.get(2 * mixed[i]), 1, 0, psi);
                    // Rounding outside the state's own sector would cost the whole space.
                    for (int i = 0; i < psi.length; i++) if (Math.abs(psi[i]) < 1e-14) psi[i] = 0;
                    return psi;
                });
    }

    /** The real and imaginary parts of iΓ's eigenvectors above 0, and then any orthonormal basis of its kernel. */
    private static List<double[]> canonicalBasis(Covariance state, Backend backend, Deadline deadline) {
        int n = 2 * state.modes();
        Spectrum spectrum = state.hermitian(deadline).spectrum(backend, deadline);
        List<double[]> basis = new ArrayList<>();
        for (int m : IntStream.range(0, n)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -spectrum.values[i]))
                .toList()) {
            for (int part = 0; part < 2 && spectrum.values[m] > NEGLIGIBLE; part++) {
                int column = part * n + m;
                double[] vector = new double[n];
                Arrays.setAll(vector, a -> spectrum.vectors[a][column]);
                basis.add(orthogonalised(vector, basis));
            }
        }
        RandomStream random = new RandomStream(1);
        while (basis.size() < n) basis.add(orthogonalised(noise(n, random), basis));
        return basis;
    }

    private static double[] noise(int length, RandomStream random) {
        return DoubleStream.generate(() -> random.uniform() - 0.5).limit(length).toArray();
    }

    private static double[] orthogonalised(double[] vector, List<double[]> basis) {
        for (double[] known : basis) {
            double overlap = dot(known, vector);
            for (int a = 0; a < vector.length; a++) vector[a] -= overlap * known[a];
        }
        FockAction.normalise(vector);
        return vector;
    }

    private static double dot(double[] x, double[] y) {
        return FreeEvolution.dot(x, y, x.length);
    }

    /** {@code (re + i·im) Σ_a x_a γ_a ψ}. */
    private static double[] apply(double[] x, double re, double im, double[] psi) {
        double[] out = new double[psi.length];
        for (int a = 0; a < x.length; a++)
            if (x[a] != 0) FockAction.of(new int[] {a}, 1).addTo(re * x[a], im * x[a], psi, out);
        return out;
    }
}
