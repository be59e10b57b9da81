package dev.ettore.numeric.random;

/** SplitMix64 (Steele, Lea and Flood, 2014). Unlike the JDK's generators it can be reseeded without allocating. */
public final class RandomStream {
    private static final long GOLDEN = 0x9E3779B97F4A7C15L;

    private long state;

    public RandomStream(long seed) {
        state = seed;
    }

    /** A seed for the stream that {@code label} names within {@code seed}. */
    public static long derive(long seed, long label) {
        return mix(mix(seed + GOLDEN) ^ mix(label - GOLDEN));
    }

    private static long mix(long value) {
        long z = (value ^ (value >>> 30)) * 0xBF58476D1CE4E5B9L;
        z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
        return z ^ (z >>> 31);
    }

    /** The number in [0, 1) that these bits stand for. */
    public static double unit(long bits) {
        return (bits >>> 11) * 0x1p-53;
    }

    public void reseed(long seed) {
        state = seed;
    }

    public double uniform() {
        state += GOLDEN;
        return unit(mix(state));
    }
}
