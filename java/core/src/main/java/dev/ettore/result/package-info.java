/**
 * What comes back. Start at {@link dev.ettore.result.Result}, and rely on a value only if it has converged:
 *
 * {@snippet :
 * var model = Model.hubbard(Lattice.square(6), 0.5);
 * var problem = Problem.of(model, State.neel()).observe("pairs", model.observables().doubleOccupancy(2));
 * Result result = Ettore.prepare(problem).run(Settings.at(0.5, 1.0));
 * Estimate last = result.estimate("pairs", 1.0);
 * if (!last.converged()) throw new IllegalStateException(last.reason());
 * assert last.error() <= 1e-3 && result.estimates("pairs").size() == 2;
 * }
 */
package dev.ettore.result;
