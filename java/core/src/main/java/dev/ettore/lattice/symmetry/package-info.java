/** Translations and the point group, as permutations of the modes. Start at {@link dev.ettore.lattice.symmetry.PointGroup}. */
package dev.ettore.lattice.symmetry;
