/**
 * The contour of Schwinger (1961) and Keldysh (1964), which runs from time 0 out to the latest operator and back. Start at {@link
 * dev.ettore.contour.ContourTime}. The packages below hold the contractions of H₀ along it, and the sum over its branches.
 */
package dev.ettore.contour;
