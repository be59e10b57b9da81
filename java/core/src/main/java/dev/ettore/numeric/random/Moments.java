package dev.ettore.numeric.random;

/** Running sums over the values of one worker. */
public final class Moments {
    public double sum;
    public double absolute;
    public double squares;

    public void add(double value) {
        sum += value;
        absolute += Math.abs(value);
        squares += value * value;
    }

    public void clear() {
        sum = 0;
        absolute = 0;
        squares = 0;
    }
}
