package dev.ettore;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ettore.problem.Expansion;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.Method;
import dev.ettore.problem.Model;
import dev.ettore.problem.Operator;
import dev.ettore.problem.OperatorModel;
import dev.ettore.problem.Problem;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import dev.ettore.result.Estimate;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Problems at which comparing a method with itself shows nothing. */
class BlindSpotTest {
    @Test
    void aFilledBandConvergesAtAnyCoupling() {
        Operator pairHopping = Operator.parse("[0^ 1^ 2 3] + [3^ 2^ 1 0] + [0^ 0 2^ 2]");
        List<Model> models = List.of(
                Model.hubbard(Lattice.square(2), 8),
                new OperatorModel(4, Operator.parse("[0^ 2] + [2^ 0]"), pairHopping, 3));
        for (Model model : models)
            Runs.assertMatchesExact(
                    Problem.of(model, State.ground().withParticles(4)).observe("d", Operator.parse("[0^ 0 1^ 1]")),
                    Settings.at(5));
    }

    @Test
    void onlyAConservedChargeIsTakenForItsValue() {
        Operator number = Operator.parse("[0^ 0] + [1^ 1] + [2^ 2] + [3^ 3]");
        Estimate kept = Runs.of(
                        Problem.of(Model.tV(Lattice.square(4), 9), State.neel()).observe("N", number), Settings.at(9))
                .getFirst();
        assertEquals(2, kept.value(), kept.error());
        assertTrue(kept.error() < 1e-10, kept.toString());
        Runs.assertMatchesExact(
                Problem.of(Model.kitaev(Lattice.square(4), 0.7, 0.5), new State.Occupied(List.of()))
                        .observe("N", number),
                Settings.at(1));
    }

    @Test
    void aFaintTermIsFoundBehindAWeakLink() {
        Problem problem = Problem.of(Model.hubbard(Lattice.square(2), 1).withHopping(3e-3), State.neel())
                .observe("d", Operator.parse("[0^ 0 1^ 1]"));
        for (int seed = 0; seed < 10; seed++)
            Runs.assertMatchesExact(problem, Settings.at(1).withSeed(seed));
    }

    @Test
    void propagationWaitsForItsPhasesToSettle() {
        Problem problem = Problem.of(Model.tV(Lattice.square(4), 0), new State.Occupied(List.of(0)))
                .observe("n", Operator.parse("[0^ 0]"));
        for (double time = 200; time < 230; time += 7)
            Runs.assertMatchesExact(
                    problem, Settings.at(time).withMethod(Method.PROPAGATION).withError(0.1));
    }

    @Test
    void aDisorderAverageKnowsOfResonancesThatItMissed() {
        // The mean of 200,000 exact realizations.
        double mean = 0.00439;
        for (int seed = 0; seed < 12; seed++) {
            Problem problem = Problem.of(
                            Model.tV(Lattice.square(6), 0.1).withDisorder(8, seed), new State.Occupied(List.of(0, 1)))
                    .observe("n", Operator.parse("[5^ 5]"));
            Estimate e = Runs.of(
                            problem,
                            Settings.at(3).withRealizations(20).withError(0.05).withMethod(Method.EXACT))
                    .getFirst();
            assertEquals(mean, e.value(), e.error(), e.toString());
        }
    }

    @Test
    void wordsGiveEachOrderOfTheSummedSeries() {
        Random random = new Random(5);
        for (int trial = 0; trial < 6; trial++) {
            Problem problem = RandomProblems.varied(random);
            Settings settings = Settings.at(0.3).withExpansion(Expansion.PLAIN).withOrder(3);
            List<Estimate.Order> summed =
                    Runs.of(problem, settings.withSamples(20_000)).getFirst().orders();
            List<Estimate.Order> words = Runs.of(
                            problem, settings.withMethod(Method.MONOMIAL).withError(1e-3))
                    .getFirst()
                    .orders();
            for (int k = 0; k < summed.size(); k++)
                assertEquals(
                        summed.get(k).value(),
                        words.get(k).value(),
                        2 * (summed.get(k).statistical() + words.get(k).statistical()) + 1e-6,
                        trial + " " + words);
        }
    }

    @Test
    void aHighWallDoesNotHideAMissingConjugate() {
        Operator free = Operator.parse("1e-4 [0^ 1] + 1e6 [2^ 2]");
        assertThrows(
                ProblemException.class,
                () -> Ettore.prepare(Problem.of(new OperatorModel(3, free, Operator.ZERO, 0), State.ground())
                        .observe("n", Operator.parse("[0^ 0]"))));
    }
}
