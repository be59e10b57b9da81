/**
 * The way in. Start at {@link dev.ettore.Ettore#prepare}, which gives a {@link dev.ettore.Simulation}.
 *
 * {@snippet :
 * var model = Model.hubbard(Lattice.square(8, 8), 1.0);
 * var density = model.observables().density(model.lattice().site(4, 4), Observables.Spin.UP);
 * var problem = Problem.of(model, State.neel()).observe("density", density);
 * Result result = Ettore.prepare(problem).run(Settings.at(0.5, 1.0).withError(1e-3));
 * assert result.converged();
 * }
 */
package dev.ettore;
