/** Functions of time, resolved into polynomials, and the Taylor steps that they drive. Start at {@link dev.ettore.lattice.drive.Timeline}. */
package dev.ettore.lattice.drive;
