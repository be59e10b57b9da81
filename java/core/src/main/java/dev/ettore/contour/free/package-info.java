/**
 * Evolution under H₀. Start at {@link dev.ettore.contour.free.FreeDynamics}, the motion of one particle, and then {@link
 * dev.ettore.contour.free.FreeField}, which gives {@code G^<} and {@code G^>} in a state.
 */
package dev.ettore.contour.free;
