/**
 * The method {@code exact}: state vectors of small systems. Start at {@link dev.ettore.exact.ExactSolver}.
 */
package dev.ettore.exact;
