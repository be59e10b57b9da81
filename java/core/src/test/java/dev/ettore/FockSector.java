package dev.ettore;

import dev.ettore.problem.Operator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.RealMatrix;

/**
 * The series of a real Hamiltonian from state vectors of one particle number. It reaches twice as many modes as the
 * {@link FockOracle}, which evolves whole operators.
 */
final class FockSector {
    /** A step turns no phase by more than this, so that its Taylor series is good to 1e-14. */
    private static final double STEP_PHASE = 4;

    private static final int TAYLOR_ORDER = 30;

    private final int[] basis;

    FockSector(int modes, int particles) {
        basis = IntStream.range(0, 1 << modes)
                .filter(state -> Integer.bitCount(state) == particles)
                .toArray();
    }

    private record Entry(int row, int column, double value) {}

    /** The Slater determinant of these columns. */
    double[] slater(RealMatrix orbitals) {
        int[] all = IntStream.range(0, orbitals.getColumnDimension()).toArray();
        double[] amplitudes = new double[basis.length];
        for (int i = 0; i < basis.length; i++) {
            int state = basis[i];
            int[] filled = IntStream.range(0, orbitals.getRowDimension())
                    .filter(mode -> (state >> mode & 1) == 1)
                    .toArray();
            amplitudes[i] = new LUDecomposition(orbitals.getSubMatrix(filled, all), 1e-15).getDeterminant();
        }
        return amplitudes;
    }

    /** {@code T_k = Σ_j ⟨ψ_j|A|ψ_{k−j}⟩} up to {@code highest}, from {@code i dψ_k/dt = H₀ ψ_k + V ψ_{k−1}}. */
    double[] series(
            Operator free, Operator interaction, Operator observable, double[] state, double time, int highest) {
        Entry[] h = matrix(free);
        Entry[] v = matrix(interaction);
        int steps = (int) ((norm(h) + norm(v)) * Math.abs(time) / STEP_PHASE) + 1;
        // By order, then real and imaginary part.
        double[][][] psi = new double[highest + 1][2][basis.length];
        psi[0][0] = state.clone();
        for (int step = 0; step < steps; step++) {
            double[][][] term = psi;
            for (int p = 1; p <= TAYLOR_ORDER; p++) {
                double[][][] next = new double[highest + 1][2][basis.length];
                for (int k = 0; k <= highest; k++) {
                    addTimesMinusI(time / steps / p, h, term[k], next[k]);
                    if (k > 0) addTimesMinusI(time / steps / p, v, term[k - 1], next[k]);
                }
                for (int k = 0; k <= highest; k++)
                    for (int c = 0; c < 2; c++) for (int i = 0; i < basis.length; i++) psi[k][c][i] += next[k][c][i];
                term = next;
            }
        }
        double[] terms = new double[highest + 1];
        for (Entry a : matrix(observable))
            for (int k = 0; k <= highest; k++)
                for (int j = 0; j <= k; j++)
                    for (int c = 0; c < 2; c++) terms[k] += psi[j][c][a.row] * a.value * psi[k - j][c][a.column];
        return terms;
    }

    private static void addTimesMinusI(double factor, Entry[] matrix, double[][] in, double[][] out) {
        for (Entry entry : matrix) {
            out[0][entry.row] += factor * entry.value * in[1][entry.column];
            out[1][entry.row] -= factor * entry.value * in[0][entry.column];
        }
    }

    private double norm(Entry[] matrix) {
        double[] rows = new double[basis.length];
        for (Entry entry : matrix) rows[entry.row] += Math.abs(entry.value);
        return Arrays.stream(rows).max().orElseThrow();
    }

    private Entry[] matrix(Operator operator) {
        List<Entry> entries = new ArrayList<>();
        for (int column = 0; column < basis.length; column++) {
            double diagonal = 0;
            for (Operator.Term term : operator.terms()) {
                int state = basis[column];
                double value = term.real();
                for (Operator.Symbol factor : term.factors().reversed()) {
                    int bit = 1 << factor.mode();
                    if (((state & bit) != 0) == (factor.kind() == Operator.Kind.CREATE)) value = 0;
                    if (Integer.bitCount(state & (bit - 1)) % 2 == 1) value = -value;
                    state ^= bit;
                }
                if (state == basis[column]) diagonal += value;
                else if (value != 0) entries.add(new Entry(Arrays.binarySearch(basis, state), column, value));
            }
            entries.add(new Entry(column, column, diagonal));
        }
        return entries.toArray(Entry[]::new);
    }
}
