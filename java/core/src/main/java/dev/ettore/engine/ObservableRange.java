package dev.ettore.engine;

import dev.ettore.lattice.hamiltonian.Quadratic;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.motion.FreeEvolution;
import dev.ettore.lattice.state.FockAction;
import dev.ettore.method.Estimates;
import dev.ettore.method.MajoranaObservable;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.DisjointSets;
import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.keys.Reasons;
import dev.ettore.result.Estimate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;

/**
 * An interval that holds every expectation of an observable. It is the span of the spectrum for a sum of parts on a few
 * modes each, and for a one-body operator that is small or, like {@code n(k)}, of low rank. Otherwise it is wider.
 */
record ObservableRange(double low, double high) {
    /** These four sizes are chosen, to keep a range cheap. Past them it is wider, and still holds. */
    private static final int MOST_DENSE_MODES = 5;

    private static final int MOST_DIAGONAL_MODES = 12;
    private static final int MOST_ORBITALS = 32;
    private static final int MOST_RANK = 8;

    /** A bar is left alone if it converged and is narrower than this share of the range, which is chosen. */
    private static final double NARROW = 0.05;

    /** Equal parts are worked out once, through {@code known}. */
    static ObservableRange of(List<Summand> observable, Map<List<Summand>, ObservableRange> known) {
        double low = Summand.constant(observable);
        double high = low;
        for (List<Summand> part : connectedParts(observable)) {
            ObservableRange range = known.computeIfAbsent(part, ObservableRange::ofPart);
            low += range.low;
            high += range.high;
        }
        return new ObservableRange(low, high);
    }

    /** The groups of terms that share modes, each on modes renumbered from 0. */
    private static List<List<Summand>> connectedParts(List<Summand> observable) {
        List<Summand> terms = Summand.evolving(observable);
        int[] modes = modesOf(terms);
        DisjointSets groups = new DisjointSets(modes.length);
        IntUnaryOperator place = majorana -> Arrays.binarySearch(modes, majorana / 2);
        for (Summand term : terms) {
            int first = place.applyAsInt(term.monomial().index(0));
            for (int a : term.monomial().indices()) groups.union(first, place.applyAsInt(a));
        }
        Map<Integer, List<Summand>> parts = new TreeMap<>();
        for (Summand term : terms)
            parts.computeIfAbsent(groups.find(place.applyAsInt(term.monomial().index(0))), _ -> new ArrayList<>())
                    .add(term);
        return parts.values().stream()
                .map(part -> Summand.on(modesOf(part), part))
                .toList();
    }

    private static int[] modesOf(List<Summand> terms) {
        return MajoranaObservable.modesOf(terms.stream());
    }

    private static ObservableRange ofPart(List<Summand> terms) {
        int modes = modesOf(terms).length;
        boolean diagonal = terms.stream().allMatch(term -> term.monomial().isDiagonal());
        if (modes <= MOST_DENSE_MODES || (diagonal && modes <= MOST_DIAGONAL_MODES)) return inFockSpace(terms, modes);
        Map<Boolean, List<Summand>> byDegree = terms.stream()
                .collect(Collectors.partitioningBy(term -> term.monomial().degree() == 2));
        double norm = oneBodyNorm(byDegree.getOrDefault(true, List.of()), modes)
                + Summand.norm(byDegree.getOrDefault(false, List.of()));
        return new ObservableRange(-norm, norm);
    }

    private static ObservableRange inFockSpace(List<Summand> terms, int modes) {
        List<FockAction> actions = terms.stream()
                .map(term ->
                        FockAction.of(term.monomial().indices(), term.monomial().degree()))
                .toList();
        boolean diagonal = actions.stream().allMatch(action -> action.flip() == 0);
        double[] levels = new double[1 << modes];
        Hermitian.Builder matrix = new Hermitian.Builder(levels.length);
        for (int state = 0; state < levels.length; state++) {
            for (int i = 0; i < actions.size(); i++) {
                FockAction action = actions.get(i);
                double entry = action.sign(state) * terms.get(i).coefficient();
                if (diagonal) levels[state] += entry;
                else if (action.power() % 2 == 0) matrix.add(state, state ^ action.flip(), entry, 0);
                else matrix.add(state, state ^ action.flip(), 0, -entry);
            }
        }
        DoubleSummaryStatistics span =
                Arrays.stream(diagonal ? levels : levels(matrix.build())).summaryStatistics();
        return new ObservableRange(span.getMin(), span.getMax());
    }

    private static double[] levels(Hermitian matrix) {
        return matrix.spectrum(Backend.plain(), Deadline.none()).values;
    }

    /** At least the norm of {@code Σ c_ab iγ_a γ_b}, which is half the sum of the singular values of c. */
    private static double oneBodyNorm(List<Summand> terms, int modes) {
        if (modes <= MOST_ORBITALS) return sumOfMagnitudes(levels(Quadratic.matrix(terms, modes))) / 4;
        double best = Summand.norm(terms);
        if (terms.size() < (double) modes * modes / 8) return best;
        double[][] c = new double[2 * modes][2 * modes];
        for (Summand term : terms) {
            c[term.monomial().index(0)][term.monomial().index(1)] = term.coefficient();
            c[term.monomial().index(1)][term.monomial().index(0)] = -term.coefficient();
        }
        double taken = 0;
        for (int rank = 0; rank < MOST_RANK && taken < best * (1 - 1e-9); rank++) {
            taken += eliminate(c);
            double rest = Arrays.stream(c)
                            .mapToDouble(ObservableRange::sumOfMagnitudes)
                            .sum()
                    / 2;
            best = Math.min(best, taken + rest);
        }
        return best;
    }

    private static double sumOfMagnitudes(double[] values) {
        return Arrays.stream(values).map(Math::abs).sum();
    }

    /** Takes out the piece {@code i(u·γ)(v·γ)} that clears the rows of the largest entry, and returns its norm. */
    private static double eliminate(double[][] c) {
        int first = 0;
        int second = 0;
        for (int a = 0; a < c.length; a++) {
            for (int b = 0; b < c.length; b++) {
                if (c[a][b] <= c[first][second]) continue;
                first = a;
                second = b;
            }
        }
        double pivot = c[first][second];
        if (pivot == 0) return 0;
        double[] u = c[first].clone();
        double[] v = c[second].clone();
        for (int a = 0; a < c.length; a++)
            for (int b = 0; b < c.length; b++) c[a][b] -= (u[a] * v[b] - v[a] * u[b]) / pivot;
        double overlap = FreeEvolution.dot(u, v, u.length);
        double squares = FreeEvolution.dot(u, u, u.length) * FreeEvolution.dot(v, v, v.length);
        return Math.sqrt(Math.max(0, squares - overlap * overlap)) / pivot;
    }

    /** With its value moved away from an end of the range, if that and no more brings all that is left of its bar within the target. */
    Estimate movedInwards(Estimate e, double target) {
        double from = Math.max(low, e.value() - e.error());
        double to = Math.min(high, e.value() + e.error());
        if (e.error() <= target || Estimates.isVoid(e) || !(from < to && to - from <= 2 * target)) return e;
        double value = Math.min(Math.max(e.value(), to - target), from + target);
        // Its two parts must not add up to more than the target by rounding.
        return Estimates.withBar(e, value, target * (1 - 1e-12));
    }

    /**
     * The estimate with its value in the range, and a bar that is wide or did not converge cut to it. One that missed its target with a bar
     * over the whole range is unknown, unless the caller asked for the sum to one order and so {@code keepsValue}.
     */
    Estimate confine(Estimate e, boolean keepsValue) {
        // The bar moves with the value: where only its tip reaches the range, that tip is no narrow answer.
        double value = Double.isNaN(e.value()) ? (low + high) / 2 : Math.clamp(e.value(), low, high);
        double error = e.error();
        boolean isUnknown =
                !e.known() || (!e.converged() && !keepsValue && !(value - error > low || value + error < high));
        if (isUnknown) {
            value = (low + high) / 2;
            error = (high - low) / 2;
        } else if (!(value - error >= low && value + error <= high)
                && !(e.converged() && error <= NARROW * (high - low))) {
            double from = value - error > low ? value - error : low;
            double to = value + error < high ? value + error : high;
            error = Math.max(value - from, to - value);
        }
        Estimate cut = Estimates.withResummed(Estimates.withBar(e, value, error), sum -> Math.clamp(sum, low, high));
        return isUnknown ? Estimates.withReason(cut, Reasons.unknown(e.reason())) : cut;
    }
}
