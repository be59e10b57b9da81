package dev.ettore.numeric.pool;

import java.util.concurrent.atomic.AtomicLong;

/** A barrier that spins, for meetings only microseconds apart, where parking a thread would cost more than the work. */
public final class Barrier {
    /** Chosen; only speed depends on it. */
    private static final int SPINS_BEFORE_YIELD = 2000;

    private final int parties;
    private final AtomicLong arrivals = new AtomicLong();
    private volatile boolean broken;

    public Barrier(int parties) {
        this.parties = parties;
    }

    /** Waits for the other parties, and returns false if the barrier was broken instead. */
    public boolean await() {
        long round = Math.ceilDiv(arrivals.incrementAndGet(), parties) * parties;
        for (long spins = 0; arrivals.get() < round && !broken; spins++) {
            if (spins < SPINS_BEFORE_YIELD) Thread.onSpinWait();
            else yieldCore();
        }
        return !broken;
    }

    @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on it, when there are more threads than cores.
    private static void yieldCore() {
        Thread.yield();
    }

    public void breakOff() {
        broken = true;
    }
}
