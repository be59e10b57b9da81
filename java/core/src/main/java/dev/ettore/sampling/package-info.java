/**
 * Samples of the terms of a series: who draws them, and how their sums are kept. Start at {@link
 * dev.ettore.sampling.Estimator}, and then {@link dev.ettore.sampling.Ledger}.
 */
package dev.ettore.sampling;
