/**
 * Threads and time limits. Start at {@link dev.ettore.numeric.pool.Pool}; every long loop checks a {@link
 * dev.ettore.numeric.pool.Deadline}.
 */
package dev.ettore.numeric.pool;
