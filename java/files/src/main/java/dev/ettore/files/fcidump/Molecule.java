package dev.ettore.files.fcidump;

import dev.ettore.files.text.Remarks;
import dev.ettore.problem.Operator;
import dev.ettore.problem.OperatorModel;
import dev.ettore.problem.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.solvers.BisectionSolver;

/** The Hamiltonian and the reference determinant of an {@link Fcidump}. */
public record Molecule(Fcidump integrals) {
    /** {@code E + Σ h_pq c†_p c_q + λ Σ_{p<r, q<s} [(pq|rs) − (ps|rq)] c†_p c†_r c_s c_q}. */
    public OperatorModel model(double interaction) {
        int modes = integrals.modes;
        List<Operator.Term> free = new ArrayList<>(List.of(Operator.Term.pairs(integrals.core(), 0)));
        List<Operator.Term> interacting = new ArrayList<>();
        for (int p = 0; p < modes; p++) {
            for (int q = 0; q < modes; q++) {
                if (integrals.oneBody(p, q) != 0) free.add(Operator.Term.pairs(integrals.oneBody(p, q), 0, p, q));
                for (int r = p + 1; r < modes; r++) {
                    for (int s = q + 1; s < modes; s++) {
                        double value = integrals.twoBody(p, q, r, s) - integrals.twoBody(p, s, r, q);
                        if (value != 0)
                            interacting.add(new Operator.Term(
                                    value, 0, List.of(create(p), create(r), annihilate(s), annihilate(q))));
                    }
                }
            }
        }
        return new OperatorModel(modes, new Operator(free), new Operator(interacting), interaction);
    }

    private static Operator.Symbol create(int mode) {
        return new Operator.Symbol(Operator.Kind.CREATE, mode);
    }

    private static Operator.Symbol annihilate(int mode) {
        return new Operator.Symbol(Operator.Kind.ANNIHILATE, mode);
    }

    public int electrons() {
        return integrals.up + integrals.down;
    }

    /** The lowest orbitals by the file's energies, or else the determinant of least energy. */
    public State reference(Remarks remarks) {
        boolean ranked = Arrays.stream(integrals.orbitalEnergies).noneMatch(Double::isNaN);
        Comparator<Integer> order = Comparator.comparingDouble(mode -> ranked ? integrals.orbitalEnergies[mode] : mode);
        Stream<Integer> first = integrals.hasSpin()
                ? Stream.concat(
                        modesOfSpin(0).sorted(order).limit(integrals.up),
                        modesOfSpin(1).sorted(order).limit(integrals.down))
                : IntStream.range(0, integrals.modes).boxed().sorted(order).limit(electrons());
        long listed = first.mapToLong(mode -> 1L << mode).sum();
        long lowest = new LowestDeterminant(integrals).from(listed);
        List<Integer> occupied = modesOf(ranked ? listed : lowest);
        remarks.note("the reference determinant fills modes " + occupied
                + (ranked
                        ? ", the lowest by the file's orbital energies"
                        : lowest == listed ? ", the first in the file" : ", the lowest in energy"));
        if (lowest != listed && ranked)
            remarks.warn("that occupation is not the lowest: modes " + modesOf(lowest)
                    + " have less energy; set [state] occupied if they were meant");
        else if (lowest != listed) remarks.corrected("lowest determinant");
        return new State.Occupied(occupied);
    }

    private Stream<Integer> modesOfSpin(int spin) {
        return IntStream.range(0, integrals.modes / 2).mapToObj(p -> 2 * p + spin);
    }

    private static List<Integer> modesOf(long filled) {
        return BitSet.valueOf(new long[] {filled}).stream().boxed().toList();
    }

    /** The ground or thermal state with NELEC electrons. A field, which commutes with H₀, shares them between the spins as MS2 says. */
    public State.Equilibrium withElectrons(State.Equilibrium bare, OperatorModel model) {
        State.Equilibrium state = bare.withParticles(electrons());
        if (!integrals.hasSpin() || (integrals.isRestricted() && integrals.up == integrals.down)) return state;
        double gap =
                chemicalPotential(0, integrals.up, bare.beta()) - chemicalPotential(1, integrals.down, bare.beta());
        Operator field = new Operator(modesOfSpin(1)
                .map(mode -> Operator.Term.pairs(gap, 0, mode, mode))
                .toList());
        return state.of(new OperatorModel(model.modes(), model.free().plus(field), Operator.ZERO, 0));
    }

    private double chemicalPotential(int spin, int count, double beta) {
        int orbitals = integrals.modes / 2;
        double[][] h = new double[orbitals][orbitals];
        for (int p = 0; p < orbitals; p++)
            for (int q = 0; q < orbitals; q++) h[p][q] = integrals.oneBody(2 * p + spin, 2 * q + spin);
        double[] levels = orbitals == 1 ? h[0] : SpinSigns.levels(h);
        // Far enough that a spin is empty or full to rounding.
        double margin = 1 + 40 / Math.max(beta, 1e-9);
        double low = levels[0] - margin;
        double high = levels[orbitals - 1] + margin;
        if (count == 0 || count == orbitals) return count == 0 ? low : high;
        if (Double.isInfinite(beta)) return (levels[count - 1] + levels[count]) / 2;
        UnivariateFunction excess = mu -> Arrays.stream(levels)
                        .map(level -> 1 / (1 + StrictMath.exp(beta * (level - mu))))
                        .sum()
                - count;
        return beta == 0 ? 0 : new BisectionSolver(1e-15, 1e-13).solve(10_000, excess, low, high);
    }
}
