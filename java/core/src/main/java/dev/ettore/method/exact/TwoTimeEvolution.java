package dev.ettore.method.exact;

import dev.ettore.contour.Component;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.method.TwoTime;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.pool.Pool;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Two-time functions as {@code ⟨ψ(t)| left U(t, t') right |ψ(t')⟩}. All that share a right factor and its time share one evolution. */
final class TwoTimeEvolution {
    /** With {@code reversed} it is the adjoint that is applied, and the vector then stands on the left. */
    private record Source(TwoTime.Factor right, double time, boolean reversed) {}

    private record Use(int result, double time, TwoTime.Factor left, boolean imaginary) {}

    private final Map<Source, List<Use>> uses = new LinkedHashMap<>();
    private final int results;

    /** Its results go by time, and then by function. */
    TwoTimeEvolution(List<TwoTime> functions, List<Double> times) {
        results = functions.size() * times.size();
        for (int result = 0; result < results; result++) {
            TwoTime function = functions.get(result % functions.size());
            double time = times.get(result / functions.size());
            for (TwoTime.Product product : function.products()) {
                Use use = new Use(result, function.times().left(time), product.left(), function.imaginary());
                for (Component component : function.components()) {
                    Source source =
                            new Source(product.right(), function.times().right(time), component == Component.LESSER);
                    uses.computeIfAbsent(source, _ -> new ArrayList<>()).add(use);
                }
            }
        }
        uses.values().forEach(some -> some.sort(Comparator.comparingDouble(Use::time)));
    }

    double[] values(PureStates states, StateMotion motion, Pool pool, Deadline deadline) {
        double[][] parts = new double[results == 0 ? 0 : states.groups()][results];
        pool.forEach(parts.length, (_, group) -> {
            for (int index = group; index < states.count(); index += parts.length)
                add(states, index, motion, parts[group], deadline);
        });
        double[] values = new double[results];
        for (double[] part : parts) for (int result = 0; result < results; result++) values[result] += part[result];
        return values;
    }

    private void add(PureStates states, int index, StateMotion motion, double[] sums, Deadline deadline) {
        double[] initial = states.vector().apply(index);
        double probability = states.probability().applyAsDouble(index);
        uses.forEach((source, wanted) -> {
            double[] psi = initial.clone();
            motion.evolve(psi, 0, source.time, _ -> {}, deadline);
            double[] changed = apply(source.reversed ? source.right.adjoint() : source.right, psi);
            double reached = source.time;
            for (Use use : wanted) {
                for (double[] vector : List.of(psi, changed))
                    motion.evolve(vector, reached, use.time, _ -> {}, deadline);
                reached = use.time;
                double[] bra = source.reversed ? changed : psi;
                double[] ket = apply(use.left, source.reversed ? psi : changed);
                for (int s = 0, n = psi.length / 2; s < n; s++)
                    sums[use.result] += probability
                            * (use.imaginary
                                    ? bra[s] * ket[n + s] - bra[n + s] * ket[s]
                                    : bra[s] * ket[s] + bra[n + s] * ket[n + s]);
            }
        });
    }

    private static double[] apply(TwoTime.Factor factor, double[] psi) {
        double[] out = new double[psi.length];
        for (Summand term : factor.real()) SparseAction.action(term).addTo(term.coefficient(), 0, psi, out);
        for (Summand term : factor.imaginary()) SparseAction.action(term).addTo(0, term.coefficient(), psi, out);
        return out;
    }
}
