/**
 * Threads and time limits. Start at {@link dev.ettore.pool.Pool}; every long loop checks a {@link
 * dev.ettore.pool.Deadline}.
 */
package dev.ettore.pool;
