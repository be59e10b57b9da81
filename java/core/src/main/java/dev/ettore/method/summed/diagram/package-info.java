/**
 * The integrand of one order, by Wick's theorem, as a Pfaffian or as determinants. Start at {@link
 * dev.ettore.method.summed.diagram.Diagrams}, and then {@link dev.ettore.method.summed.diagram.WickSum}.
 */
package dev.ettore.method.summed.diagram;
