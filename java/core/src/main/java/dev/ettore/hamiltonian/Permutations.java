package dev.ettore.hamiltonian;

import dev.ettore.majorana.Monomial;
import dev.ettore.majorana.Summand;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Terms on other modes, with the signs of putting their Majoranas back in order. */
public final class Permutations {
    private static final double ROUNDING = 1e-14;

    private Permutations() {}

    /** Null if two of its Majoranas fall together. */
    public static @Nullable Summand moved(Summand term, IntUnaryOperator mode) {
        int[] moved = term.monomial().indices();
        int sign = 1;
        for (int i = 0; i < moved.length; i++) {
            moved[i] = 2 * mode.applyAsInt(moved[i] / 2) + moved[i] % 2;
            for (int j = 0; j < i; j++) {
                if (moved[j] == moved[i]) return null;
                if (moved[j] > moved[i]) sign = -sign;
            }
        }
        Arrays.sort(moved);
        return new Summand(sign * term.coefficient(), Monomial.of(moved));
    }

    /** The mean of a sum over the group that these permutations of the modes generate, without its constant. */
    public static List<Summand> averaged(List<Summand> terms, List<int[]> generators) {
        Map<Monomial, Double> left = new TreeMap<>();
        for (Summand term : Summand.evolving(terms)) left.merge(term.monomial(), term.coefficient(), Double::sum);
        List<Summand> mean = new ArrayList<>();
        for (Monomial first : List.copyOf(left.keySet())) {
            if (!left.containsKey(first)) continue;
            Map<Monomial, Double> signs = new TreeMap<>(Map.of(first, 1.0));
            Deque<Summand> open = new ArrayDeque<>(List.of(new Summand(1, first)));
            double sum = 0;
            boolean cancels = false;
            while (!open.isEmpty()) {
                Summand next = open.remove();
                sum += next.coefficient() * Objects.requireNonNullElse(left.remove(next.monomial()), 0.0);
                for (int[] generator : generators) {
                    Summand image = Objects.requireNonNull(moved(next, mode -> generator[mode]));
                    Double known = signs.putIfAbsent(image.monomial(), image.coefficient());
                    if (known == null) open.add(image);
                    else cancels |= known != image.coefficient();
                }
            }
            double each = cancels ? 0 : sum / signs.size();
            if (each != 0) signs.forEach((monomial, sign) -> mean.add(new Summand(sign * each, monomial)));
        }
        return mean;
    }

    /** A test of whether a permutation of the modes leaves this sum as it is. */
    public static Predicate<int[]> keeping(List<Summand> terms) {
        Map<Monomial, Double> sum = new HashMap<>();
        for (Summand term : terms) sum.merge(term.monomial(), term.coefficient(), Double::sum);
        return permutation -> {
            for (Map.Entry<Monomial, Double> term : sum.entrySet()) {
                Summand image = Objects.requireNonNull(
                        moved(new Summand(term.getValue(), term.getKey()), mode -> permutation[mode]));
                if (Math.abs(image.coefficient() - sum.getOrDefault(image.monomial(), 0.0))
                        > ROUNDING * Math.abs(image.coefficient())) return false;
            }
            return true;
        };
    }
}
