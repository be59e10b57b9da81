package dev.ettore.numeric;

import dev.ettore.pool.Deadline;
import dev.ettore.pool.Pool;

/** What a long computation runs on, and when it must stop. */
public record Resources(Backend backend, Pool pool, Deadline deadline) {}
