/**
 * Models as Majorana terms, made site by site. Start at {@link dev.ettore.hamiltonian.Hamiltonian}; the methods work
 * on a {@link dev.ettore.hamiltonian.Region} of it.
 */
package dev.ettore.hamiltonian;
