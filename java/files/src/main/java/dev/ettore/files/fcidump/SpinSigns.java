package dev.ettore.files.fcidump;

import dev.ettore.files.text.Lines;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.DisjointSets;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Tells from an FCIDUMP's integrals whether its indices count spin orbitals, which block2's {@code IGENERAL} leaves open. Spin shows in
 * three ways: {@code (pp|pp)} does nothing to a spin orbital, no term changes S_z, and a repulsion that is blind to spin gives each
 * Hartree potential its levels in pairs, in any basis. The thresholds are chosen; {@code SpinOrbitalsTest} checks them.
 */
final class SpinSigns {
    enum Orbitals {
        SPATIAL,
        SPIN,
        UNDECIDED
    }

    /** What transformations leave of an integral that is zero by symmetry. */
    private static final double NOISE = 1e-10;

    /** Two levels are a pair within this share of the largest, so that six decimals are enough. */
    private static final double PAIRED_WITHIN = 2e-5;

    /** Opposite spins share their space, so they repel by at least this share of the strongest repulsion. Distant fragments do not. */
    private static final double SAME_SPACE = 0.5;

    /** {@code (pq|rs)}. */
    private record Integral(int p, int q, int r, int s, double value) {
        boolean isOfDensities() {
            return p == q && r == s;
        }

        boolean isSelfRepulsion() {
            return isOfDensities() && p == r;
        }
    }

    private final int orbitals;
    private final double[][] oneBody;

    /** By {@code p * orbitals + q} and {@code r * orbitals + s}. */
    private final double[][] twoBody;

    /** An orbital is in one sector with all that a particle can reach from it. */
    private final DisjointSets sectors;

    /** Indices that are out of place are left for {@link Fcidump} to refuse. */
    SpinSigns(Lines records, int orbitals) {
        this.orbitals = orbitals;
        oneBody = new double[orbitals][orbitals];
        twoBody = new double[orbitals * orbitals][orbitals * orbitals];
        sectors = new DisjointSets(orbitals);
        while (records.hasNext()) {
            List<String> words = Lines.words(records.next("an integral"));
            double value = Fcidump.value(words, records);
            int[] index = words.stream()
                    .skip(1)
                    .mapToInt(records::integer)
                    .takeWhile(i -> i > 0)
                    .map(i -> i - 1)
                    .toArray();
            if (Math.abs(value) < NOISE || Arrays.stream(index).anyMatch(i -> i >= orbitals)) continue;
            if (index.length == 2) setOneBody(index[0], index[1], value);
            if (index.length == 4) setTwoBody(index[0], index[1], index[2], index[3], value);
        }
    }

    private void setOneBody(int p, int q, double value) {
        oneBody[p][q] = value;
        oneBody[q][p] = value;
        sectors.union(p, q);
    }

    private void setTwoBody(int p, int q, int r, int s, double value) {
        twoBody[p * orbitals + q][r * orbitals + s] = value;
        twoBody[r * orbitals + s][p * orbitals + q] = value;
        twoBody[q * orbitals + p][s * orbitals + r] = value;
        twoBody[s * orbitals + r][q * orbitals + p] = value;
        sectors.union(p, q);
        sectors.union(r, s);
    }

    /** Those that are not zero. */
    private Stream<Integral> integrals() {
        int pairs = twoBody.length;
        return IntStream.range(0, pairs * pairs)
                .filter(at -> twoBody[at / pairs][at % pairs] != 0)
                .mapToObj(at -> integral(at / pairs, at % pairs));
    }

    private Integral integral(int left, int right) {
        return new Integral(left / orbitals, left % orbitals, right / orbitals, right % orbitals, twoBody[left][right]);
    }

    /** For a header that says spinors, which mix the spins. It is doubted only if they would feel none of the interaction. */
    Orbitals spinors() {
        return spinIf(integrals().findAny().isEmpty() || !integrals().allMatch(Integral::isSelfRepulsion));
    }

    Orbitals orbitals() {
        if (integrals().findAny().isEmpty()) return spinIf(sectors() > 1 && arePaired(levels(oneBody)));
        if (integrals().noneMatch(Integral::isSelfRepulsion))
            return spinIf(conserves(p -> p % 2) || conserves(p -> 2 * p / orbitals) || eachRepelsOnePartner());
        double[] levels = levels(hartreePotential());
        // One level for all is also what a repulsion gives that does not fall with distance.
        if (arePaired(levels)) return spinIf(sectors() > 1 || !areEqual(levels, 0, orbitals - 1));
        double betweenSectors = strongest(integrals().filter(v -> sectors.find(v.p) != sectors.find(v.r)));
        if (betweenSectors == 0) return Orbitals.SPATIAL;
        // Unrestricted orbitals have exchange within a spin and none between the two.
        return spinIf(sectors() == 2
                && betweenSectors >= SAME_SPACE * strongest(integrals())
                && !integrals().allMatch(Integral::isOfDensities));
    }

    private static Orbitals spinIf(boolean isShown) {
        return isShown ? Orbitals.SPIN : Orbitals.UNDECIDED;
    }

    private static double strongest(Stream<Integral> integrals) {
        return integrals.mapToDouble(v -> Math.abs(v.value)).max().orElse(0);
    }

    private long sectors() {
        return IntStream.range(0, orbitals).map(sectors::find).distinct().count();
    }

    /** Whether every term keeps S_z, with these spins, 0 or 1, for the orbitals. */
    private boolean conserves(IntUnaryOperator spinOf) {
        int[] spin = IntStream.range(0, orbitals).map(spinOf).toArray();
        for (int p = 0; p < orbitals; p++)
            for (int q = 0; q < p; q++) if (oneBody[p][q] != 0 && spin[p] != spin[q]) return false;
        return integrals().allMatch(v -> spin[v.p] + spin[v.r] == spin[v.q] + spin[v.s]);
    }

    /** Hubbard's interaction on two sites or more, whatever the hops do to the spin. */
    private boolean eachRepelsOnePartner() {
        return orbitals > 2
                && integrals().allMatch(Integral::isOfDensities)
                && integrals().count() == orbitals
                && integrals().map(Integral::p).distinct().count() == orbitals;
    }

    /** {@code J_pq = Σ (pq|rs) ρ_rs} for an arbitrary symmetric ρ, whose levels coincide only where those of every ρ do. */
    private double[][] hartreePotential() {
        double[] arbitrary = new Random(1).doubles(twoBody.length).toArray();
        double[][] potential = new double[orbitals][orbitals];
        integrals()
                .forEach(v -> potential[v.p][v.q] +=
                        v.value * (arbitrary[v.r * orbitals + v.s] + arbitrary[v.s * orbitals + v.r]));
        return potential;
    }

    /** The eigenvalues, in increasing order. */
    static double[] levels(double[][] symmetric) {
        double[][] withImaginaryParts = Arrays.stream(symmetric)
                .map(row -> Arrays.copyOf(row, 2 * row.length))
                .toArray(double[][]::new);
        return Arrays.stream(Backend.plain().eigensolver().solve(withImaginaryParts).values)
                .sorted()
                .toArray();
    }

    private static boolean arePaired(double[] levels) {
        return IntStream.range(0, levels.length / 2).allMatch(pair -> areEqual(levels, 2 * pair, 2 * pair + 1));
    }

    private static boolean areEqual(double[] levels, int lower, int upper) {
        return levels[upper] - levels[lower] <= PAIRED_WITHIN * Math.max(-levels[0], levels[levels.length - 1]);
    }
}
