/** Where the Green's functions live: times, wave numbers and spins. A function of two times is kept as rows: at one time t, a {@link
 * dev.ettore.method.kinetic.grid.BlockRow} of {@code F^>(t, t')} and {@code F^<(t, t')} for {@code t' ≤ t}. The other half follows from {@code F^≷(t', t) = −F^≷(t, t')†}. */
package dev.ettore.method.kinetic.grid;
