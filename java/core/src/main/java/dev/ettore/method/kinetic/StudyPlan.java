package dev.ettore.method.kinetic;

import dev.ettore.method.kinetic.equations.Closure;
import dev.ettore.method.kinetic.grid.Basis;
import dev.ettore.method.kinetic.system.KineticSystem;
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
 * The runs of one {@link ConvergenceStudy}: every closure at three step sizes, and two probes. A probe repeats the coarsest run of a cheap closure on a
 * wider torus, or with a longer memory, and so shows the error of each. The constants of its estimates of cost are chosen. They also
 * order the runs in a checkpoint, so they belong to its format.
 *
 * @param torusProbe the same as its base where there is nothing to probe, and {@code memoryProbe} then the same as it
 */
record StudyPlan(
        Resolution resolution,
        List<Double> edges,
        double interval,
        Map<Closure, List<Run>> levels,
        Run base,
        Run torusProbe,
        Run memoryProbe) {
    /** The iterations of a step, and the operations that stand for one entry's transforms and products. */
    private static final double ITERATIONS = 2.5;

    private static final double ENTRY_WORK = 600;

    /** A product of matrices costs as if each had this many more rows. */
    private static final double SMALL_MATRIX_LOSS = 3;

    /** The rows that a step holds beside its memory, and the bytes of the tables for each entry. */
    private static final double SCRATCH_ROWS = 7;

    private static final double TABLE_BYTES = 150;

    /** The numbers that a node keeps for a function of two times, and the products of matrices at each lag of a row. */
    private static final double TWO_TIME_NUMBERS = 16;

    private static final double ROW_PRODUCTS = 6;

    record Run(KineticSystem system, Closure closure, int steps, double memory) {
        /** Sums over the functions whose earlier rows are kept. */
        double overHistory(ToDoubleFunction<Basis> cost) {
            return sum(closure.stepper(system).history().bases, cost)
                    + sum(closure.selfEnergy(system).history().bases, cost);
        }

        /** Sums over the functions that a step forms. */
        double overRows(ToDoubleFunction<Basis> cost) {
            return sum(system.species.bases, cost)
                    + sum(closure.selfEnergy(system).bases(), cost);
        }

        double entries(Basis basis) {
            return (double) basis.size * basis.size * system.crystal.cells;
        }
    }

    private static double sum(List<Basis> bases, ToDoubleFunction<Basis> cost) {
        return bases.stream().mapToDouble(cost).sum();
    }

    /** Nothing if a torus would be past the limit. */
    static Optional<StudyPlan> of(
            Layout layout, Resolution resolution, double end, boolean hasTwoTimes, Collection<Closure> closures) {
        double memory = resolution.memory();
        double longer = layout.standsIn && 2 * memory < Math.abs(end) ? 2 * memory : Double.POSITIVE_INFINITY;
        KineticSystem system = layout.system(resolution).orElse(null);
        KineticSystem wider = system == null ? null : layout.wider(system).orElse(null);
        KineticSystem widest = layout.system(resolution.remembering(longer)).orElse(null);
        if (system == null || wider == null || widest == null) return Optional.empty();
        List<Double> edges = new ArrayList<>(List.of(0.0));
        system.model.timeline.kinks().stream()
                .filter(kink -> kink / end > 0 && kink / end < 1)
                .sorted(Comparator.comparingDouble(Math::abs))
                .forEach(edges::add);
        edges.add(end);
        Map<Closure, List<Run>> levels = new EnumMap<>(Closure.class);
        for (Closure closure : closures)
            levels.put(
                    closure,
                    Richardson.STEPS.stream()
                            .map(steps -> new Run(system, closure, steps, memory))
                            .toList());
        // Away from equal times, an undamped G feels neither the torus nor the memory.
        Closure cheap = hasTwoTimes || !closures.contains(Closure.UNDAMPED_2) ? Closure.DAMPED_2 : Closure.UNDAMPED_2;
        int steps = Richardson.STEPS.getFirst();
        return Optional.of(new StudyPlan(
                resolution,
                edges,
                resolution.phase() / layout.scales.frequency(hasTwoTimes),
                levels,
                new Run(system, cheap, steps, memory),
                new Run(wider, cheap, steps, memory),
                new Run(widest.crystal.cells > wider.crystal.cells ? widest : wider, cheap, steps, longer)));
    }

    /** Each once, the dearest first. */
    List<Run> runs() {
        return distinctRuns()
                .sorted(Comparator.comparingDouble(run -> -work(run, intervals())))
                .toList();
    }

    private Stream<Run> distinctRuns() {
        return Stream.concat(levels.values().stream().flatMap(List::stream), Stream.of(base, torusProbe, memoryProbe))
                .distinct();
    }

    double intervals() {
        return Math.max(
                1,
                IntStream.range(1, edges.size())
                        .mapToDouble(i -> Math.ceil(Math.abs(edges.get(i) - edges.get(i - 1)) / interval))
                        .sum());
    }

    /** The most times in one row. */
    private double window(Run run) {
        return 1
                + (run.steps * intervals() + edges.size())
                        * (run.memory >= Math.abs(edges.getLast()) ? 1 : run.memory / Math.abs(edges.getLast()));
    }

    /** The operations of all runs over the first so many intervals. */
    double work(double intervals) {
        return distinctRuns().mapToDouble(run -> work(run, intervals)).sum();
    }

    private double work(Run run, double intervals) {
        double nodes = run.steps * intervals;
        double full = Math.min(nodes, window(run));
        double lags = full * (nodes - full / 2);
        double squares = full * full * (nodes - 2 * full / 3);
        ToDoubleFunction<Basis> product =
                basis -> 8.0 * basis.blocks * basis.size * basis.size * (basis.size + SMALL_MATRIX_LOSS);
        double perLag =
                run.overRows(basis -> ROW_PRODUCTS * product.applyAsDouble(basis) + ENTRY_WORK * run.entries(basis));
        return ITERATIONS * (2 * squares * run.overHistory(product) + lags * perLag);
    }

    /** The memory of the study, for so many observables, and different functions of two times among them. */
    double bytes(int observables, long twoTimeFunctions) {
        // F^> and F^< at one pair of times are four doubles for each entry.
        ToDoubleFunction<Basis> slotPair = basis -> 32.0 * basis.blocks * basis.size * basis.size;
        double recorded = Double.BYTES * (observables + TWO_TIME_NUMBERS * twoTimeFunctions);
        double kept = 0;
        double scratch = 0;
        for (Run run : runs()) {
            double window = window(run);
            double nodes = run.steps * intervals();
            double rows =
                    run.memory >= Math.abs(edges.getLast()) ? window / 2 : window * (1 - window / 2 / (nodes + 1));
            double green = sum(run.system.species.bases, slotPair);
            double greenInCells = 32 * sum(run.system.species.bases, run::entries);
            kept += window * (rows * run.overHistory(slotPair) + 3 * green) + recorded * nodes;
            scratch = Math.max(scratch, window * (SCRATCH_ROWS * run.overRows(slotPair) + greenInCells));
        }
        double tables = Stream.of(base, torusProbe, memoryProbe)
                .map(run -> new Run(run.system, Closure.DAMPED_3, 0, 0))
                .distinct()
                .mapToDouble(run -> run.overRows(run::entries))
                .sum();
        return kept + ConvergenceStudy.MOST_AT_ONCE * scratch + TABLE_BYTES * tables;
    }
}
