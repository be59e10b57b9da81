package dev.ettore.lattice.hamiltonian;

import dev.ettore.lattice.drive.Signal;
import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.drive.Timeline;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.symmetry.Permutations;
import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.keys.Reasons;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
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
    private final Map<Span, Timeline> timelines = new ConcurrentHashMap<>();

    /** The sites must increase. */
    public Region(Hamiltonian hamiltonian, int[] sites) {
        this(hamiltonian::around, hamiltonian.modesPerSite(), sites);
    }

    /** From the terms that touch each site. */
    public Region(IntFunction<Terms> touching, int perSite, int[] sites) {
        modes = Arrays.stream(sites)
                .flatMap(site -> IntStream.range(site * perSite, (site + 1) * perSite))
                .toArray();
        terms = Terms.joined(Arrays.stream(sites)
                .mapToObj(site -> touching.apply(site)
                        .map(around -> inside(around.stream()
                                .filter(term -> term.monomial().index(0) / (2 * perSite) == site)
                                .toList())))
                .toList());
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
        return Summand.on(modes, global);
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
        List<Predicate<int[]>> tests = terms.lists().map(Permutations::keeping).toList();
        return permutation -> tests.stream().allMatch(test -> test.test(permutation));
    }

    /** Whether H₀ and V each commute with {@code Σ_j charge_j n_j}. */
    public boolean conserves(IntToDoubleFunction charge) {
        return terms.lists().allMatch(list -> Majoranas.conserves(list, charge));
    }

    /** Its signals over these times. */
    public Timeline timeline(Span span) {
        return timelines.computeIfAbsent(
                span, _ -> new Timeline(List.copyOf(terms.driven().keySet()), span, Deadline.none()));
    }

    /** The terms with each signal at its largest. */
    public Terms peaks(Span span) {
        if (terms.driven().isEmpty()) return terms;
        Timeline timeline = timeline(span);
        Map<Signal, Double> peaks = new HashMap<>();
        for (Signal signal : timeline.signals()) peaks.put(signal, timeline.peak(peaks.size()));
        return terms.weighted(signal -> Objects.requireNonNull(peaks.get(signal)));
    }

    /** An estimate of what the timeline's polynomials change in an observable of norm 1 and degree 4. */
    public double driveError(Span span) {
        double[] sums = new double[2 * size()];
        DoubleSupplier frequency =
                () -> 2 * (Quadratic.matrix(peaks(span).all(), size()).radius() + strength(span));
        int signal = 0;
        for (Terms driven : terms.driven().values()) {
            // A change δH moves the observable by at most 2‖δH‖ for each of its 4 Majoranas, which gives the 8.
            double error = timeline(span).error(signal++, frequency);
            for (Summand term : driven.all())
                for (int a : term.monomial().indices()) sums[a] += 8 * error * Math.abs(term.coefficient());
        }
        return Arrays.stream(sums).max().orElse(0);
    }

    /** iK of the quadratic terms that a linear rule picks from the constant terms and from those of each signal. */
    public DrivenMatrix matrix(Function<Terms, List<Summand>> quadratic, Span span) {
        return new DrivenMatrix(
                Quadratic.matrix(quadratic.apply(terms), size()),
                terms.driven().values().stream()
                        .map(driven -> Quadratic.matrix(quadratic.apply(driven), size()))
                        .toList(),
                timeline(span));
    }

    /** iK of the plain expansion, which holds the quadratic Majorana part of the interaction. */
    public DrivenMatrix plainFree(Span span) {
        return matrix(
                some -> Stream.concat(some.free().stream(), some.interaction().stream())
                        .toList(),
                span);
    }

    /** The same, for a method that has refused drives. */
    public Hermitian plainFree() {
        if (!terms.driven().isEmpty()) throw new IllegalStateException("the region is driven");
        return plainFree(new Span(0, 0)).constant();
    }

    /** The quartic terms of λV, which are the vertices of the series, without the driven ones. */
    public List<Summand> vertices() {
        return vertices(terms);
    }

    public static List<Summand> vertices(Terms terms) {
        if (terms.interaction().stream().anyMatch(term -> term.monomial().degree() > 4)) {
            throw new ProblemException(
                    Keys.INTERACTING, "the series takes terms of at most four operators" + Reasons.OTHER_METHOD);
        }
        return terms.interaction().stream()
                .filter(term -> term.monomial().degree() == 4)
                .toList();
    }

    /** {@code |λ| q = max_a ‖[λV, γ_a]‖₁}, over the terms above degree 2: the rate at which the interaction acts. It is U/2 in the Hubbard model, and the series' λt is this times t. */
    public double strength() {
        return strength(terms);
    }

    /** The same with the drives at their largest. */
    public double strength(Span span) {
        return strength(peaks(span));
    }

    private double strength(Terms some) {
        double[] sums = new double[2 * size()];
        for (Summand term : some.interaction()) {
            if (term.monomial().degree() > 2)
                for (int a : term.monomial().indices()) sums[a] += 2 * Math.abs(term.coefficient());
        }
        return Arrays.stream(sums).max().orElse(0);
    }
}
