package dev.ettore.method.propagation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ettore.lattice.hamiltonian.Hamiltonian;
import dev.ettore.lattice.hamiltonian.Majoranas;
import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.majorana.Monomial;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.motion.FreeDynamics;
import dev.ettore.lattice.motion.FreeEvolution;
import dev.ettore.lattice.state.Covariance;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.pool.Pool;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Model;
import dev.ettore.problem.Operator;
import dev.ettore.problem.memory.MemoryLimit;
import dev.ettore.problem.model.Description;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PropagatedOperatorTest {
    /** One gate after another on a map, by the rule that {@link PropagatedOperator} states. */
    private static Map<Monomial, Double> plain(List<Summand> observable, Circuit circuit, int maxDegree, double cut) {
        Map<Monomial, Double> terms = new HashMap<>();
        for (Summand term : observable) terms.put(term.monomial(), term.coefficient());
        for (Circuit.Gate gate : circuit.gates()) {
            double sin = Math.sin(2 * gate.angle());
            Map<Monomial, Double> before = Map.copyOf(terms);
            before.forEach((term, coefficient) -> {
                if (gate.generator().times(term).power() % 2 == 1)
                    terms.put(term, coefficient * Math.cos(2 * gate.angle()));
            });
            before.forEach((term, coefficient) -> {
                Monomial.Product product = gate.generator().times(term);
                double larger = Math.max(Math.abs(coefficient), Math.abs(before.getOrDefault(product.monomial(), 0.0)));
                if (product.power() % 2 == 1
                        && product.monomial().degree() <= maxDegree
                        && larger * Math.abs(sin) > cut)
                    terms.merge(product.monomial(), (product.power() == 1 ? -sin : sin) * coefficient, Double::sum);
            });
        }
        return terms;
    }

    /** Disorder gives a group of gates unequal angles, and 36 sites give bitsets of three words and groups of 64 gates. */
    @ParameterizedTest
    @CsvSource({"4, 0, 1e-4, 8", "4, 3, 1e-3, 6", "36, 0, 5e-3, 6", "36, 3, 5e-3, 4", "3, 2, 0, 12"})
    void groupsOfGatesGiveWhatSingleGatesDo(int sites, double disorder, double cut, int maxDegree) {
        assertMatchesSingleGates(sites, disorder, cut, maxDegree, " + 0.3 (1)", 2);
    }

    /** With even terms alone, and steps enough to go on in one array. */
    @ParameterizedTest
    @CsvSource({"3, 2, 0, 12", "3, 1, 1e-4, 12", "3, 3, 1e-5, 6", "4, 1, 1e-5, 10"})
    void soDoesAnAlgebraThatHasFilledUp(int sites, double disorder, double cut, int maxDegree) {
        long terms = assertMatchesSingleGates(sites, disorder, cut, maxDegree, "", 16);
        assertTrue(DenseTerms.pays(2 * sites, terms * 2 / 3), terms + " terms");
    }

    private static long assertMatchesSingleGates(
            int sites, double disorder, double cut, int maxDegree, String more, int steps) {
        LatticeModel model = Model.hubbard(Lattice.square(sites), 2)
                .withDisorder(disorder, 1)
                .withPhase(disorder / 10)
                .withNeighbourInteraction(disorder / 4);
        Circuit circuit = Circuit.trotter(
                Region.whole(Hamiltonian.of(Description.of(model), 0, 2, Deadline.never()), "")
                        .terms()
                        .all(),
                0.3 * steps,
                steps);
        String observed = IntStream.range(0, 2 * sites)
                .filter(mode -> mode % 11 == 2)
                .mapToObj(mode -> "%s [%d^ %d]".formatted(1 + mode / 100.0, mode, mode))
                .collect(Collectors.joining(" + "));
        List<Summand> observable = Majoranas.of(Operator.parse(observed + more), 2 * sites, "", Deadline.never())
                .realPart();
        Map<Monomial, Double> expected = plain(observable, circuit, maxDegree, cut);
        Covariance state = Covariance.fock(2 * sites, mode -> mode % 3 == 0);
        Covariance correlated = new FreeEvolution(
                        FreeDynamics.of(Region.whole(Hamiltonian.of(Description.of(model), 0, 2, Deadline.never()), "")
                                .plainFree()),
                        state)
                .at(0.7, Deadline.never());
        double value = correlated.expectation(
                expected.entrySet().stream()
                        .map(term -> new Summand(term.getValue(), term.getKey()))
                        .toList(),
                Backend.plain());
        for (Backend backend : List.of(Backend.tuned(), Backend.plain())) {
            PropagatedOperator operator = new PropagatedOperator(2 * sites, observable, maxDegree, cut, backend);
            operator.apply(circuit, 2, new MemoryLimit(100L << 20), Deadline.never());
            assertEquals(expected.size(), operator.terms());
            assertEquals(value, operator.expectation(correlated, new Pool(2), Deadline.never()), 1e-12);
        }
        return expected.size();
    }
}
