/**
 * The integrand of one order, by Wick's theorem, as a Pfaffian or as determinants. Start at {@link
 * dev.ettore.diagram.Diagrams}, and then {@link dev.ettore.diagram.WickSum}.
 */
package dev.ettore.diagram;
