/**
 * Random and quasi-random numbers that depend on a seed and an index alone. Start at {@link
 * dev.ettore.numeric.random.Points}.
 */
package dev.ettore.numeric.random;
