/**
 * Error control for the methods that sum a series: what to sample next, and when to stop. Start at {@link
 * dev.ettore.method.series.SeriesSolver}, and then {@link dev.ettore.method.series.SeriesPlan}.
 */
package dev.ettore.method.series;
