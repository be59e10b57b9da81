/**
 * Products of Majoranas, as index lists and as bitsets, and their sums. Start at {@link
 * dev.ettore.lattice.majorana.Monomial}.
 */
package dev.ettore.lattice.majorana;
