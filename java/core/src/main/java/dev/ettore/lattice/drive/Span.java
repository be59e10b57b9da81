package dev.ettore.lattice.drive;

import java.util.Collections;
import java.util.List;

/**
 * The times that a run asks for, with 0 among them.
 *
 * @param mostDrift how far the smooth curve that stands for a dense schedule may {@link SmoothFit#drift}, beside its peak times the longest time. At 0, every point is followed
 */
public record Span(double earliest, double latest, double mostDrift) {
    /** Chosen, to let points be rounded to about four digits. */
    private static final double USUAL_DRIFT = 3e-7;

    /** Chosen: below this, a curve saves no pieces. */
    private static final double LEAST_DRIFT = 1e-13;

    public Span(double earliest, double latest) {
        this(earliest, latest, USUAL_DRIFT);
    }

    public Span followingEveryPoint() {
        return new Span(earliest, latest, 0);
    }

    public Span closerToEveryPoint() {
        return mostDrift > LEAST_DRIFT ? new Span(earliest, latest, mostDrift / 10) : followingEveryPoint();
    }

    public static Span of(List<Double> times) {
        return new Span(Math.min(0, Collections.min(times)), Math.max(0, Collections.max(times)));
    }

    public double reach() {
        return Math.max(-earliest, latest);
    }

    /** The end that is further from 0. */
    public double furthest() {
        return latest >= -earliest ? latest : earliest;
    }

    public Span symmetric() {
        return new Span(-reach(), reach());
    }
}
