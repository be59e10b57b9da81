package dev.ettore.time;

import java.util.Collections;
import java.util.List;

/**
 * The times that a run asks for, with 0 among them.
 *
 * @param followsEveryPoint whether a schedule of very many points is taken as it is, and not as the smooth curve that they sample
 */
public record Span(double earliest, double latest, boolean followsEveryPoint) {
    public Span(double earliest, double latest) {
        this(earliest, latest, false);
    }

    public Span followingEveryPoint() {
        return new Span(earliest, latest, true);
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
