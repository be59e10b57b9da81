package dev.ettore.result;

/**
 * How far a run has come.
 *
 * @param error the largest error so far, which is infinite while it is unknown
 * @param secondsLeft a forecast, which is infinite while it is unknown
 */
public record Progress(double error, double seconds, double secondsLeft) {}
