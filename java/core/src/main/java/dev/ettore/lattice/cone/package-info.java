/**
 * The sites that an observable can reach in a given time. Start at {@link dev.ettore.lattice.cone.LightCone}.
 */
package dev.ettore.lattice.cone;
