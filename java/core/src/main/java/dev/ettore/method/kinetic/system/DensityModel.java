package dev.ettore.method.kinetic.system;

import dev.ettore.lattice.drive.Signal;
import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.drive.Timeline;
import dev.ettore.lattice.hamiltonian.Hamiltonian;
import dev.ettore.lattice.hamiltonian.Terms;
import dev.ettore.lattice.majorana.Monomial;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.motion.FreeEvolution;
import dev.ettore.method.kinetic.grid.Crystal;
import dev.ettore.method.kinetic.grid.TimeGrid;
import dev.ettore.numeric.pool.Deadline;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A Hamiltonian on a {@link Crystal}, as {@code Σ h_ab c†_a c_b + Σ v_ab (n_a − ½)(n_b − ½)} with each pair once. Each coefficient
 * has <i>parts</i>: one that is constant, and then one for each signal.
 */
public final class DensityModel {
    /** Chosen: two coefficients are equal if they differ by less than this share. */
    private static final double ROUNDING = 1e-12;

    public final Timeline timeline;
    public final int parts;
    public final boolean isInteractionDriven;

    /** By part, the real and the imaginary h. */
    public final Map<Crystal.Bond, double[]> hops = new LinkedHashMap<>();

    /** By part, v. Pairs that are only measured are among them, with none. */
    final Map<Crystal.Bond, double[]> pairs = new LinkedHashMap<>();

    private final Crystal crystal;

    public DensityModel(
            Hamiltonian hamiltonian, Crystal crystal, Stream<Monomial> measuredPairs, Span span, Deadline deadline) {
        this.crystal = crystal;
        int perSite = hamiltonian.modesPerSite();
        int[] sites = Arrays.stream(crystal.modes)
                .map(mode -> mode / perSite)
                .distinct()
                .toArray();
        List<Signal> signals = hamiltonian.signalsOn(sites);
        timeline = new Timeline(signals, span, deadline);
        parts = 1 + signals.size();
        Map<Signal, Integer> partOf = new HashMap<>();
        for (Signal signal : signals) partOf.put(signal, 1 + partOf.size());
        for (int site : sites) {
            deadline.check();
            Terms around = hamiltonian.around(site);
            Scope.requireDensityModel(around);
            IntPredicate isHere = mode -> mode / perSite == site;
            add(around.all(), 0, isHere);
            around.driven()
                    .forEach((signal, terms) -> add(terms.all(), Objects.requireNonNull(partOf.get(signal)), isHere));
        }
        measuredPairs.forEach(pair -> pairs.computeIfAbsent(pair(pair), _ -> new double[parts]));
        isInteractionDriven = pairs.values().stream()
                .flatMapToDouble(v -> Arrays.stream(v, 1, parts))
                .anyMatch(v -> v != 0);
    }

    /** Each end of a term adds its own row, or its half of a pair. */
    private void add(List<Summand> terms, int part, IntPredicate isHere) {
        for (Summand term : terms) {
            Monomial monomial = term.monomial();
            for (int end = 0; end < 2 && monomial.degree() > 0; end++) {
                int own = monomial.index(end * (monomial.degree() - 1));
                int other = monomial.index((1 - end) * (monomial.degree() - 1));
                Crystal.Bond bond = crystal.bond(own / 2, other / 2);
                if (bond == null || !isHere.test(own / 2)) continue;
                if (monomial.degree() == 4) {
                    pairs.computeIfAbsent(unordered(bond), _ -> new double[parts])[part] -= 2 * term.coefficient();
                } else {
                    // As Quadratic.conserving reads h from K, averaged over the two rows of a mode.
                    double half = (1 - 2 * end) * term.coefficient();
                    boolean isReal = (own + other) % 2 == 1;
                    hops.computeIfAbsent(bond, _ -> new double[2 * parts])[2 * part + (isReal ? 0 : 1)] +=
                            isReal && own % 2 == 1 ? -half : half;
                }
            }
        }
    }

    /** The key in {@link #pairs} of a product of two densities. */
    Crystal.Bond pair(Monomial densities) {
        return unordered(Objects.requireNonNull(crystal.bond(densities.index(0) / 2, densities.index(3) / 2)));
    }

    private Crystal.Bond unordered(Crystal.Bond bond) {
        Crystal.Bond back = crystal.between(bond.to(), bond.from());
        return back.from() < bond.from() || (back.from() == bond.from() && back.to() < bond.to()) ? back : bond;
    }

    /** Whether this permutation of the places keeps H, and which pairs are known. */
    boolean isKeptBy(IntUnaryOperator map) {
        UnaryOperator<Crystal.Bond> image =
                bond -> crystal.between(map.applyAsInt(bond.from()), map.applyAsInt(bond.to()));
        return hops.entrySet().stream().allMatch(hop -> agree(hop.getValue(), hops.get(image.apply(hop.getKey()))))
                && pairs.entrySet().stream()
                        .allMatch(pair -> agree(pair.getValue(), pairs.get(unordered(image.apply(pair.getKey())))));
    }

    private static boolean agree(double[] own, double @Nullable [] other) {
        double scale = Arrays.stream(own).map(Math::abs).max().orElseThrow();
        return other != null
                && IntStream.range(0, own.length).allMatch(i -> Math.abs(own[i] - other[i]) <= ROUNDING * scale);
    }

    /** By part, its factor at a time. At a jump, that is the limit from the side of {@code towards}. */
    public double[] factorsAt(double time, double towards) {
        double[] factors = new double[parts];
        factors[0] = 1;
        List<Timeline.Step> steps = timeline.steps(time, towards);
        for (int part = 1; part < parts; part++)
            factors[part] = steps.isEmpty()
                    ? timeline.signals().get(part - 1).at(time)
                    : timeline.powers(steps.getFirst().piece(), part - 1, time, 0)[0];
        return factors;
    }

    /** The means of those factors between two times. */
    public double[] factorsOver(double from, double to) {
        return IntStream.range(0, parts)
                .mapToDouble(part -> part == 0 || from == to ? 1 : timeline.integral(part - 1, from, to) / (to - from))
                .toArray();
    }

    /** v of each pair at a node, in order. */
    public double[] strengths(TimeGrid grid, int node) {
        double[] factors = factorsAt(grid.times[node], grid.beside(node));
        return pairs.values().stream()
                .mapToDouble(v -> FreeEvolution.dot(v, factors, parts))
                .toArray();
    }

    /** By part, about the largest magnitude that it adds to a coefficient. */
    DoubleStream peaks(double[] coefficient) {
        int width = coefficient.length / parts;
        return IntStream.range(0, parts)
                .mapToDouble(part -> (part == 0 ? 1 : timeline.peak(part - 1))
                        * Math.hypot(coefficient[width * part], width == 2 ? coefficient[2 * part + 1] : 0));
    }
}
