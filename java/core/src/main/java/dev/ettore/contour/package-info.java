/** The Keldysh contour: the contractions of H₀ along it, and the sum over its branches. */
package dev.ettore.contour;
