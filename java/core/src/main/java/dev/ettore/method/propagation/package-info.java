/**
 * The method {@code propagation}, and evolved operators: sums of monomials, stepped in time and cut. Start at {@link
 * dev.ettore.method.propagation.PropagationSolver}.
 */
package dev.ettore.method.propagation;
