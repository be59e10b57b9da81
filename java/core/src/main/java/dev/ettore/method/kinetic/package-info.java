/** The method {@code kinetic}: the Kadanoff–Baym equations, with the self-energy through third order. They are in the package {@code equations}; here
 * is their error. A {@code ConvergenceStudy} runs all closures at three step sizes, {@code Refinement} repeats that more finely, and {@code Calibration}
 * makes an error of the closures' differences. Start at {@link dev.ettore.method.kinetic.KineticSolver}. */
package dev.ettore.method.kinetic;
