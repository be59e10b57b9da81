package dev.ettore.lattice.bloch;

import dev.ettore.lattice.drive.Signal;
import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.drive.TaylorFlow;
import dev.ettore.lattice.drive.Timeline;
import dev.ettore.lattice.hamiltonian.Hamiltonian;
import dev.ettore.lattice.hamiltonian.LatticeHamiltonian;
import dev.ettore.lattice.hamiltonian.Periods;
import dev.ettore.lattice.hamiltonian.Terms;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.model.Description;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The motion of a state that repeats, under an H₀ that repeats and conserves particles: at each momentum, {@code P(t) = U P U†} with
 * {@code i dU/dt = H_k(t) U}. A matrix goes by row, column, and real or imaginary part. One thread.
 */
final class BlochMotion {
    /** Chosen: the phase of a Taylor step, at which its terms cost one digit, and the term at which it ends. */
    private static final double STEP_RADIANS = 3;

    private static final double TOLERANCE = 1e-11;

    /** About how many products below the tolerance a step leaves out. Chosen. */
    private static final double DROPPED_TERMS = 10;

    final UnitCell cell;

    /** An estimate of what the rounding and the drives' polynomials change in a polarisation. */
    final double error;

    /** The most cells that a particle can move along a direction. */
    final double reach;

    /** Outwards from time 0, first on one side and then on the other. */
    private final List<Leg> legs = new ArrayList<>();

    private final Map<Integer, TaylorFlow> flows = new HashMap<>();

    /** The way to the time with this index, from time 0 or else from the time before. */
    private record Leg(int index, boolean fromZero, List<Step> steps) {}

    /** By part of H₀ and power of the share of the step that is past, its factor times the step. By power, at least the norm of their sum. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Step(double[][] factors, double[] norms) {}

    BlochMotion(
            Description source, double chemicalPotential, Description model, List<Double> times, Deadline deadline) {
        int[] periods = Periods.common(Periods.ofState(source), Periods.of(model));
        Hamiltonian hamiltonian = Hamiltonian.of(model, 0, model.interaction(), deadline);

        List<Signal> signals = hamiltonian.signalsOn(
                LatticeHamiltonian.firstSites(model.lattice(), Periods.orWhole(periods, model.lattice())));
        List<IntFunction<List<Summand>>> parts = new ArrayList<>();
        parts.add(site -> hamiltonian.around(site).free());
        for (Signal signal : signals)
            parts.add(site -> hamiltonian
                    .around(site)
                    .driven()
                    .getOrDefault(signal, Terms.NONE)
                    .free());
        cell = new UnitCell(source, chemicalPotential, periods, parts);

        Span span = Span.of(times);
        Timeline timeline = new Timeline(signals, span, deadline);
        double[] sizes = rowSums(parts.size(), _ -> 1);
        double radius = atPeaks(sizes, timeline);
        ToDoubleFunction<UnitCell.Hop> length =
                hop -> hop.shift().stream().mapToInt(Math::abs).max().orElseThrow();
        reach = span.reach() * atPeaks(rowSums(parts.size(), length), timeline);
        List<Integer> outwards = IntStream.range(0, times.size())
                .boxed()
                .sorted(Comparator.comparing((Integer i) -> times.get(i) < 0)
                        .thenComparingDouble(i -> Math.abs(times.get(i))))
                .toList();
        double last = 0;
        for (int index : outwards) {
            double time = times.get(index);
            double from = time * last > 0 ? last : 0;
            List<Step> steps = new ArrayList<>();
            for (Timeline.Step step : timeline.steps(from, time, _ -> radius, STEP_RADIANS))
                steps.add(step(step, timeline, sizes));
            legs.add(new Leg(index, from == 0, steps));
            last = time;
        }
        double ofDrives = 0;
        for (int m = 0; m < signals.size(); m++) ofDrives += 2 * sizes[m + 1] * timeline.error(m, () -> 2 * radius);
        int steps = legs.stream().mapToInt(leg -> leg.steps.size()).sum();
        error = DROPPED_TERMS * TOLERANCE * steps + ofDrives;
    }

    private double[] rowSums(int parts, ToDoubleFunction<UnitCell.Hop> weight) {
        return IntStream.range(0, parts)
                .mapToDouble(part -> cell.rowSum(block -> block.motion().get(part), weight))
                .toArray();
    }

    private static double atPeaks(double[] byPart, Timeline timeline) {
        double sum = byPart[0];
        for (int part = 1; part < byPart.length; part++) sum += byPart[part] * timeline.peak(part - 1);
        return sum;
    }

    private static Step step(Timeline.Step step, Timeline timeline, double[] sizes) {
        double[][] factors = new double[sizes.length][];
        double[] norms = new double[1];
        for (int part = 0; part < sizes.length; part++) {
            double[] powers = part == 0
                    ? new double[] {1}
                    : timeline.powers(step.piece(), part - 1, step.from(), step.duration());
            factors[part] =
                    Arrays.stream(powers).map(power -> power * step.duration()).toArray();
            norms = Arrays.copyOf(norms, Math.max(norms.length, powers.length));
            for (int j = 0; j < powers.length; j++) norms[j] += sizes[part] * Math.abs(factors[part][j]);
        }
        return new Step(factors, norms);
    }

    int times() {
        return legs.size();
    }

    /** P at each time, in their given order. Each part of {@code H_k} has rows of real and then imaginary parts. */
    double[] evolved(double[] polarisations, List<double[][]> parts) {
        int n = parts.getFirst().length;
        double[] all = new double[times() * polarisations.length];
        double[] u = new double[polarisations.length];
        TaylorFlow flow = flows.computeIfAbsent(u.length, TaylorFlow::new);
        for (Leg leg : legs) {
            if (leg.fromZero) Arrays.setAll(u, e -> e % (2 * n + 2) == 0 ? 1 : 0);
            for (Step step : leg.steps) flow.step(generator(step, parts), TOLERANCE, u, (_, _) -> {});
            double[] half = new double[u.length];
            double[] whole = new double[u.length];
            addProduct(1, 0, u, polarisations, half, n);
            addProduct(1, 0, half, adjoint(u, n), whole, n);
            System.arraycopy(whole, 0, all, leg.index * whole.length, whole.length);
        }
        return all;
    }

    private static TaylorFlow.Generator generator(Step step, List<double[][]> parts) {
        int n = parts.getFirst().length;
        double[][] powers = new double[step.norms.length][2 * n * n];
        for (int part = 0; part < parts.size(); part++) {
            double[] factors = step.factors[part];
            for (int e = 0; e < 2 * n * n; e++) {
                double entry = parts.get(part)[e / 2 / n][e % 2 * n + e / 2 % n];
                for (int j = 0; j < factors.length; j++) powers[j][e] += factors[j] * entry;
            }
        }
        return new TaylorFlow.Generator() {
            @Override
            public double[] norms() {
                return step.norms;
            }

            @Override
            public void addMinusI(int power, double factor, double[] x, double[] out) {
                addProduct(0, -factor, powers[power], x, out, n);
            }
        };
    }

    /** {@code out += (re + i·im) a b}. */
    private static void addProduct(double re, double im, double[] a, double[] b, double[] out, int n) {
        for (int row = 0; row < n; row++) {
            for (int m = 0; m < n; m++) {
                int at = 2 * (row * n + m);
                double x = re * a[at] - im * a[at + 1];
                double y = re * a[at + 1] + im * a[at];
                for (int e = 0; e < 2 * n; e += 2) {
                    out[2 * n * row + e] += x * b[2 * n * m + e] - y * b[2 * n * m + e + 1];
                    out[2 * n * row + e + 1] += x * b[2 * n * m + e + 1] + y * b[2 * n * m + e];
                }
            }
        }
    }

    private static double[] adjoint(double[] matrix, int n) {
        double[] adjoint = new double[matrix.length];
        Arrays.setAll(adjoint, e -> (1 - 2 * (e % 2)) * matrix[2 * (e / 2 % n * n + e / 2 / n) + e % 2]);
        return adjoint;
    }
}
