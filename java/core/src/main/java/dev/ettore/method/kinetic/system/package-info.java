/** The model, the state and the observables in terms of one-particle matrices. Start at {@link dev.ettore.method.kinetic.system.KineticSystem}. */
package dev.ettore.method.kinetic.system;
