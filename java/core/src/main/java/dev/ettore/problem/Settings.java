package dev.ettore.problem;

import dev.ettore.problem.keys.Keys;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What to compute, and how well. Each {@code with} method returns a changed copy. */
public final class Settings {
    /** The highest order of the series. */
    public static final int MAX_ORDER = 12;

    private final Values values;

    /** Changed only before the copy that holds it is built. */
    private static final class Values implements Cloneable {
        List<Double> times = List.of();
        double error = 1e-3;
        long seed = 1;
        Method method = Method.SUMMED;
        Expansion expansion = Expansion.AUTO;
        OptionalInt order = OptionalInt.empty();
        OptionalLong samples = OptionalLong.empty();
        double maxSeconds = 600;
        int threads = Runtime.getRuntime().availableProcessors();
        int realizations = 1;
        List<Double> couplings = List.of();
        boolean resummed;
        boolean certified;
        double delta = 0.05;
        long maxMebibytes = 4096;

        Values copy() {
            try {
                return (Values) clone();
            } catch (CloneNotSupportedException e) {
                throw new AssertionError(e);
            }
        }
    }

    private Settings(Values values) {
        this.values = values;
    }

    private Settings with(Consumer<Values> change) {
        Values copy = values.copy();
        change.accept(copy);
        return new Settings(copy);
    }

    /** The default settings at these times, which may be zero or negative. */
    public static Settings at(double... times) {
        return new Settings(new Values()).withTimes(Arrays.stream(times).boxed().toList());
    }

    /** Sets the times. */
    public Settings withTimes(List<Double> times) {
        if (times.isEmpty()) throw new ProblemException(Keys.TIMES, "needs at least one time");
        return with(v -> v.times = Require.allFinite(Keys.TIMES, times).stream()
                .map(time -> time + 0.0)
                .toList());
    }

    /** Sets the target for each result's error, by default 1e-3. */
    public Settings withError(double error) {
        return with(v -> v.error = Require.positive(Keys.ERROR, error));
    }

    /** Sets the seed, by default 1. A seed gives the same digits on any number of threads. */
    public Settings withSeed(long seed) {
        return with(v -> v.seed = seed);
    }

    /** Sets the method, by default {@link Method#SUMMED}. */
    public Settings withMethod(Method method) {
        return with(v -> v.method = method);
    }

    /** Sets the expansion, by default {@link Expansion#AUTO}. */
    public Settings withExpansion(Expansion expansion) {
        return with(v -> v.expansion = expansion);
    }

    /** Fixes the highest order, which the engine otherwise picks. */
    public Settings withOrder(int order) {
        Require.within(Keys.ORDER, order, 0, MAX_ORDER);
        return with(v -> v.order = OptionalInt.of(order));
    }

    /** Fixes the samples of each order, rounded up to a multiple of 512, which the engine otherwise picks. */
    public Settings withSamples(long samples) {
        Require.within(Keys.SAMPLES, samples, 1, 1_000_000_000_000_000L);
        return with(v -> v.samples = OptionalLong.of(samples));
    }

    /** Sets the time after which a run returns what it has, by default 600 s. */
    public Settings withMaxSeconds(double seconds) {
        return with(v -> v.maxSeconds = Require.positive(Keys.MAX_SECONDS, seconds));
    }

    /** Sets the number of workers, by default one for each core. */
    public Settings withThreads(int threads) {
        Require.within(Keys.THREADS, threads, 1, 4096);
        return with(v -> v.threads = threads);
    }

    /** Averages over this many realizations of the model's disorder, with their spread in the error. */
    public Settings withRealizations(int realizations) {
        Require.within(Keys.REALIZATIONS, realizations, 1, 1_000_000);
        return with(v -> v.realizations = realizations);
    }

    /** Gives results at each of these values of λ, in place of the model's, from one set of samples. */
    public Settings withCouplings(List<Double> couplings) {
        return with(v -> v.couplings = Require.allFinite(Keys.COUPLINGS, couplings));
    }

    /** Adds a Padé resummation to each result for which it is stable. */
    public Settings withResummation(boolean resummed) {
        return with(v -> v.resummed = resummed);
    }

    /** Makes each error a proved half-width that fails with probability at most {@link #delta()}, or refuses the run. */
    public Settings withCertified(boolean certified) {
        return with(v -> v.certified = certified);
    }

    /** Sets the failure probability of certificates, by default 0.05. */
    public Settings withDelta(double delta) {
        if (!(delta > 0 && delta < 1)) throw new ProblemException(Keys.DELTA, "must be between 0 and 1, not " + delta);
        return with(v -> v.delta = delta);
    }

    /** Sets the memory that a run may plan with, by default 4096 MiB. One that then needs more than half of the heap is refused. */
    public Settings withMaxMebibytes(long mebibytes) {
        Require.within(Keys.MAX_MEBIBYTES, mebibytes, 1, 1L << 30);
        return with(v -> v.maxMebibytes = mebibytes);
    }

    /** See {@link #withTimes}. */
    public List<Double> times() {
        return values.times;
    }

    /** See {@link #withError}. */
    public double error() {
        return values.error;
    }

    /** See {@link #withSeed}. */
    public long seed() {
        return values.seed;
    }

    /** See {@link #withMethod}. */
    public Method method() {
        return values.method;
    }

    /** See {@link #withExpansion}. */
    public Expansion expansion() {
        return values.expansion;
    }

    /** See {@link #withOrder}. */
    public OptionalInt order() {
        return values.order;
    }

    /** See {@link #withSamples}. */
    public OptionalLong samples() {
        return values.samples;
    }

    /** See {@link #withMaxSeconds}. */
    public double maxSeconds() {
        return values.maxSeconds;
    }

    /** See {@link #withThreads}. */
    public int threads() {
        return values.threads;
    }

    /** See {@link #withRealizations}. */
    public int realizations() {
        return values.realizations;
    }

    /** See {@link #withCouplings}. */
    public List<Double> couplings() {
        return values.couplings;
    }

    /** See {@link #withResummation}. */
    public boolean resummed() {
        return values.resummed;
    }

    /** See {@link #withCertified}. */
    public boolean certified() {
        return values.certified;
    }

    /** See {@link #withDelta}. */
    public double delta() {
        return values.delta;
    }

    /** See {@link #withMaxMebibytes}. */
    public long maxMebibytes() {
        return values.maxMebibytes;
    }

    private Map<String, Object> contents() {
        Map<String, Object> contents = new LinkedHashMap<>();
        contents.put("times", times());
        contents.put("error", error());
        contents.put("seed", seed());
        contents.put("method", method());
        contents.put("expansion", expansion());
        contents.put("order", order());
        contents.put("samples", samples());
        contents.put("maxSeconds", maxSeconds());
        contents.put("threads", threads());
        contents.put("realizations", realizations());
        contents.put("couplings", couplings());
        contents.put("resummed", resummed());
        contents.put("certified", certified());
        contents.put("delta", delta());
        contents.put("maxMebibytes", maxMebibytes());
        return contents;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Settings that && contents().equals(that.contents());
    }

    @Override
    public int hashCode() {
        return contents().hashCode();
    }

    @Override
    public String toString() {
        return "Settings" + contents();
    }
}
