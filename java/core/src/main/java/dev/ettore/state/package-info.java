/**
 * Initial states, checked and cut to a region. Start at {@link dev.ettore.state.InitialState}.
 */
package dev.ettore.state;
