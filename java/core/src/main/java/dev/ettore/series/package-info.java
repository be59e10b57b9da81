/**
 * Error control for the methods that sum a series: what to sample next, and when to stop. Start at {@link
 * dev.ettore.series.SeriesSolver}, and then {@link dev.ettore.series.SeriesPlan}.
 */
package dev.ettore.series;
