/** Rows of the one-particle propagator at any time, read quickly. Start at {@link dev.ettore.contour.propagator.Propagator}. */
package dev.ettore.contour.propagator;
