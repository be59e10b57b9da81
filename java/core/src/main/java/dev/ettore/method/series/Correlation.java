package dev.ettore.method.series;

import dev.ettore.lattice.majorana.Monomial;
import dev.ettore.lattice.majorana.Summand;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * An observable of the form {@code (A + α)(B + β) + constant}, with sums of densities A and B on two sites. Its mean is
 * that of its connected part plus a product of two means, which a whole map of correlations shares.
 *
 * @param whole its index
 * @param connected the index that its connected part is sampled under; A and B have the next two
 */
public record Correlation(
        int whole, int connected, List<Summand> first, double alpha, List<Summand> second, double beta) {
    /** What may be left of the largest coefficient: some hundreds of roundings. */
    private static final double ROUNDING = 1e-13;

    /** Nothing, if the terms do not have that form. */
    static Optional<Correlation> of(int whole, int connected, List<Summand> observable, int perSite) {
        List<Summand> terms =
                observable.stream().filter(term -> term.monomial().degree() > 0).toList();
        if (Summand.degree(terms) != 4
                || !terms.stream().allMatch(term -> term.monomial().isDiagonal())) return Optional.empty();
        Map<Monomial, Double> left = new HashMap<>();
        for (Summand term : terms) left.merge(term.monomial(), term.coefficient(), Double::sum);
        Summand lead = Collections.max(
                terms.stream().filter(term -> term.monomial().degree() == 4).toList(),
                Comparator.comparingDouble(term -> Math.abs(term.coefficient())));
        int i = lead.monomial().index(0) / 2;
        int j = lead.monomial().index(2) / 2;
        if (i / perSite == j / perSite) return Optional.empty();
        // The product of two densities' monomials is minus the monomial of their four Majoranas.
        ToDoubleFunction<Monomial> found = monomial -> left.getOrDefault(monomial, 0.0);
        List<Summand> a = onSite(i / perSite, perSite, mode -> -found.applyAsDouble(densities(mode, j)));
        List<Summand> b =
                onSite(j / perSite, perSite, mode -> found.applyAsDouble(densities(i, mode)) / lead.coefficient());
        double alpha = found.applyAsDouble(densities(j));
        double beta = -found.applyAsDouble(densities(i)) / lead.coefficient();
        // With equal norms, a symmetry can turn one factor into the other.
        double scale = Summand.norm(a) / Math.sqrt(Summand.norm(a) * Summand.norm(b));
        Correlation parts =
                new Correlation(whole, connected, times(a, 1 / scale), alpha / scale, times(b, scale), beta * scale);
        for (List<Summand> expanded : List.of(parts.product(), times(a, beta), times(b, alpha)))
            for (Summand term : expanded) left.merge(term.monomial(), -term.coefficient(), Double::sum);
        double tolerance = ROUNDING * Math.abs(lead.coefficient());
        return left.values().stream().anyMatch(rest -> Math.abs(rest) > tolerance)
                ? Optional.empty()
                : Optional.of(parts);
    }

    private static List<Summand> times(List<Summand> terms, double factor) {
        return terms.stream().map(term -> term.times(factor)).toList();
    }

    private static Monomial densities(int... modes) {
        return Monomial.of(Arrays.stream(modes)
                .flatMap(mode -> IntStream.of(2 * mode, 2 * mode + 1))
                .toArray());
    }

    private static List<Summand> onSite(int site, int perSite, IntToDoubleFunction coefficient) {
        return IntStream.range(site * perSite, (site + 1) * perSite)
                .mapToObj(mode -> new Summand(coefficient.applyAsDouble(mode), densities(mode)))
                .filter(term -> term.coefficient() != 0)
                .toList();
    }

    public int firstIndex() {
        return connected + 1;
    }

    public int secondIndex() {
        return connected + 2;
    }

    /** The terms of AB. */
    public List<Summand> product() {
        return first.stream()
                .flatMap(x -> second.stream()
                        .map(y -> new Summand(
                                -x.coefficient() * y.coefficient(),
                                densities(
                                        x.monomial().index(0) / 2, y.monomial().index(0) / 2))))
                .toList();
    }
}
