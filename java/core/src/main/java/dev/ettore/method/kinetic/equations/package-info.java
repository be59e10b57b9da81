/** The Kadanoff–Baym equations for one {@code Closure}: a {@code SelfEnergy} and a {@code Stepper}. Start at {@link dev.ettore.method.kinetic.equations.Evolution}. */
package dev.ettore.method.kinetic.equations;
