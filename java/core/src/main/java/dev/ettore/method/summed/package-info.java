/**
 * The method {@code summed}: Keldysh diagrammatic Monte Carlo over the vertices' times and places. Start at {@link
 * dev.ettore.method.summed.SummedSolver}, and then {@link dev.ettore.method.summed.SummedSampler}.
 */
package dev.ettore.method.summed;
