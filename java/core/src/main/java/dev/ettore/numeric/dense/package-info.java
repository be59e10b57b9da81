/**
 * Eigenvectors and Pfaffians of dense matrices, each native and in plain Java. Start at {@link
 * dev.ettore.numeric.dense.Eigensolver}.
 */
package dev.ettore.numeric.dense;
