/**
 * Arithmetic that knows no physics. Start at {@link dev.ettore.numeric.Backend}, which chooses between the tuned and
 * the plain kernels.
 */
package dev.ettore.numeric;
