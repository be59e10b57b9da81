package dev.ettore;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ettore.lattice.hamiltonian.Hamiltonian;
import dev.ettore.lattice.hamiltonian.Majoranas;
import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.state.Covariance;
import dev.ettore.method.propagation.Circuit;
import dev.ettore.method.propagation.PropagatedOperator;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.pool.Pool;
import dev.ettore.numeric.random.RandomStream;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.Method;
import dev.ettore.problem.Model;
import dev.ettore.problem.Operator;
import dev.ettore.problem.OperatorModel;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import dev.ettore.problem.memory.MemoryLimit;
import dev.ettore.problem.model.Description;
import dev.ettore.result.Estimate;
import dev.ettore.result.EvolvedOperator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EvolvedOperatorTest {
    @ParameterizedTest
    @ValueSource(doubles = {3e-2, 1e-4})
    void itMatchesTheDenseOperatorOnSixModes(double error) {
        Random random = new Random(5);
        OperatorModel model = RandomProblems.majoranaModel(random, 6, 0.2);
        Operator observable = Operator.parse("[2^ 2] + 0.5 (3,)");
        EvolvedOperator found = Ettore.prepare(
                        Problem.of(model, new State.Occupied(List.of())).observe("a", observable))
                .evolve(Settings.at(1).withError(error))
                .getFirst();
        FockOracle oracle = new FockOracle(6);
        assertTrue(found.converged() && found.error() <= error);
        assertTrue(oracle.distance(
                        oracle.evolved(model, observable, 1),
                        oracle.matrix(Operator.parse(found.operator().toString())))
                <= found.error());
        assertEquals(0.75, found.weightByDegree().stream().mapToDouble(w -> w).sum(), 2 * error);
        assertEquals(0.75, found.weightByDistance().stream().mapToDouble(w -> w).sum(), 2 * error);
    }

    @Test
    void itMatchesTheDenseOperatorWithMoreTermsThanOneBlock() {
        OperatorModel model = RandomProblems.majoranaModel(new Random(6), 7, 0.5);
        Operator observable = Operator.parse("[2^ 2] + 0.5 (3,)");
        EvolvedOperator found = Ettore.prepare(
                        Problem.of(model, new State.Occupied(List.of())).observe("a", observable))
                .evolve(Settings.at(0.5).withError(1e-6))
                .getFirst();
        assertTrue(found.converged());
        assertTrue(
                found.operator().terms().size() > 5000,
                () -> found.operator().terms().size() + " terms");
        FockOracle oracle = new FockOracle(7);
        assertTrue(oracle.distance(oracle.evolved(model, observable, 0.5), oracle.matrix(found.operator()))
                <= found.error());
    }

    @Test
    void propagationMatchesExactOnVariedProblems() {
        for (int seed = 0; seed < 25; seed++) {
            Problem problem = RandomProblems.varied(new Random(RandomStream.derive(3, seed)));
            Estimate found = Runs.of(
                            problem, Settings.at(seed % 2 == 0 ? 1 : -1).withMethod(Method.PROPAGATION))
                    .getFirst();
            assertTrue(found.converged());
            assertEquals(
                    Runs.of(problem, Settings.at(found.time()).withMethod(Method.EXACT))
                            .getFirst()
                            .value(),
                    found.value(),
                    found.error(),
                    "seed " + seed);
        }
        Runs.assertMatchesExact(Runs.hubbard(8, 4), Settings.at(0.7).withMethod(Method.PROPAGATION));
    }

    @Test
    void propagationIsTheSameOnAnyThreadsAndKernelsWithinSixtyFourBytesATerm() {
        Region region = Region.whole(
                Hamiltonian.of(Description.of(Model.hubbard(Lattice.square(60), 1.5)), 0, 1.5, Deadline.never()), "");
        Set<List<Double>> outcomes = new HashSet<>();
        for (int threads = 1; threads <= 3; threads++) {
            PropagatedOperator operator = new PropagatedOperator(
                    120,
                    Majoranas.of(Operator.parse("[60^ 60]"), 120, "", Deadline.never())
                            .realPart(),
                    6,
                    1e-5,
                    threads == 1 ? Backend.plain() : Backend.tuned());
            operator.apply(
                    Circuit.trotter(region.terms().all(), 1.4, 8),
                    threads,
                    new MemoryLimit(100L << 20),
                    Deadline.never());
            assertTrue(
                    operator.terms() > 40_000 && operator.bytes() <= 64 * operator.terms(),
                    operator.bytes() + " for " + operator.terms());
            outcomes.add(List.of(
                    (double) operator.terms(),
                    operator.expectation(
                            Covariance.fock(120, mode -> mode % 4 == 0 || mode % 4 == 3),
                            new Pool(threads),
                            Deadline.never())));
        }
        assertEquals(1, outcomes.size(), outcomes.toString());
    }

    @Test
    void bothStopClearlyAtTheMemoryLimit() {
        Settings settings = Settings.at(1).withMethod(Method.PROPAGATION).withMaxMebibytes(2);
        Simulation simulation = Ettore.prepare(Runs.hubbard(2, 5, 5));
        assertTrue(simulation.run(settings).estimates().getFirst().reason().contains("memory limit of 2 MiB"));
        assertTrue(simulation.evolve(settings).getFirst().reason().contains("memory limit of 2 MiB"));
    }
}
