/**
 * The method {@code kinetic}: the Kadanoff–Baym equations, with the self-energy through third order.
 *
 * <p>Start at {@link dev.ettore.method.kinetic.KineticSolver}. An {@code Evolution} steps one {@code Closure} through a {@code Medium}, and
 * {@code Collision} holds the equations. A {@code Pass} runs all closures at three step sizes, and {@code Calibration} makes an error
 * of their differences.
 *
 * <p>A function of two times is kept as rows: at one time t, a {@code Strip} of its greater and lesser parts at each earlier time.
 * The other half follows from {@code F(t', t) = −F(t, t')†}.
 */
@NullMarked
package dev.ettore.method.kinetic;

import org.jspecify.annotations.NullMarked;
