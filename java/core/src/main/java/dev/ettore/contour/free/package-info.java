/** The free Green's functions {@code G^<} and {@code G^>} between two legs, and their tables. Start at {@link dev.ettore.contour.free.FreeField}. */
package dev.ettore.contour.free;
