package dev.ettore.method.kinetic.grid;

import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.pool.Pool;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;

/** The threads that share one step, and their scratch space. */
public final class Workers {
    /** Chosen: the clock is slow beside a small task, so one loop looks at it only so often. */
    private static final int DEADLINE_CHECKS = 16;

    /** The caller's, for what outlasts a task. */
    public final Scratch scratch = new Scratch();

    /** The same for a row's many arrays of one length. */
    public final Scratch perTime = new Scratch();

    private final Pool pool;
    private final Scratch[] own;
    private final Deadline deadline;

    public Workers(int threads, Deadline deadline) {
        pool = new Pool(threads);
        own = Stream.generate(Scratch::new).limit(threads).toArray(Scratch[]::new);
        this.deadline = deadline;
    }

    public void forEach(int count, ObjIntConsumer<Scratch> task) {
        int between = Math.ceilDiv(count, DEADLINE_CHECKS);
        pool.forEach(count, (worker, index) -> {
            if (index % between == 0) deadline.check();
            own[worker].release(0);
            task.accept(own[worker], index);
        });
    }
}
