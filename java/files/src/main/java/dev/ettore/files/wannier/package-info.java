/** Wannier90's Hamiltonians. Start at {@link dev.ettore.files.wannier.WannierReader}. */
package dev.ettore.files.wannier;
