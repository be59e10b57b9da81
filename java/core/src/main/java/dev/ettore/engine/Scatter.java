package dev.ettore.engine;

/** The spread and the tail of a stream of numbers, by the running central moments of Pébay (2008). */
final class Scatter {
    private double count;
    private double mean;
    private double second;
    private double third;
    private double fourth;
    private double least = Double.POSITIVE_INFINITY;
    private double most = Double.NEGATIVE_INFINITY;

    void add(double value) {
        count++;
        double shift = (value - mean) / count;
        double gain = (value - mean) * shift * (count - 1);
        fourth +=
                gain * shift * shift * (count * count - 3 * count + 3) + 6 * shift * shift * second - 4 * shift * third;
        third += gain * shift * (count - 2) - 3 * shift * second;
        second += gain;
        mean += shift;
        least = Math.min(least, value);
        most = Math.max(most, value);
    }

    /** The standard deviation of one number. */
    double deviation() {
        return Math.sqrt(second / (count - 1));
    }

    /** The largest distance from the mean. */
    double widest() {
        return Math.max(most - mean, mean - least);
    }

    /** How many of the numbers carry the variance: a third of them for a normal law, and about 1 under a heavy tail. */
    double carriers() {
        return fourth > 0 ? second * second / fourth : count;
    }
}
