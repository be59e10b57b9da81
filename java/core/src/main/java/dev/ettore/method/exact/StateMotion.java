package dev.ettore.method.exact;

import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.drive.TaylorFlow;
import dev.ettore.lattice.drive.Timeline;
import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.hamiltonian.Terms;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.memory.MemoryLimit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/** Takes state vectors from one time to another, under a Hamiltonian that may be driven. */
final class StateMotion {
    /** Longer steps take fewer products, but their Taylor terms grow as e to this power, and rounding with them. */
    private static final double STEP_RADIANS = 4;

    private static final double TOLERANCE = 1e-14;

    /** For forecasts, timed on Hubbard and Kitaev chains of 12 to 22 modes: a product's seconds for each amplitude, and for each term on one that is not zero. */
    private static final double AMPLITUDE_SECONDS = 4e-9;

    private static final double TERM_SECONDS = 2e-9;

    /** The products of a Taylor step, and how many times more a drive's powers of the time make of them. */
    private static final double PRODUCTS_PER_STEP = 16;

    private static final double DRIVEN_PRODUCTS = 6;

    private final Terms terms;
    private final List<List<Summand>> driven;
    private final Timeline timeline;
    private final SparseAction constant;
    private final Region system;

    StateMotion(Region system, Span span) {
        this.system = system;
        terms = system.terms();
        driven = terms.driven().values().stream().map(Terms::all).toList();
        timeline = system.timeline(span);
        constant = new SparseAction(terms.all());
    }

    /** {@code stepped} is told the length of each step. */
    void evolve(double[] psi, double from, double to, DoubleConsumer stepped, Deadline deadline) {
        if (driven.isEmpty()) {
            constant.evolve(psi, to - from, stepped, deadline);
            return;
        }
        TaylorFlow flow = new TaylorFlow(psi.length);
        for (Timeline.Step step : timeline.steps(from, to, this::radius, STEP_RADIANS)) {
            List<SparseAction> powers = powers(step);
            MemoryLimit.requireHeap(
                    (powers.size() + 2.0) * Double.BYTES * psi.length, "under this drive, the method exact");
            flow.step(
                    new TaylorFlow.Generator() {
                        @Override
                        public double[] norms() {
                            return powers.stream()
                                    .mapToDouble(power -> power.radius * Math.abs(step.duration()))
                                    .toArray();
                        }

                        @Override
                        public void addMinusI(int power, double factor, double[] x, double[] out) {
                            powers.get(power).addMinusI(factor * step.duration(), x, out, deadline);
                        }
                    },
                    TOLERANCE,
                    psi,
                    (_, _) -> {});
            stepped.accept(Math.abs(step.duration()));
        }
    }

    /** About how long one vector takes through this span, with so many stops. */
    double seconds(Span span, int stops) {
        double steps = stops
                + timeline.steps(span.earliest(), span.latest(), this::radius, STEP_RADIANS)
                        .size();
        double occupied = system.conserves(_ -> 1) ? 0.5 / Math.sqrt(system.size()) : 0.5;
        return steps
                * PRODUCTS_PER_STEP
                * (driven.isEmpty() ? 1 : DRIVEN_PRODUCTS)
                * Math.scalb(AMPLITUDE_SECONDS + TERM_SECONDS * occupied * terms.count(), system.size());
    }

    private double radius(int piece) {
        return constant.radius
                + IntStream.range(0, driven.size())
                        .mapToDouble(m -> timeline.peak(piece, m) * Summand.norm(driven.get(m)))
                        .sum();
    }

    /** H on one step, by powers of the share of it that is past. */
    private List<SparseAction> powers(Timeline.Step step) {
        List<List<Summand>> powers = new ArrayList<>(List.of(new ArrayList<>(terms.all())));
        for (int m = 0; m < driven.size(); m++) {
            double[] signal = timeline.powers(step.piece(), m, step.from(), step.duration());
            for (int j = 0; j < signal.length; j++) {
                if (j == powers.size()) powers.add(new ArrayList<>());
                for (Summand term : driven.get(m)) powers.get(j).add(term.times(signal[j]));
            }
        }
        return powers.stream()
                .map(power -> new SparseAction(Summand.merged(power.stream())))
                .toList();
    }
}
