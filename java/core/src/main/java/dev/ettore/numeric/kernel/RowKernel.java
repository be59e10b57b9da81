package dev.ettore.numeric.kernel;

/** Arithmetic on complex rows, each stored as its {@code n} real parts and then its {@code n} imaginary parts. */
public interface RowKernel {
    /** The number of consecutive rows that {@link #interpolate} combines. */
    int STENCIL = 8;

    /** The length that the {@code out} of {@link #contract} needs: four results, then scratch. */
    int CONTRACTION = 64;

    /** The least {@code n} that holds this many entries. Every {@code n} passed in comes from here. */
    int padded(int entries);

    /** {@code out = Σ_p weights[p] · (row first + p of table)}. */
    void interpolate(double[] table, int first, double[] weights, double[] out, int n);

    /** {@code y += (re + i·im) x}. */
    void addScaled(double re, double im, double[] x, double[] y, int n);

    /** Writes {@code Σ conj(a) b} to {@code out[0], out[1]} and {@code Σ weights conj(a) b} to {@code out[2], out[3]}. */
    void contract(double[] a, double[] b, double[] weights, int n, double[] out);

    /**
     * {@link #contract} in each of {@link Lanes#LANES} lanes. Element m of {@code a} is the run of lanes at
     * {@code m × LANES}; {@code b} is laid out alike, or is one plain row for all lanes. The four results are runs too.
     */
    void contractLanes(double[] a, double[] b, double[] weights, int n, double[] out);

    /** Sets one run of lanes to a value. */
    void fillLanes(double value, double[] out, int to);

    /** {@code out = factor · x}, on one run of lanes. */
    void scaleLanes(double factor, double[] x, int from, double[] out, int to);
}
