/**
 * What is asked: immutable values that compare by content. Start at {@link dev.ettore.problem.Problem}, which joins a
 * {@link dev.ettore.problem.Model}, a {@link dev.ettore.problem.State} and observables. This one is a quench of the
 * potential, seen in the momentum distribution:
 *
 * {@snippet :
 * var ring = Model.tV(Lattice.square(10).withPeriodic(List.of(true)), 0.3);
 * var well = ring.withPotential(List.of(-1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0));
 * var problem = Problem.of(ring, State.ground().withParticles(5).of(well))
 *         .observe("zone edge", ring.observables().momentum(List.of(Math.PI), Observables.Spin.BOTH));
 * assert Ettore.prepare(problem).run(Settings.at(0.5)).estimate("zone edge", 0.5).value() < 0.1;
 * }
 */
package dev.ettore.problem;
