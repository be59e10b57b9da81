/** Formulas in time and place, as trees that can compute a number and nothing else. Start at {@link dev.ettore.formula.Expression}. */
package dev.ettore.formula;
