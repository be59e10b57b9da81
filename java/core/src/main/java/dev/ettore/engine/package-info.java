/**
 * Takes a problem through any method, over its mixture and its disorder. Start at {@link dev.ettore.engine.Engine}.
 */
package dev.ettore.engine;
