/**
 * Models as Majorana terms, made site by site. Start at {@link dev.ettore.lattice.hamiltonian.Hamiltonian}; the methods work
 * on a {@link dev.ettore.lattice.hamiltonian.Region} of it.
 */
package dev.ettore.lattice.hamiltonian;
