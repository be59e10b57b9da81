package dev.ettore.lattice.symmetry;

import dev.ettore.lattice.majorana.Monomial;
import dev.ettore.lattice.majorana.Summand;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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

    public static Summand image(int[] permutation, Summand term) {
        return Objects.requireNonNull(moved(term, mode -> permutation[mode]));
    }

    /** A test of whether a permutation of the modes leaves this sum as it is. */
    public static Predicate<int[]> keeping(List<Summand> terms) {
        Map<Monomial, Double> sum = new HashMap<>();
        for (Summand term : terms) sum.merge(term.monomial(), term.coefficient(), Double::sum);
        return permutation -> {
            for (Map.Entry<Monomial, Double> term : sum.entrySet()) {
                Summand image = image(permutation, new Summand(term.getValue(), term.getKey()));
                if (Math.abs(image.coefficient() - sum.getOrDefault(image.monomial(), 0.0))
                        > ROUNDING * Math.abs(image.coefficient())) return false;
            }
            return true;
        };
    }
}
