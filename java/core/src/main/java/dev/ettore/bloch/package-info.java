/** Free motion by wave number, where a torus would be too dear: {@link dev.ettore.bloch.BlochSolver}. */
@NullMarked
package dev.ettore.bloch;

import org.jspecify.annotations.NullMarked;
