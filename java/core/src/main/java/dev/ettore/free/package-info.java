/**
 * Evolution under H₀. Start at {@link dev.ettore.free.FreeDynamics}, the motion of one particle, and then {@link
 * dev.ettore.free.FreeField}, its contractions in a state.
 */
package dev.ettore.free;
