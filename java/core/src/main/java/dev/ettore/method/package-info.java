/**
 * What every method is given, and must give back. Start at {@link dev.ettore.method.Solver}.
 */
package dev.ettore.method;
