/** Free motion by wave number, where a torus would be too dear: {@link dev.ettore.method.tightbinding.BlochSolver}. */
@NullMarked
package dev.ettore.method.tightbinding;

import org.jspecify.annotations.NullMarked;
