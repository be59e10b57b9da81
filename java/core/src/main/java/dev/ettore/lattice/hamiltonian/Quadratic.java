package dev.ettore.lattice.hamiltonian;

import dev.ettore.lattice.majorana.Summand;
import dev.ettore.numeric.Hermitian;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Moves quadratic forms between Majorana terms, the matrix iK, and the matrix h of {@code Σ h_xy c†_x c_y}. */
public final class Quadratic {
    /** What counts as zero in a symmetry test, beside the matrix's radius. */
    private static final double ROUNDING = 1e-12;

    private Quadratic() {}

    /** iK for {@code (i/4) Σ K_ab γ_a γ_b}, from the terms of degree 2. */
    public static Hermitian matrix(List<Summand> terms, int modes) {
        List<Map<Integer, Double>> rows = new ArrayList<>();
        for (int a = 0; a < 2 * modes; a++) rows.add(new TreeMap<>());
        for (Summand term : terms) {
            if (term.monomial().degree() != 2) continue;
            int a = term.monomial().index(0);
            int b = term.monomial().index(1);
            rows.get(a).merge(b, 2 * term.coefficient(), Double::sum);
            rows.get(b).merge(a, -2 * term.coefficient(), Double::sum);
        }
        Hermitian.Builder matrix = new Hermitian.Builder(2 * modes);
        for (int a = 0; a < 2 * modes; a++) {
            for (Map.Entry<Integer, Double> entry : rows.get(a).entrySet())
                matrix.add(a, entry.getKey(), 0, entry.getValue());
        }
        return matrix.build();
    }

    /**
     * {@code h_xy = K_{2x,2y+1} + i K_{2x,2y}}, if the form conserves particle number. The same map takes iΓ to
     * {@code P = 2ρ − 1}, where {@code ρ_xy = ⟨c†_y c_x⟩}.
     */
    public static Optional<Hermitian> conserving(Hermitian majorana) {
        int modes = majorana.size() / 2;
        Hermitian.Builder h = new Hermitian.Builder(modes);
        double[][] rows = new double[2][2 * modes];
        BitSet present = new BitSet();
        for (int x = 0; x < modes; x++) {
            for (int a = 2 * x; a <= 2 * x + 1; a++) {
                majorana.forEachInRow(a, (i, j, _, k) -> {
                    rows[i & 1][j] = k;
                    present.set(j >> 1);
                });
            }
            for (int y = present.nextSetBit(0); y >= 0; y = present.nextSetBit(y + 1)) {
                double pairing =
                        Math.abs(rows[0][2 * y] - rows[1][2 * y + 1]) + Math.abs(rows[0][2 * y + 1] + rows[1][2 * y]);
                if (pairing > ROUNDING * majorana.radius()) return Optional.empty();
                h.add(x, y, rows[0][2 * y + 1], rows[0][2 * y]);
                for (double[] row : rows) Arrays.fill(row, 2 * y, 2 * y + 2, 0);
            }
            present.clear();
        }
        return Optional.of(h.build());
    }

    /** The blocks of the even and of the odd modes, if nothing joins them. */
    public static Optional<List<Hermitian>> bySpin(Hermitian h) {
        if (h.size() % 2 == 1) return Optional.empty();
        List<Hermitian.Builder> blocks =
                List.of(new Hermitian.Builder(h.size() / 2), new Hermitian.Builder(h.size() / 2));
        double[] joining = {0};
        h.forEach((i, j, re, im) -> {
            if ((i - j) % 2 == 0) blocks.get(i % 2).add(i / 2, j / 2, re, im);
            else joining[0] = Math.max(joining[0], Math.abs(re) + Math.abs(im));
        });
        return joining[0] > ROUNDING * h.radius()
                ? Optional.empty()
                : Optional.of(blocks.stream().map(Hermitian.Builder::build).toList());
    }
}
