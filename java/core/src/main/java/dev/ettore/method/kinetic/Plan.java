package dev.ettore.method.kinetic;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The runs of one pass: every closure at three step sizes, and two probes. A probe repeats the coarsest run of a cheap closure on a
 * wider torus, or with a longer memory, and so shows the error of each.
 *
 * @param gridProbe the same as its base where there is nothing to probe, and {@code memoryProbe} then the same as it
 */
record Plan(
        Resolution resolution,
        List<Double> edges,
        double stride,
        Map<Closure, List<Run>> levels,
        Run base,
        Run gridProbe,
        Run memoryProbe) {
    /** The iterations of a step, and the operations that stand for one entry's transforms and products. */
    private static final double ITERATIONS = 2.5;

    private static final double ENTRY_WORK = 600;

    /** A product of matrices costs as if each had this many more rows. */
    private static final double SMALL_MATRIX_LOSS = 3;

    /** The rows that a step holds beside its memory, and the bytes of the tables for each entry. */
    private static final double SCRATCH_ROWS = 7;

    private static final double TABLE_BYTES = 150;

    record Run(Medium medium, Closure closure, int steps, double memory) {}

    /** Nothing if a torus would be past the limit. */
    static Optional<Plan> of(
            Layout layout, Resolution resolution, double end, boolean hasTwoTimes, Collection<Closure> closures) {
        double memory = resolution.memory();
        double longer = layout.standsIn && 2 * memory < Math.abs(end) ? 2 * memory : Double.POSITIVE_INFINITY;
        Medium medium = layout.medium(resolution).orElse(null);
        Medium wider = medium == null ? null : layout.wider(medium).orElse(null);
        Medium widest = layout.medium(resolution.remembering(longer)).orElse(null);
        if (medium == null || wider == null || widest == null) return Optional.empty();
        List<Double> edges = new ArrayList<>(List.of(0.0));
        medium.model.timeline.kinks().stream()
                .filter(kink -> kink / end > 0 && kink / end < 1)
                .sorted(Comparator.comparingDouble(Math::abs))
                .forEach(edges::add);
        edges.add(end);
        Map<Closure, List<Run>> levels = new EnumMap<>(Closure.class);
        for (Closure closure : closures)
            levels.put(
                    closure,
                    Extrapolation.STEPS.stream()
                            .map(steps -> new Run(medium, closure, steps, memory))
                            .toList());
        // Away from equal times, an undamped G feels neither the torus nor the memory.
        Closure cheap = hasTwoTimes || !closures.contains(Closure.UNDAMPED_2) ? Closure.DAMPED_2 : Closure.UNDAMPED_2;
        int steps = Extrapolation.STEPS.getFirst();
        return Optional.of(new Plan(
                resolution,
                edges,
                resolution.phase() / layout.scales.frequency(hasTwoTimes),
                levels,
                new Run(medium, cheap, steps, memory),
                new Run(wider, cheap, steps, memory),
                new Run(widest.crystal.cells > wider.crystal.cells ? widest : wider, cheap, steps, longer)));
    }

    /** Each once, the dearest first. */
    List<Run> runs() {
        return Stream.concat(levels.values().stream().flatMap(List::stream), Stream.of(base, gridProbe, memoryProbe))
                .distinct()
                .sorted(Comparator.comparingDouble(run -> -work(run, strides())))
                .toList();
    }

    double strides() {
        return Math.max(
                1,
                IntStream.range(1, edges.size())
                        .mapToDouble(i -> Math.ceil(Math.abs(edges.get(i) - edges.get(i - 1)) / stride))
                        .sum());
    }

    /** The most times in one row. */
    private double window(Run run) {
        return 1
                + (run.steps * strides() + edges.size())
                        * (run.memory >= Math.abs(edges.getLast()) ? 1 : run.memory / Math.abs(edges.getLast()));
    }

    /** The operations of all runs over the first so many strides. */
    double work(double strides) {
        return runs().stream().mapToDouble(run -> work(run, strides)).sum();
    }

    private double work(Run run, double strides) {
        double nodes = run.steps * strides;
        double full = Math.min(nodes, window(run));
        double lags = full * (nodes - full / 2);
        double squares = full * full * (nodes - 2 * full / 3);
        ToDoubleFunction<Basis> product =
                basis -> 8.0 * basis.blocks * basis.size * basis.size * (basis.size + SMALL_MATRIX_LOSS);
        return ITERATIONS
                * (2
                                * squares
                                * Memory.remembered(run.medium, run.closure).stream()
                                        .mapToDouble(product)
                                        .sum()
                        + lags
                                * bases(run)
                                        .mapToDouble(basis ->
                                                6 * product.applyAsDouble(basis) + ENTRY_WORK * entries(run, basis))
                                        .sum());
    }

    private static Stream<Basis> bases(Run run) {
        return Stream.concat(
                run.medium.species.bases.stream(),
                run.medium.laddersOf(run.closure).stream().map(ladder -> ladder.basis));
    }

    private static double entries(Run run, Basis basis) {
        return (double) basis.size * basis.size * run.medium.crystal.cells;
    }

    /** The memory of the pass, with so many runs at work at once, and so many numbers kept at each node. */
    double bytes(int crews, double recorded) {
        ToDoubleFunction<Basis> slotPair = basis -> 32.0 * basis.blocks * basis.size * basis.size;
        double kept = 0;
        double scratch = 0;
        for (Run run : runs()) {
            double window = window(run);
            double rows = run.memory >= Math.abs(edges.getLast())
                    ? window / 2
                    : window * (1 - window / 2 / (run.steps * strides() + 1));
            double green =
                    run.medium.species.bases.stream().mapToDouble(slotPair).sum();
            kept += window
                            * (rows
                                            * Memory.remembered(run.medium, run.closure).stream()
                                                    .mapToDouble(slotPair)
                                                    .sum()
                                    + 3 * green)
                    + 8 * recorded * run.steps * strides();
            scratch = Math.max(
                    scratch,
                    window
                            * (SCRATCH_ROWS * bases(run).mapToDouble(slotPair).sum()
                                    + 32
                                            * run.medium.species.bases.stream()
                                                    .mapToDouble(basis -> entries(run, basis))
                                                    .sum()));
        }
        return kept
                + crews * scratch
                + TABLE_BYTES
                        * Stream.of(base, gridProbe, memoryProbe)
                                .map(run -> new Run(run.medium, Closure.DAMPED_3, 0, 0))
                                .distinct()
                                .mapToDouble(run -> bases(run)
                                        .mapToDouble(basis -> entries(run, basis))
                                        .sum())
                                .sum();
    }
}
