package dev.ettore;

import dev.ettore.problem.Lattice;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Model;
import dev.ettore.problem.Operator;
import dev.ettore.problem.OperatorModel;
import dev.ettore.problem.Problem;
import dev.ettore.problem.State;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Seeded small problems of every kind. */
final class RandomProblems {
    private RandomProblems() {}

    static Operator majoranas(Random random, int modes, int degree, int terms) {
        List<Operator.Term> sum = new ArrayList<>();
        for (int i = 0; i < terms; i++) {
            double c = 2 * random.nextDouble() - 1;
            List<Operator.Symbol> factors = random.ints(0, 2 * modes)
                    .distinct()
                    .limit(degree)
                    .mapToObj(a -> new Operator.Symbol(Operator.Kind.MAJORANA, a))
                    .toList();
            sum.add(degree % 4 < 2 ? new Operator.Term(c, 0, factors) : new Operator.Term(0, c, factors));
        }
        return new Operator(sum);
    }

    static OperatorModel majoranaModel(Random random, int modes, double coupling) {
        return new OperatorModel(
                modes, majoranas(random, modes, 2, 3 * modes).times(0.4), majoranas(random, modes, 4, modes), coupling);
    }

    static State.Occupied fock(Random random, int modes) {
        return new State.Occupied(IntStream.range(0, modes)
                .filter(_ -> random.nextBoolean())
                .boxed()
                .toList());
    }

    static Problem varied(Random random) {
        double sign = random.nextBoolean() ? 1 : -1;
        Lattice ring = Lattice.square(5 + random.nextInt(4)).withPeriodic(List.of(random.nextBoolean()));
        Model model =
                switch (random.nextInt(6)) {
                    case 0 -> Model.hubbard(Lattice.square(3 + random.nextInt(2)), sign * random.nextDouble(0.3, 1.6));
                    case 1 ->
                        Model.hubbard(Lattice.square(2, 2), sign * random.nextDouble(0.3, 1.3))
                                .withDisorder(1, random.nextInt())
                                .withNeighbourInteraction(random.nextInt(2) * 0.1);
                    case 2 -> Model.tV(ring, sign * random.nextDouble(0.2, 0.8)).withPhase(random.nextDouble());
                    case 3 ->
                        Model.tV(ring, sign * random.nextDouble(0.2, 0.6))
                                .withDisorder(random.nextDouble(4), random.nextInt())
                                .withNextHopping(0.3);
                    case 4 ->
                        Model.kitaev(Lattice.square(6), random.nextDouble(), sign * random.nextDouble(0.2, 0.6))
                                .withPotential(List.of(random.nextDouble()));
                    default -> majoranaModel(random, 5, random.nextDouble(0.03, 0.12));
                };
        State state =
                switch (random.nextInt(5)) {
                    case 0 -> State.ground().withChemicalPotential(random.nextDouble(-1.5, 1.5));
                    case 1 -> State.thermal(random.nextDouble(3)).withChemicalPotential(random.nextDouble());
                    case 2 -> model instanceof LatticeModel ? State.neel() : State.ground();
                    default -> fock(random, model.modes());
                };
        int[] m = random.ints(0, model.modes()).distinct().limit(3).toArray();
        Operator observable =
                switch (random.nextInt(5)) {
                    case 0 -> new Operator(List.of(Operator.Term.pairs(1, 0, m[0], m[0], m[1], m[1])));
                    case 1 ->
                        new Operator(List.of(
                                Operator.Term.pairs(0.6, 0.8, m[0], (m[0] + 2) % model.modes()),
                                Operator.Term.pairs(0.6, -0.8, (m[0] + 2) % model.modes(), m[0])));
                    case 2 ->
                        new Operator(List.of(
                                Operator.Term.pairs(1, 0, m[0], m[0]),
                                Operator.Term.pairs(-0.5, 0, m[1], m[1], m[2], m[2])));
                    default -> new Operator(List.of(Operator.Term.pairs(1, 0, m[0], m[0])));
                };
        return Problem.of(model, state).observe("a", observable);
    }
}
