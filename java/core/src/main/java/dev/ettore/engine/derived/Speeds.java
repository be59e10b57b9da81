package dev.ettore.engine.derived;

import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.drive.Timeline;
import dev.ettore.lattice.hamiltonian.Hamiltonian;
import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.hamiltonian.Terms;
import dev.ettore.lattice.majorana.Monomial;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Model;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** How fast things happen near some sites of a model, with the drives at their largest. */
final class Speeds {
    private static final int MOST_STEPS = 200;

    /** Above those of a cubic lattice with next neighbours. */
    private static final int MOST_NEIGHBOURS = 24;

    private final Model model;
    private final Region region;
    private final Span span;
    private final int[] modes;
    private final Terms peaks;

    /** It looks at these sites and at those up to two terms away, or where the terms are long, at their own terms alone. */
    Speeds(Model model, Hamiltonian hamiltonian, IntStream sites, Span span) {
        this.model = model;
        this.span = span;
        int[] own = sites.toArray();
        int[] near = around(hamiltonian, own);
        region = near.length > MOST_NEIGHBOURS * own.length
                ? star(hamiltonian, own, near)
                : new Region(hamiltonian, around(hamiltonian, near));
        modes = region.modes();
        peaks = region.peaks(span);
    }

    private static Region star(Hamiltonian hamiltonian, int[] own, int[] near) {
        Terms terms = Terms.joined(
                        Arrays.stream(own).mapToObj(hamiltonian::around).toList())
                .map(list -> list.stream().distinct().toList());
        return new Region(_ -> terms, hamiltonian.modesPerSite(), near);
    }

    private static int[] around(Hamiltonian hamiltonian, int[] sites) {
        return Arrays.stream(sites)
                .flatMap(site -> IntStream.concat(
                        IntStream.of(site),
                        hamiltonian
                                .around(site)
                                .lists()
                                .flatMap(List::stream)
                                .flatMapToInt(term -> term.monomial().modes())
                                .map(mode -> mode / hamiltonian.modesPerSite())))
                .distinct()
                .sorted()
                .toArray();
    }

    /** See {@link Region#strength}. */
    double strength() {
        return region.strength(span);
    }

    boolean hasKinks() {
        return !region.timeline(span).kinks().isEmpty();
    }

    /** About the highest frequency of an added particle, with the pair that it can shake off. */
    double frequency() {
        double hops = rowSum(peaks, term -> term.degree() == 2 && !term.isDiagonal() ? 1 : 0);
        return rowSum(peaks, _ -> 1)
                + (strength() > 0 ? 2 * hops : 0)
                + region.timeline(span).speed();
    }

    /** The real and the imaginary part of a hop count as one amplitude. */
    private static double rowSum(Terms terms, ToDoubleFunction<Monomial> weight) {
        Map<List<Integer>, Double> amplitudes = new HashMap<>();
        Map<Integer, Double> sums = new HashMap<>();
        terms.lists().flatMap(List::stream).forEach(term -> {
            Monomial monomial = term.monomial();
            double size = 2 * Math.abs(term.coefficient()) * weight.applyAsDouble(monomial);
            for (int end = 0; end < monomial.degree(); end++) {
                if (monomial.degree() > 2) sums.merge(monomial.index(end), size, Double::sum);
                else amplitudes.merge(List.of(monomial.index(end), monomial.index(1 - end)), size, Double::sum);
            }
        });
        Map<List<Integer>, Double> hops = new TreeMap<>(
                Comparator.<List<Integer>, Integer>comparing(List::getFirst).thenComparing(List::getLast));
        amplitudes.forEach((ends, size) -> hops.merge(List.of(ends.getFirst(), ends.get(1) / 2), size, Math::hypot));
        hops.forEach((ends, size) -> sums.merge(ends.getFirst(), size, Double::sum));
        return sums.values().stream().mapToDouble(sum -> sum).max().orElse(0);
    }

    /** The terms at times that between them stand for the longer side of the span, each with its share of that. */
    private Map<Terms, Double> history() {
        List<Timeline.Step> steps = region.timeline(span).steps(0, span.furthest(), _ -> 4 / span.reach(), 1);
        if (!model.isDriven() || steps.isEmpty() || steps.size() > MOST_STEPS || span.earliest() * span.latest() < 0)
            return Map.of(peaks, 1.0);
        Map<Terms, Double> shares = new LinkedHashMap<>();
        for (Timeline.Step step : steps)
            shares.merge(
                    region.terms().at(step.from() + step.duration() / 2),
                    step.duration() / span.furthest(),
                    Double::sum);
        return shares;
    }

    /**
     * An estimate of the amplitude to get so many cells along a direction of a lattice in some time. It is Chernoff's bound, with the
     * factor that makes it Bessel's function for plain hopping.
     */
    DoubleBinaryOperator amplitude(int direction) {
        LatticeModel on = (LatticeModel) model;
        int length = on.lattice().size().get(direction);
        IntUnaryOperator position = a -> on.lattice().coordinate(modes[a / 2] / on.modesPerSite(), direction);
        ToIntFunction<Monomial> range = term -> Math.abs(Needs.apart(
                position.applyAsInt(term.index(0)), position.applyAsInt(term.index(term.degree() - 1)), length));
        int[] ranges = peaks.lists()
                .flatMap(List::stream)
                .map(Summand::monomial)
                .mapToInt(range)
                .filter(apart -> apart > 0)
                .distinct()
                .toArray();
        Map<Terms, Double> history = history();
        // A vertex on a bond moves no particle, and passes on only a part of the influence.
        double[] rates = Arrays.stream(ranges)
                .mapToDouble(apart -> history.entrySet().stream()
                        .mapToDouble(then -> then.getValue()
                                * rowSum(
                                        then.getKey(),
                                        term -> range.applyAsInt(term) != apart ? 0 : term.degree() > 2 ? 0.25 : 1))
                        .sum())
                .toArray();
        double[] slopes = DoubleStream.iterate(0.1, slope -> slope < 12, slope -> slope * 1.1)
                .toArray();
        double[] growths = Arrays.stream(slopes)
                .map(slope -> IntStream.range(0, ranges.length)
                        .mapToDouble(i -> rates[i] * StrictMath.sinh(slope * ranges[i]))
                        .sum())
                .toArray();
        return (cells, time) -> {
            if (cells <= 0) return 1;
            double exponent = IntStream.range(0, slopes.length)
                    .mapToDouble(i -> time * growths[i] - slopes[i] * cells)
                    .min()
                    .orElseThrow();
            return Math.min(
                    1,
                    StrictMath.exp(exponent)
                            / Math.min(Math.sqrt(2 * Math.PI * cells), 1 + 4 * Math.abs(Math.min(0, exponent))));
        };
    }
}
