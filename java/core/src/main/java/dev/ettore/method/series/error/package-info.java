/** The error of a partial sum: its noise, and the orders that are left out. Start at {@link dev.ettore.method.series.error.Tail}. */
package dev.ettore.method.series.error;
