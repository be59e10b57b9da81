package dev.ettore.numeric.random;

/** Draws from a discrete distribution by its running sums. */
public final class Cumulative {
    private Cumulative() {}

    /** The running sums of the weights' magnitudes. */
    public static double[] of(double[] weights) {
        double[] sums = new double[weights.length];
        double sum = 0;
        for (int i = 0; i < sums.length; i++) {
            sum += Math.abs(weights[i]);
            sums[i] = sum;
        }
        return sums;
    }

    public static double total(double[] sums) {
        return sums.length == 0 ? 0 : sums[sums.length - 1];
    }

    /** The first index whose running sum exceeds the fraction {@code u} of the total. */
    public static int pick(double[] sums, double u) {
        return search(sums, -1, sums.length, u * sums[sums.length - 1]);
    }

    /** The last of so many intervals that starts at or before a value, or else the first. */
    public static int interval(double[] starts, int count, double value) {
        return search(starts, 0, count, value);
    }

    private static int search(double[] starts, int offset, int count, double value) {
        int first = 0;
        for (int left = count; left > 1; left -= left >> 1) {
            // The sign bit as a mask: a branch here would be mispredicted half of the time.
            int below = (int) (Double.doubleToRawLongBits(value - starts[first + (left >> 1) + offset]) >> 63);
            first += (left >> 1) & ~below;
        }
        return first;
    }

    /** Where {@code u} fell within the entry that it picked: again uniform in [0, 1). */
    public static double remainder(double[] sums, double u, int picked) {
        double low = picked == 0 ? 0 : sums[picked - 1];
        return Math.min((u * sums[sums.length - 1] - low) / (sums[picked] - low), 1 - 0x1p-50);
    }
}
