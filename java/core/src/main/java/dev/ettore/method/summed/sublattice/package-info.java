/**
 * The diagrams of a quench from one sublattice, in real arithmetic. Start at {@link
 * dev.ettore.method.summed.sublattice.SublatticeField}, which gives the identity that they rest on.
 */
package dev.ettore.method.summed.sublattice;
