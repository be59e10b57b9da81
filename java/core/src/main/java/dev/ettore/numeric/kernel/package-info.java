/**
 * Inner loops on rows and bitsets, each an interface with a vector and a plain twin. Start at {@link
 * dev.ettore.numeric.kernel.Lanes}, the layout that they share.
 */
package dev.ettore.numeric.kernel;
