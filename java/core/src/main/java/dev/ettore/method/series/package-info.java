/**
 * Error control for the methods that sum a series. A {@link dev.ettore.method.series.SeriesSolver} has a {@code
 * Summation} make a {@code SeriesPlan} for each observable and time, which says what to sample next and when to stop.
 */
package dev.ettore.method.series;
