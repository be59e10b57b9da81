package dev.ettore.method;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps what a solver built last, for the next run that needs the same. Safe to share between threads. */
public final class LatestTables {
    private record Entry(Object key, Object tables) {}

    private volatile @Nullable Entry latest;

    /** {@code key} must hold everything that the tables depend on. */
    public <T> T get(Object key, Class<T> type, Supplier<T> build) {
        Entry known = latest;
        if (known != null && known.key.equals(key)) return type.cast(known.tables);
        // The old tables may be large, so they are let go before the new ones are built.
        known = null;
        latest = null;
        T built = build.get();
        latest = new Entry(key, built);
        return built;
    }
}
