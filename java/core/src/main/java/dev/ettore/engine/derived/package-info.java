/**
 * Breaks a problem into what the methods can take, and puts the results together again: spectra, connected correlations, the
 * observables of driven models, and infinite lattices. Start at {@link dev.ettore.engine.derived.Reduction}.
 */
package dev.ettore.engine.derived;
