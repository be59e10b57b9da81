package dev.ettore;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.ettore.problem.Expansion;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Method;
import dev.ettore.problem.Model;
import dev.ettore.problem.Observables;
import dev.ettore.problem.Operator;
import dev.ettore.problem.Problem;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import dev.ettore.result.Result;
import java.util.HashSet;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class ValuesTest {
    private static LatticeModel model() {
        return Model.hubbard(Lattice.square(3, 2), 1);
    }

    private static void assertAllDiffer(List<?> values) {
        assertEquals(values.size(), new HashSet<>(values).size());
        assertEquals(
                values.size(), values.stream().map(Object::toString).distinct().count());
    }

    @Test
    void problemsBuiltAlikeAreEqual() {
        Supplier<Problem> problem = () -> Problem.of(model(), State.Gaussian.ofCovariance(12, (_, _) -> 0))
                .observe("n", model().observables().number(Observables.Spin.UP));
        assertEquals(problem.get(), problem.get());
        assertEquals(problem.get().hashCode(), problem.get().hashCode());
        assertEquals(Settings.at(1).withSeed(3), Settings.at(1).withSeed(3));
        assertNotEquals(State.Gaussian.ofCovariance(1, (_, _) -> 0), State.Gaussian.ofCovariance(1, (a, b) -> a - b));
    }

    @Test
    void everyChangeShows() {
        LatticeModel m = model();
        assertAllDiffer(List.of(
                m,
                m.withHopping(2),
                m.withNextHopping(1),
                m.withPhase(1),
                m.withInteraction(2),
                m.withNeighbourInteraction(1),
                m.withPotential(List.of(1.0)),
                m.withDisorder(1, 0),
                m.withDisorder(1, 1),
                Model.tV(m.lattice(), 1),
                Model.kitaev(m.lattice(), 1, 1),
                Model.hubbard(m.lattice().withPeriodic(List.of(true, false)), 1),
                Model.hubbard(Lattice.triangular(3, 2), 1)));
        Settings s = Settings.at(1).withThreads(1);
        assertAllDiffer(List.of(
                s,
                s.withTimes(List.of(2.0)),
                s.withError(1),
                s.withSeed(2),
                s.withMethod(Method.EXACT),
                s.withExpansion(Expansion.PLAIN),
                s.withOrder(1),
                s.withSamples(1),
                s.withMaxSeconds(1),
                s.withThreads(2),
                s.withRealizations(2),
                s.withCouplings(List.of(1.0)),
                s.withResummation(true),
                s.withCertified(true),
                s.withDelta(0.1),
                s.withMaxMebibytes(1)));
    }

    @Test
    void coordinatesNameEachSiteOnce() {
        Lattice lattice = Lattice.kagome(3, 2);
        for (int site = 0; site < lattice.sites(); site++)
            assertEquals(site, lattice.site(lattice.coordinate(site, 0), lattice.coordinate(site, 1), site % 3));
        for (int[] bad : new int[][] {{0, 0}, {3, 0, 0}, {0, -1, 0}, {0, 0, 3}})
            assertThrows(ProblemException.class, () -> lattice.site(bad));
    }

    @Test
    void resultsAreFoundByNameTimeAndCoupling() {
        Simulation simulation = Ettore.prepare(Runs.hubbard(1, 3).observe("other", Operator.parse("[0^ 0]")));
        Settings settings = Settings.at(0, 0.3).withMethod(Method.EXACT);
        Result result = simulation.run(settings);
        assertSame(result.estimates().get(3), result.estimate("other", 3 * 0.1));
        assertSame(result.estimates().get(0), result.estimate("n", 0));
        assertThrows(NoSuchElementException.class, () -> result.estimate("n", 0.31));
        assertThrows(NoSuchElementException.class, () -> result.estimates("m"));
        Result sweep = simulation.run(settings.withCouplings(List.of(1.0, 2.0)));
        assertSame(sweep.estimates().get(6), sweep.estimate("n", 0.3, 2));
        assertThrows(IllegalStateException.class, () -> sweep.estimate("n", 0.3));
    }
}
