package dev.ettore.lattice.motion;

import static dev.ettore.numeric.kernel.BlockKernel.STRIDE;
import static dev.ettore.numeric.kernel.BlockKernel.VECTORS;

import dev.ettore.lattice.drive.TaylorFlow;
import dev.ettore.lattice.drive.Timeline;
import dev.ettore.lattice.hamiltonian.DrivenMatrix;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.kernel.BlockKernel;
import dev.ettore.numeric.pool.Deadline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The motion under a matrix that changes in time, by Taylor steps on which it is a polynomial. */
public final class DrivenDynamics implements FreeDynamics {
    /** Chosen, as for {@link Hermitian#evolve}: such a step loses about one digit. {@code DrivenTest} checks both. */
    private static final double STEP_RADIANS = 3;

    private static final double TOLERANCE = 1e-13;

    final Timeline timeline;

    /** Every place where some part has an entry, with the constant's value there. */
    private final Hermitian pattern;
    /** The places of the driven parts alone, and where each is in the whole pattern. */
    private final Hermitian drivenPattern;

    private final int[] drivenSlots;
    private final double[] constantRe;
    private final double[] constantIm;
    private final List<Part> parts = new ArrayList<>();

    /** By piece, about the largest radius. */
    private final double[] radii;

    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Part(int signal, int[] slots, double[] re, double[] im) {}

    public DrivenDynamics(DrivenMatrix h) {
        timeline = h.timeline();
        int n = h.size();
        long[] places = places(Stream.concat(Stream.of(h.constant()), h.parts().stream()), n);
        long[] driven = places(h.parts().stream(), n);
        pattern = ones(places, n);
        drivenPattern = ones(driven, n);
        drivenSlots = new int[driven.length];
        Arrays.setAll(drivenSlots, e -> Arrays.binarySearch(places, driven[e]));
        constantRe = new double[places.length];
        constantIm = new double[places.length];
        add(part(-1, h.constant(), places), 1, constantRe, constantIm);
        for (int m = 0; m < h.parts().size(); m++)
            if (h.parts().get(m).entries() > 0) parts.add(part(m, h.parts().get(m), places));
        radii = IntStream.range(0, timeline.pieces()).mapToDouble(this::radius).toArray();
    }

    private static long[] places(Stream<Hermitian> matrices, int n) {
        LongStream.Builder found = LongStream.builder();
        matrices.forEach(matrix -> matrix.forEach((i, j, _, _) -> found.add((long) i * n + j)));
        return found.build().sorted().distinct().toArray();
    }

    private static Hermitian ones(long[] places, int n) {
        Hermitian.Builder ones = new Hermitian.Builder(n);
        for (long place : places) ones.add((int) (place / n), (int) (place % n), 1, 0);
        return ones.build();
    }

    private double[] onDrivenPlaces(double[] values) {
        double[] kept = new double[drivenSlots.length];
        for (int e = 0; e < kept.length; e++) kept[e] = values[drivenSlots[e]];
        return kept;
    }

    private static Part part(int signal, Hermitian matrix, long[] places) {
        int entries = matrix.entries();
        Part part = new Part(signal, new int[entries], new double[entries], new double[entries]);
        int[] next = {0};
        matrix.forEach((i, j, re, im) -> {
            part.slots[next[0]] = Arrays.binarySearch(places, (long) i * matrix.size() + j);
            part.re[next[0]] = re;
            part.im[next[0]++] = im;
        });
        return part;
    }

    private static void add(Part part, double factor, double[] re, double[] im) {
        for (int e = 0; e < part.slots.length; e++) {
            re[part.slots[e]] += factor * part.re[e];
            im[part.slots[e]] += factor * part.im[e];
        }
    }

    private double radius(int piece) {
        double[] re = Arrays.stream(constantRe).map(Math::abs).toArray();
        double[] im = Arrays.stream(constantIm).map(Math::abs).toArray();
        for (Part part : parts) {
            double peak = timeline.peak(piece, part.signal);
            for (int e = 0; e < part.slots.length; e++) {
                re[part.slots[e]] += peak * Math.abs(part.re[e]);
                im[part.slots[e]] += peak * Math.abs(part.im[e]);
            }
        }
        return pattern.withValues(re, im).radius();
    }

    @Override
    public int size() {
        return pattern.size();
    }

    @Override
    public double frequency() {
        return Arrays.stream(radii).max().orElseThrow();
    }

    @Override
    public int entries() {
        return pattern.entries();
    }

    @Override
    public Optional<Hermitian> constant() {
        return Optional.empty();
    }

    List<Timeline.Step> steps(double from, double to, double radians) {
        return timeline.steps(from, to, piece -> radii[piece], radians);
    }

    /** The coefficients of the powers of u in {@code unit · h(origin + unit · u)}. */
    Hermitian[] powers(int piece, double origin, double unit) {
        List<double[]> signals = parts.stream()
                .map(part -> timeline.powers(piece, part.signal, origin, unit))
                .toList();
        Hermitian[] powers = new Hermitian
                [signals.stream().mapToInt(signal -> signal.length).max().orElse(1)];
        for (int j = 0; j < powers.length; j++) {
            double[] re = new double[entries()];
            double[] im = new double[entries()];
            for (int e = 0; e < re.length && j == 0; e++) {
                re[e] = unit * constantRe[e];
                im[e] = unit * constantIm[e];
            }
            for (int m = 0; m < parts.size(); m++)
                if (j < signals.get(m).length) add(parts.get(m), unit * signals.get(m)[j], re, im);
            powers[j] = j == 0
                    ? pattern.withValues(re, im)
                    : drivenPattern.withValues(onDrivenPlaces(re), onDrivenPlaces(im));
        }
        return powers;
    }

    Hermitian[] powers(Timeline.Step step) {
        return powers(step.piece(), step.from(), step.duration());
    }

    static double[] radii(Hermitian[] powers) {
        return Arrays.stream(powers).mapToDouble(Hermitian::radius).toArray();
    }

    /** {@code out = −i · factor · h x}. */
    interface Product {
        void write(Hermitian h, double factor, double[] x, double[] out);
    }

    static TaylorFlow.Generator generator(Hermitian[] powers, Product product, double[] scratch) {
        return new TaylorFlow.Generator() {
            @Override
            public double[] norms() {
                return radii(powers);
            }

            @Override
            public void addMinusI(int power, double factor, double[] x, double[] out) {
                product.write(powers[power], factor, x, scratch);
                for (int i = 0; i < out.length; i++) out[i] += scratch[i];
            }
        };
    }

    static Product onBlocks(BlockKernel kernel) {
        return (h, factor, x, out) -> h.apply(0, -factor, x, out, kernel);
    }

    @Override
    public void evolve(double[] wave, double from, double duration, Deadline deadline) {
        evolve(wave, Hermitian::applyMinusI, from, from + duration, new TaylorFlow(wave.length), deadline);
    }

    void evolve(double[] vectors, Product product, double from, double to, TaylorFlow flow, Deadline deadline) {
        double[] scratch = new double[vectors.length];
        for (Timeline.Step step : steps(from, to, STEP_RADIANS)) {
            deadline.check();
            flow.step(generator(powers(step), product, scratch), TOLERANCE, vectors, (_, _) -> {});
        }
    }

    /** No time can start from another, but a block takes several back together, each joining at its own. */
    @Override
    public IntFunction<double[]> pulledBack(double[] wave, List<Double> times, Deadline deadline) {
        Map<Integer, double[]> ready = new HashMap<>();
        return index -> {
            if (!ready.containsKey(index)) {
                ready.clear();
                List<Integer> batch = IntStream.range(index, Math.min(index + VECTORS, times.size()))
                        .filter(other -> (times.get(other) < 0) == (times.get(index) < 0))
                        .boxed()
                        .sorted(Comparator.comparingDouble(other -> -Math.abs(times.get(other))))
                        .toList();
                double[] block =
                        pulledBackTogether(wave, batch.stream().map(times::get).toList(), deadline);
                for (int v = 0; v < batch.size(); v++) ready.put(batch.get(v), Blocks.vector(block, v));
            }
            return Objects.requireNonNull(ready.get(index));
        };
    }

    private double[] pulledBackTogether(double[] wave, List<Double> falling, Deadline deadline) {
        double[] block = new double[size() * STRIDE];
        TaylorFlow flow = new TaylorFlow(block.length);
        Product product = onBlocks(Backend.tuned().blocks());
        for (int v = 0; v < falling.size(); v++) {
            Blocks.setVector(block, v, wave);
            evolve(block, product, falling.get(v), v + 1 < falling.size() ? falling.get(v + 1) : 0, flow, deadline);
        }
        return block;
    }
}
