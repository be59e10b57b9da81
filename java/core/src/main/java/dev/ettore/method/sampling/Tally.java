package dev.ettore.method.sampling;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.math.BigInteger;
import java.util.Arrays;

/**
 * The samples of one key, as independent replicates whose spread gives the error. Sums are integers, so that the
 * order in which threads, shards or retries deliver them cannot change a digit.
 */
public final class Tally {
    /** The independent streams whose spread gives the error. The number is chosen, and is part of checkpoint format 1. */
    public static final int REPLICATES = 32;

    private static final int FRACTION_BITS = 256;
    /** Stands for a sum that overflowed, which no error target accepts. */
    private static final double OVERFLOW = 1e120;

    /** Samples of each replicate: those that the plan asks for, and those that are in. */
    public long planned;

    public long done;
    /** The term by quadrature, if that was tried, and the tolerance that it was given. */
    public Estimator.Integral integral = new Estimator.Integral(0, Double.POSITIVE_INFINITY);

    public double integralTolerance = Double.POSITIVE_INFINITY;

    /** The replicates' sums, then the sum of all magnitudes, then that of all squares. */
    private final BigInteger[] sums = new BigInteger[REPLICATES + 2];

    Tally() {
        Arrays.fill(sums, BigInteger.ZERO);
    }

    public void add(int replicate, double[] results, int from) {
        add(replicate, results[from]);
        add(REPLICATES, results[from + 1]);
        add(REPLICATES + 1, results[from + 2]);
    }

    private void add(int slot, double value) {
        double bounded = Math.abs(value) < OVERFLOW ? value : OVERFLOW * (1 + slot % 2);
        int shift = 52 - Math.getExponent(bounded);
        sums[slot] = sums[slot].add(
                BigInteger.valueOf((long) Math.scalb(bounded, shift)).shiftLeft(FRACTION_BITS - shift));
    }

    /** Takes in another shard's part of the same plan. */
    void merge(Tally other) {
        for (int slot = 0; slot < sums.length; slot++) sums[slot] = sums[slot].add(other.sums[slot]);
        planned = other.planned;
        done = other.done;
    }

    private double sum(int slot) {
        return Math.scalb(sums[slot].doubleValue(), -FRACTION_BITS);
    }

    public long samples() {
        return done * REPLICATES;
    }

    public double mean() {
        double total = 0;
        for (int replicate = 0; replicate < REPLICATES; replicate++) total += sum(replicate);
        return total / samples();
    }

    /** The standard error of the mean. */
    public double deviation() {
        double mean = mean();
        double squares = 0;
        for (int replicate = 0; replicate < REPLICATES; replicate++) {
            double offset = sum(replicate) / done - mean;
            squares += offset * offset;
        }
        return Math.sqrt(squares / (REPLICATES * (REPLICATES - 1)));
    }

    /** The mean magnitude of a sample: the integral of the integrand's absolute value. */
    public double envelope() {
        return sum(REPLICATES) / samples();
    }

    /** The unbiased variance of one sample. */
    public double variance() {
        return Math.max(0, sum(REPLICATES + 1) - samples() * mean() * mean()) / (samples() - 1);
    }

    void write(DataOutput out) throws IOException {
        out.writeLong(planned);
        out.writeLong(done);
        out.writeDouble(integral.value());
        out.writeDouble(integral.error());
        out.writeDouble(integralTolerance);
        for (BigInteger sum : sums) {
            byte[] bytes = sum.toByteArray();
            out.writeByte(bytes.length);
            out.write(bytes);
        }
    }

    static Tally read(DataInput in) throws IOException {
        Tally tally = new Tally();
        tally.planned = in.readLong();
        tally.done = in.readLong();
        tally.integral = new Estimator.Integral(in.readDouble(), in.readDouble());
        tally.integralTolerance = in.readDouble();
        for (int slot = 0; slot < tally.sums.length; slot++) {
            byte[] bytes = new byte[in.readUnsignedByte()];
            in.readFully(bytes);
            tally.sums[slot] = new BigInteger(bytes);
        }
        return tally;
    }
}
