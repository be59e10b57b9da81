package dev.ettore.method;

import dev.ettore.method.sampling.Ledger;
import dev.ettore.method.sampling.Shard;
import dev.ettore.method.sampling.Workforce;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Settings;
import dev.ettore.result.Monitor;
import dev.ettore.result.Progress;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Where and how long a run goes on, as opposed to what it computes.
 *
 * @param listener is called on the running thread, whenever the ledger may be saved
 * @param advice is told if the run is forecast to miss its target
 * @param remote draws the samples in place of this machine's pool
 */
public record Execution(
        Ledger ledger,
        Shard shard,
        Deadline deadline,
        Consumer<Progress> listener,
        Consumer<Shortfall> advice,
        @Nullable Workforce remote) {
    /** A whole run on this machine that reports nothing. */
    public static Execution silent(Ledger ledger, Deadline deadline) {
        return new Execution(ledger, Shard.WHOLE, deadline, _ -> {}, _ -> {}, null);
    }
    /** A fresh run on this machine, timed from now. */
    public static Execution local(Settings settings, Monitor monitor) {
        return watched(new Ledger(), Shard.WHOLE, new Deadline(settings.maxSeconds(), monitor::cancelled), monitor);
    }

    /** A run on this machine that reports to a monitor. */
    public static Execution watched(Ledger ledger, Shard shard, Deadline deadline, Monitor monitor) {
        return new Execution(
                ledger, shard, deadline, monitor::progress, shortfall -> monitor.shortfall(shortfall.advice()), null);
    }

    /** The same run with its samples drawn elsewhere. */
    public Execution on(Workforce workforce) {
        return new Execution(ledger, shard, deadline, listener, advice, workforce);
    }

    public Execution reportingTo(Consumer<Progress> progress, Consumer<Shortfall> shortfalls) {
        return new Execution(ledger, shard, deadline, progress, shortfalls, remote);
    }
}
