package dev.ettore.engine.derived;

import dev.ettore.lattice.cone.LightCone;
import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.drive.Timeline;
import dev.ettore.lattice.hamiltonian.Hamiltonian;
import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.hamiltonian.Terms;
import dev.ettore.lattice.majorana.Monomial;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.numeric.Grid;
import dev.ettore.problem.model.Description;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** How fast things happen near some sites of a model, with the drives at their largest. */
final class LocalRates {
    /** Chosen: a drive is averaged over at least and at most so many steps. One that needs more counts at its peak. */
    private static final int LEAST_STEPS = 4;

    private static final int MOST_STEPS = 200;

    /** Chosen: beside a hop, the part of an influence that a vertex on a bond passes on. It moves no particle. */
    private static final double VERTEX_SHARE = 0.25;

    /** Above those of a cubic lattice with next neighbours. */
    private static final int MOST_NEIGHBOURS = 24;

    private final Description model;
    private final Region region;
    private final Span span;
    private final int[] modes;
    private final Terms peaks;

    /** It looks at these sites and at those up to two terms away, or where the terms are long, at their own terms alone. */
    LocalRates(Description model, Hamiltonian hamiltonian, IntStream sites, Span span) {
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
                .flatMap(site -> IntStream.concat(IntStream.of(site), LightCone.neighbours(hamiltonian, site)))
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
        List<Timeline.Step> steps = region.timeline(span).steps(0, span.furthest(), _ -> LEAST_STEPS / span.reach(), 1);
        if (!model.isDriven() || steps.isEmpty() || steps.size() > MOST_STEPS || span.earliest() * span.latest() < 0)
            return Map.of(peaks, 1.0);
        Map<Terms, Double> shares = new LinkedHashMap<>();
        for (Timeline.Step step : steps) {
            Terms midway = region.terms().at(step.from() + step.duration() / 2);
            shares.merge(midway, step.duration() / span.furthest(), Double::sum);
        }
        return shares;
    }

    /** The light cone along a direction of a lattice, with the drives averaged over time. */
    LiebRobinson cone(int direction) {
        int length = model.lattice().size().get(direction);
        IntUnaryOperator position = a -> model.lattice().coordinate(modes[a / 2] / model.modesPerSite(), direction);
        ToIntFunction<Monomial> range = term -> Math.abs(Grid.shortest(
                position.applyAsInt(term.index(0)) - position.applyAsInt(term.index(term.degree() - 1)), length));
        Map<Terms, Double> history = history();
        Map<Integer, Double> rates = new TreeMap<>();
        for (Summand term : peaks.lists().flatMap(List::stream).toList()) {
            int cells = range.applyAsInt(term.monomial());
            if (cells > 0) rates.computeIfAbsent(cells, _ -> rate(history, other -> range.applyAsInt(other) == cells));
        }
        return new LiebRobinson(rates);
    }

    private static double rate(Map<Terms, Double> history, Predicate<Monomial> counts) {
        ToDoubleFunction<Monomial> share = term -> term.degree() > 2 ? VERTEX_SHARE : 1;
        return history.entrySet().stream()
                .mapToDouble(then -> then.getValue()
                        * rowSum(then.getKey(), term -> counts.test(term) ? share.applyAsDouble(term) : 0))
                .sum();
    }
}
