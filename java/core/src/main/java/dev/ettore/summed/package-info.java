/**
 * The method {@code summed}: Keldysh diagrammatic Monte Carlo over the vertices' times and places. Start at {@link
 * dev.ettore.summed.SummedSolver}, and then {@link dev.ettore.summed.SummedSampler}.
 */
package dev.ettore.summed;
