/**
 * Initial states, checked and cut to a region. Start at {@link dev.ettore.lattice.state.InitialState}.
 */
package dev.ettore.lattice.state;
