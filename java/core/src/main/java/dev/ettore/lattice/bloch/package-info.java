/** The equilibrium of an infinite or large lattice, as an integral over its Brillouin zone. Start at {@link dev.ettore.lattice.bloch.BlochState}. */
package dev.ettore.lattice.bloch;
