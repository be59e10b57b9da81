package dev.ettore.numeric;

import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.pool.Pool;

/** What a long computation runs on, when it must stop, and how much memory it may take. */
public record Resources(Backend backend, Pool pool, Deadline deadline, long maxBytes) {}
