/**
 * The sum over the 2^k Keldysh branches of k vertices, by elimination. Start at {@link
 * dev.ettore.contour.keldysh.BranchTree}.
 */
package dev.ettore.contour.keldysh;
