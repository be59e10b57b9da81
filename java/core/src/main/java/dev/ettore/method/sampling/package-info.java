/**
 * Samples of the terms of a series: who draws them, and how their sums are kept. Start at {@link
 * dev.ettore.method.sampling.Estimator}, and then {@link dev.ettore.method.sampling.Ledger}.
 */
package dev.ettore.method.sampling;
