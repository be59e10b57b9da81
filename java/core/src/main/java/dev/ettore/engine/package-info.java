/** Takes a problem through a method. Start at {@link dev.ettore.engine.Engine#start}, which gives a {@link dev.ettore.engine.Run}. */
package dev.ettore.engine;
