/**
 * What the public kinds of model mean: sites, and couplings with their strengths. Start at {@link dev.ettore.problem.model.Description};
 * {@link dev.ettore.problem.model.Couplings} lists the terms of the lattice models.
 */
package dev.ettore.problem.model;
