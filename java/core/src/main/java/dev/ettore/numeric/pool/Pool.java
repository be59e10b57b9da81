package dev.ettore.numeric.pool;

import java.lang.reflect.UndeclaredThrowableException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs numbered tasks on a fixed number of workers. The caller is worker 0, and the others end with each call, so no
 * thread outlives it. A worker claims a task with one atomic increment; nothing else is shared.
 */
public final class Pool {
    private final int workers;

    /** One task, told which worker's buffers to use. */
    public interface Task {
        void run(int worker, int index);
    }

    public Pool(int workers) {
        this.workers = workers;
    }

    public int workers() {
        return workers;
    }

    /** Runs tasks 0 to {@code count - 1}. A failure stops the other workers at their next task, and is thrown here. */
    public void forEach(int count, Task task) {
        AtomicInteger next = new AtomicInteger();
        together(
                Math.min(workers, count),
                worker -> {
                    for (int index = next.getAndIncrement(); index < count; index = next.getAndIncrement())
                        task.run(worker, index);
                },
                () -> next.set(count));
    }

    /** Runs {@code body} on this many threads at once; {@code abandon} must make the others return after a failure. */
    public static void together(int threads, IntConsumer body, Runnable abandon) {
        AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
        Consumer<Runnable> guarded = action -> {
            try {
                action.run();
            } catch (Throwable e) {
                failure.compareAndSet(null, e);
                abandon.run();
            }
        };
        List<Thread> helpers = new ArrayList<>();
        guarded.accept(() -> {
            for (int i = 1; i < threads; i++) {
                int worker = i;
                helpers.add(Thread.ofPlatform()
                        .daemon()
                        .name("ettore-worker-" + i)
                        .start(() -> guarded.accept(() -> body.accept(worker))));
            }
            body.accept(0);
        });
        helpers.forEach(Pool::join);
        rethrow(failure.get());
    }

    static void rethrow(@Nullable Throwable failure) {
        switch (failure) {
            case null -> {}
            case RuntimeException e -> throw e;
            case Error e -> throw e;
            case Throwable e -> throw new UndeclaredThrowableException(e);
        }
    }

    private static void join(Thread helper) {
        boolean interrupted = false;
        while (helper.isAlive()) {
            try {
                helper.join();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) Thread.currentThread().interrupt();
    }
}
