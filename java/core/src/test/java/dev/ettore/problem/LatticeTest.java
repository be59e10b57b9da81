package dev.ettore.problem;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ettore.Ettore;
import dev.ettore.result.Estimate;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class LatticeTest {
    private static long neighbours(Lattice lattice, int site, Lattice.Role role) {
        return lattice.links(site).stream()
                .filter(link -> link.bond().role() == role)
                .count();
    }

    /** Sites have the textbook numbers of neighbours, and a next neighbour is two nearest steps away and not one. */
    @Test
    void eachLatticeHasItsCoordination() {
        Map<Lattice, List<Long>> expected = Map.of(
                Lattice.square(6, 6),
                List.of(4L, 4L),
                Lattice.triangular(6, 6),
                List.of(6L, 6L),
                Lattice.honeycomb(6, 6),
                List.of(3L, 6L),
                Lattice.kagome(6, 6),
                List.of(4L, 4L));
        expected.forEach((open, counts) -> {
            Lattice lattice = open.withPeriodic(List.of(true, true));
            IntFunction<Set<Integer>> nearest = site -> lattice.links(site).stream()
                    .filter(link -> link.bond().role() == Lattice.Role.NEAREST)
                    .map(link -> link.from() + link.to() - site)
                    .collect(Collectors.toSet());
            for (int site = 0; site < lattice.sites(); site++) {
                assertEquals(
                        counts,
                        List.of(
                                neighbours(lattice, site, Lattice.Role.NEAREST),
                                neighbours(lattice, site, Lattice.Role.NEXT)));
                for (Lattice.Link link : lattice.links(site)) {
                    if (link.bond().role() != Lattice.Role.NEXT) continue;
                    assertFalse(nearest.apply(link.from()).contains(link.to()));
                    assertFalse(Collections.disjoint(nearest.apply(link.from()), nearest.apply(link.to())));
                }
            }
        });
    }

    @Test
    void shortRingsHaveEachBondOnceAndTheSameFromBothEnds() {
        assertEquals(1, neighbours(Lattice.square(2, 1).withPeriodic(List.of(true, true)), 0, Lattice.Role.NEAREST));
        for (int size = 0; size < 16; size++) {
            int x = 1 + size % 4;
            int y = 1 + size / 4;
            for (Lattice open : List.of(
                    Lattice.square(x, y), Lattice.triangular(x, y), Lattice.honeycomb(x, y), Lattice.kagome(x, y))) {
                Lattice lattice = open.withPeriodic(List.of(true, true));
                for (int site = 0; site < lattice.sites(); site++) {
                    for (Lattice.Link link : lattice.links(site))
                        assertTrue(lattice.links(link.from() + link.to() - site).contains(link), link.toString());
                }
            }
        }
    }

    @Test
    void theCurrentIsTheRateOfChangeOfTheDensity() {
        LatticeModel model = Model.tV(Lattice.square(4), 1).withPhase(0.4);
        Observables named = new Observables(model);
        Problem problem = Problem.of(model, State.neel())
                .observe("n", named.density(3, Observables.Spin.BOTH))
                .observe("in", named.current(2, 3, Observables.Spin.BOTH))
                .observe("out", named.current(3, 2, Observables.Spin.BOTH));
        List<Estimate> found = Ettore.prepare(problem)
                .run(Settings.at(0.4999, 0.5, 0.5001).withMethod(Method.EXACT))
                .estimates();
        assertEquals(
                (found.get(6).value() - found.get(0).value()) / 2e-4,
                found.get(4).value(),
                1e-6);
        assertEquals(-found.get(4).value(), found.get(5).value(), 1e-12);
    }

    @Test
    void oneParticleInAFluxHasTheMomentumOfTheBandsBottom() {
        LatticeModel model =
                Model.tV(Lattice.square(6).withPeriodic(List.of(true)), 0).withPhase(Math.PI / 3);
        for (int n = -1; n <= 1; n++) {
            Problem problem = Problem.of(model, State.ground().withParticles(1))
                    .observe("k", new Observables(model).momentum(List.of(n * Math.PI / 3), Observables.Spin.BOTH));
            assertEquals(
                    n == 1 ? 1 : 0,
                    Ettore.prepare(problem)
                            .run(Settings.at(0))
                            .estimates()
                            .getFirst()
                            .value(),
                    1e-10);
        }
    }
}
