/**
 * The method {@code kinetic}: the Kadanoff–Baym equations, with the self-energy through third order.
 *
 * <p>Start at {@code Evolution}, which holds the equations and solves them for one {@code Closure}: a {@code SelfEnergy} and a
 * {@code Stepper}. A {@code ConvergenceStudy} runs all closures at three step sizes, {@code Refinement} repeats that more finely, and
 * {@code Calibration} makes an error of the closures' differences. {@link dev.ettore.method.kinetic.KineticSolver} is the way in.
 *
 * <p>A function of two times is kept as rows: at one time t, a {@code Strip} of {@code F^>(t, t')} and {@code F^<(t, t')} for
 * {@code t' ≤ t}. The other half follows from {@code F^≷(t', t) = −F^≷(t, t')†}.
 */
@NullMarked
package dev.ettore.method.kinetic;

import org.jspecify.annotations.NullMarked;
