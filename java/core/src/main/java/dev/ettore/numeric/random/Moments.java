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

    /** Adds the values of another, each times a positive weight. */
    public void add(Moments other, double weight) {
        sum += weight * other.sum;
        absolute += weight * other.absolute;
        squares += weight * weight * other.squares;
    }

    /** Adds each value times its weight. */
    public void addProducts(double[] values, double[] weights) {
        double total = 0;
        double magnitudes = 0;
        double squared = 0;
        for (int i = 0; i < values.length; i++) {
            double value = values[i] * weights[i];
            total += value;
            magnitudes += Math.abs(value);
            squared += value * value;
        }
        sum += total;
        absolute += magnitudes;
        squares += squared;
    }

    public void clear() {
        sum = 0;
        absolute = 0;
        squares = 0;
    }
}
