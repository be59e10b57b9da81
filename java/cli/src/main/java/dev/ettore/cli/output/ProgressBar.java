package dev.ettore.cli.output;

import dev.ettore.result.Progress;
import java.io.PrintWriter;
import java.util.function.Consumer;

/** One line on a terminal, redrawn in place: the share done, the error so far and the time left. */
public final class ProgressBar implements Consumer<Progress>, AutoCloseable {
    private static final int WIDTH = 24;
    private static final double REDRAW_SECONDS = 0.2;

    private final PrintWriter err;
    private final boolean terminal;
    private double drawnAt = 0.3;
    private boolean visible;

    public ProgressBar(PrintWriter err, boolean terminal) {
        this.err = err;
        this.terminal = terminal;
    }

    @Override
    public void accept(Progress progress) {
        if (!terminal || progress.seconds() < drawnAt + REDRAW_SECONDS) return;
        drawnAt = progress.seconds();
        visible = true;
        int filled = (int) (WIDTH * progress.seconds() / (progress.seconds() + progress.secondsLeft()));
        String error = Double.isFinite(progress.error())
                ? "error " + Columns.number(progress.error(), 2)
                : "error not yet known";
        String left =
                Double.isFinite(progress.secondsLeft()) ? ", about " + duration(progress.secondsLeft()) + " left" : "";
        err.print("\r[" + "#".repeat(filled) + ".".repeat(WIDTH - filled) + "] " + error + left + "\033[K");
        err.flush();
    }

    public static String duration(double seconds) {
        if (seconds < 120) return Columns.number(Math.ceil(seconds), 2) + " s";
        return seconds < 7200 ? Columns.number(seconds / 60, 2) + " min" : Columns.number(seconds / 3600, 2) + " h";
    }

    @Override
    public void close() {
        if (visible) err.print("\r\033[K");
        visible = false;
        err.flush();
    }
}
