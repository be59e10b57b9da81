package dev.ettore.hamiltonian;

import dev.ettore.keys.Keys;
import dev.ettore.majorana.Monomial;
import dev.ettore.majorana.Summand;
import dev.ettore.numeric.Hermitian;
import dev.ettore.problem.ProblemException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Some sites of a model, with the terms that lie wholly inside them, on modes renumbered from 0 in the same order. */
public final class Region {
    /** The most modes that any dense matrix is formed for. */
    public static final int MAX_MODES = 4096;

    private final int[] modes;
    private final Terms terms;

    /** The sites must increase. */
    public Region(Hamiltonian hamiltonian, int[] sites) {
        this(hamiltonian::around, hamiltonian.modesPerSite(), sites);
    }

    /** From the terms that touch each site. */
    public Region(IntFunction<Terms> touching, int perSite, int[] sites) {
        modes = Arrays.stream(sites)
                .flatMap(site -> IntStream.range(site * perSite, (site + 1) * perSite))
                .toArray();
        List<Summand> free = new ArrayList<>();
        List<Summand> interaction = new ArrayList<>();
        for (int site : sites) {
            Terms around = touching.apply(site);
            Predicate<Summand> owned = term -> term.monomial().index(0) / (2 * perSite) == site;
            free.addAll(inside(around.free().stream().filter(owned).toList()));
            interaction.addAll(
                    inside(around.interaction().stream().filter(owned).toList()));
        }
        terms = new Terms(free, interaction);
    }

    public static Region whole(Hamiltonian hamiltonian, String place) {
        requireWithinLimit(hamiltonian.modes(), place);
        return new Region(hamiltonian, IntStream.range(0, hamiltonian.sites()).toArray());
    }

    public static void requireWithinLimit(long modes, String place) {
        if (modes <= MAX_MODES) return;
        throw new ProblemException(
                place,
                String.format(
                        Locale.ROOT,
                        "this needs dense matrices on %d modes, about %.1f GiB, and the limit is %d modes",
                        modes,
                        96.0 * modes * modes / (1L << 30),
                        MAX_MODES));
    }

    /** The terms that lie in the region, on its own modes. */
    public List<Summand> inside(List<Summand> global) {
        List<Summand> local = new ArrayList<>();
        for (Summand term : global) {
            Monomial moved = term.monomial().renumbered(mode -> Arrays.binarySearch(modes, mode));
            if (moved != null) local.add(new Summand(term.coefficient(), moved));
        }
        return local;
    }

    /** Terms on the region's modes, back on the model's. */
    public List<Summand> outside(List<Summand> local) {
        return local.stream()
                .map(term -> new Summand(
                        term.coefficient(),
                        Objects.requireNonNull(term.monomial().renumbered(mode -> modes[mode]))))
                .toList();
    }

    public int size() {
        return modes.length;
    }

    /** The model's number for each of the region's modes. */
    public int[] modes() {
        return modes.clone();
    }

    public Terms terms() {
        return terms;
    }

    /** A test of whether a permutation of its modes keeps both H₀ and V. */
    public Predicate<int[]> symmetries() {
        return Permutations.keeping(terms.free()).and(Permutations.keeping(terms.interaction()));
    }

    /** Whether H₀ and V each commute with {@code Σ_j charge_j n_j}. */
    public boolean conserves(IntToDoubleFunction charge) {
        return Majoranas.conserves(terms.free(), charge) && Majoranas.conserves(terms.interaction(), charge);
    }

    /** iK of the plain expansion, which holds the quadratic Majorana part of the interaction. */
    public Hermitian plainFree() {
        return Quadratic.matrix(
                Stream.concat(terms.free().stream(), terms.interaction().stream())
                        .toList(),
                size());
    }

    /** The quartic terms of λV, which are the vertices of the series. */
    public List<Summand> vertices() {
        if (terms.interaction().stream().anyMatch(term -> term.monomial().degree() > 4)) {
            throw new ProblemException(
                    Keys.INTERACTING,
                    "the series takes terms of at most four operators; use the method exact or propagation");
        }
        return terms.interaction().stream()
                .filter(term -> term.monomial().degree() == 4)
                .toList();
    }

    /** {@code |λ| q = max_a ‖[λV, γ_a]‖₁}, over the terms above degree 2: the rate at which the interaction acts. */
    public double strength() {
        double[] sums = new double[2 * size()];
        for (Summand term : terms.interaction()) {
            if (term.monomial().degree() > 2)
                for (int a : term.monomial().indices()) sums[a] += 2 * Math.abs(term.coefficient());
        }
        return Arrays.stream(sums).max().orElse(0);
    }
}
