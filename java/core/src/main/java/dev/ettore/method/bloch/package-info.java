/** Free motion by wave number, where a torus would be too dear: {@link dev.ettore.method.bloch.BlochSolver}. */
@NullMarked
package dev.ettore.method.bloch;

import org.jspecify.annotations.NullMarked;
