/**
 * The method {@code exact}: state vectors of small systems. Start at {@link dev.ettore.method.exact.ExactSolver}.
 */
package dev.ettore.method.exact;
