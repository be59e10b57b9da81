package dev.ettore.cli.output;

import dev.ettore.method.Shortfall;
import dev.ettore.result.Monitor;
import dev.ettore.result.Progress;
import java.io.PrintWriter;
import java.util.function.BooleanSupplier;

/** One line on a terminal, redrawn in place: the share done, the error so far and the time left. */
public final class ProgressBar implements Monitor, AutoCloseable {
    private static final int WIDTH = 24;
    private static final double REDRAW_SECONDS = 0.2;

    private final PrintWriter err;
    private final boolean terminal;
    private final double limit;
    private final BooleanSupplier cancelled;
    private double drawnAt = 0.3;
    private boolean visible;

    /** For a run that stops after {@code limit} seconds. */
    public ProgressBar(PrintWriter err, boolean terminal, double limit, BooleanSupplier cancelled) {
        this.cancelled = cancelled;
        this.limit = limit;
        this.err = err;
        this.terminal = terminal;
    }

    @Override
    public void progress(Progress progress) {
        if (!terminal || progress.seconds() < drawnAt + REDRAW_SECONDS) return;
        drawnAt = progress.seconds();
        visible = true;
        double allowed = Math.max(0, limit - progress.seconds());
        int filled =
                (int) (WIDTH * progress.seconds() / (progress.seconds() + Math.min(progress.secondsLeft(), allowed)));
        String error = Double.isFinite(progress.error())
                ? "error " + Columns.number(progress.error(), 2)
                : "error not yet known";
        String left = progress.secondsLeft() <= allowed
                ? ", about " + Shortfall.duration(progress.secondsLeft()) + " left"
                : ", " + Shortfall.duration(allowed) + " to the time limit";
        err.print("\r[" + "#".repeat(filled) + ".".repeat(WIDTH - filled) + "] " + error + left + "\033[K");
        err.flush();
    }

    /** Leaves a line above the bar. */
    @Override
    public void shortfall(String advice) {
        if (!terminal) return;
        close();
        err.println("ettore: the target will be missed: " + advice);
    }

    @Override
    public boolean cancelled() {
        return cancelled.getAsBoolean();
    }

    @Override
    public void close() {
        if (visible) err.print("\r\033[K");
        visible = false;
        err.flush();
    }
}
