/** Free motion by wave number, where a torus would be too dear: {@link dev.ettore.method.tightbinding.BlochSolver}. */
package dev.ettore.method.tightbinding;
