package dev.ettore.cli.input;

import dev.ettore.problem.Operator;
import dev.ettore.problem.OperatorModel;
import dev.ettore.problem.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The Hamiltonian and the reference determinant of an {@link Fcidump}. */
record Molecule(Fcidump integrals) {
    /** {@code E + Σ h_pq c†_p c_q + λ Σ_{p<r, q<s} [(pq|rs) − (ps|rq)] c†_p c†_r c_s c_q}. */
    OperatorModel model(double interaction) {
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

    /** The lowest orbitals by the file's energies, or else its first ones. */
    State reference(Consumer<String> notes) {
        boolean ranked = Arrays.stream(integrals.orbitalEnergies).noneMatch(Double::isNaN);
        List<Integer> occupied = IntStream.of(0, 1)
                .boxed()
                .flatMap(spin -> IntStream.range(0, integrals.modes / 2)
                        .mapToObj(p -> 2 * p + spin)
                        .sorted(Comparator.comparingDouble(mode -> ranked ? integrals.orbitalEnergies[mode] : mode))
                        .limit(spin == 0 ? integrals.up : integrals.down))
                .sorted()
                .toList();
        notes.accept("the reference determinant fills modes " + occupied
                + (ranked ? ", the lowest by the file's orbital energies" : ", the first in the file"));
        double[] fock = IntStream.range(0, integrals.modes)
                .mapToDouble(p -> integrals.oneBody(p, p)
                        + occupied.stream()
                                .mapToDouble(i -> integrals.twoBody(p, p, i, i) - integrals.twoBody(p, i, i, p))
                                .sum())
                .toArray();
        IntStream.range(0, integrals.modes)
                .filter(empty -> !occupied.contains(empty)
                        && occupied.stream().anyMatch(i -> (i - empty) % 2 == 0 && fock[i] > fock[empty] + 1e-8))
                .findFirst()
                .ifPresent(empty -> notes.accept("that occupation is not the lowest: empty mode " + empty
                        + " lies below a filled one; set [state] occupied if another was meant"));
        return new State.Occupied(occupied);
    }
}
