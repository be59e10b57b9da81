/**
 * The names by which refusals and warnings point to the parts of a problem. All are in {@link dev.ettore.problem.keys.Keys}. The words
 * that mark a kind of reason are in {@link dev.ettore.problem.keys.Reasons}.
 */
package dev.ettore.problem.keys;
