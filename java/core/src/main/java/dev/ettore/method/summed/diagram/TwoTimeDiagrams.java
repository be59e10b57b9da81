package dev.ettore.method.summed.diagram;

import static dev.ettore.numeric.kernel.Lanes.LANES;

import dev.ettore.contour.Component;
import dev.ettore.contour.free.FreeField;
import dev.ettore.lattice.drive.Span;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.dense.Pfaffian;
import dev.ettore.numeric.pool.Deadline;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;

/** The diagrams of the two-time functions of one system. Both factors stand in the last insertion, with the legs of a {@link TwoTimeWorker}. */
public final class TwoTimeDiagrams implements Diagrams {
    /** The operations of one lane of a contraction with a fixed leg, which is not vectorised. */
    private static final double LOOK_UP_COST = 250;

    private final WickDiagrams wick;
    private final Map<Integer, TwoTimeForm> forms;
    private final TwoTimeLegs fixed;
    private final Span span;

    public TwoTimeDiagrams(WickDiagrams general, WickProblem problem) {
        forms = problem.twoTimes();
        span = problem.span();
        wick = general.observing(IntStream.range(0, general.observables())
                .mapToObj(o -> forms.containsKey(o) ? form(o).terms(general) : new Insertion[0])
                .toArray(Insertion[][]::new));
        fixed = new TwoTimeLegs(wick, problem);
    }

    private TwoTimeForm form(int observable) {
        return Objects.requireNonNull(forms.get(observable));
    }

    @Override
    public WickDiagrams general() {
        return wick;
    }

    @Override
    public boolean hasWaves() {
        return forms.values().stream().anyMatch(form -> form.source.waves().count() > 0);
    }

    @Override
    public boolean wavesRepeat() {
        return forms.values().stream().allMatch(form -> fixed.repeats(form.source.waves()));
    }

    /** The shift of all levels cancels in every other diagram, but turns a function that adds a particle. */
    @Override
    public double frequency() {
        double shift = 0;
        for (WickDiagrams.Sector sector : wick.sectors)
            shift = Math.max(shift, sector.energies().centreFrequency());
        return wick.frequency() + shift;
    }

    /** Only a pilot's times can leave the span, or lie on both sides of 0. */
    private double left(int observable, double time) {
        return Math.clamp(form(observable).source.times().left(time), span.earliest(), span.latest());
    }

    private double right(int observable, double time) {
        double right = form(observable).source.times().right(time);
        return right * left(observable, time) < 0 ? 0 : right;
    }

    @Override
    public double horizon(int observable, double time) {
        double left = left(observable, time);
        double right = right(observable, time);
        return Math.abs(left) >= Math.abs(right) ? left : right;
    }

    @Override
    public double jump(int observable, double time) {
        double left = left(observable, time);
        double right = right(observable, time);
        return Math.abs(left) >= Math.abs(right) ? right : left;
    }

    /** Only odd factors have a lesser component. The Wick matrix gives it with the sign of {@code T_C}, which must be taken off. */
    private Component[] components(int observable) {
        return form(observable).source.components().toArray(Component[]::new);
    }

    private TwoTimeWorker[] workers(int observable, Deadline deadline) {
        FreeField.Worker[] plain = wick.workers();
        TwoTimeWorker[] workers = new TwoTimeWorker[plain.length];
        Arrays.setAll(workers, s -> new TwoTimeWorker(plain[s], fixed, form(observable), s, deadline));
        return workers;
    }

    /** Order 0, to rounding. */
    public double[] free(int observable, List<Double> times, Deadline deadline) {
        TwoTimeForm form = form(observable);
        TwoTimeWorker[] workers = workers(observable, deadline);
        double[] values = new double[times.size()];
        for (int t = 0; t < values.length; t++) {
            for (Component component : components(observable)) {
                for (TwoTimeWorker worker : workers) {
                    worker.setTimes(
                            form.source.times().left(times.get(t)),
                            form.source.times().right(times.get(t)));
                    worker.select(component);
                }
                values[t] += component.sign * form.constant();
                for (Insertion term : terms(observable)) {
                    deadline.check();
                    Complex product = new Complex(term.re, term.im);
                    for (int s = 0; s < workers.length; s++)
                        product = product.multiply(contracted(term, s, workers[s]));
                    values[t] += component.sign * product.getReal();
                }
            }
        }
        return values;
    }

    /** A determinant is the Pfaffian of its rows and columns taken in turn. */
    private Complex contracted(Insertion term, int sector, TwoTimeWorker worker) {
        int n = term.rows[sector].length;
        if (n == 0) return Complex.ONE;
        int size = wick.pfaffian ? n : 2 * n;
        double[] packed = new double[Pfaffian.packedLength(size, true)];
        int next = 0;
        for (int x = 0; x < size; x++) {
            for (int y = x + 1; y < size; y++, next += 2) {
                if (!wick.pfaffian && (y - x) % 2 == 0) continue;
                boolean transposed = !wick.pfaffian && x % 2 == 1;
                int i = wick.pfaffian ? x : (transposed ? y : x) / 2;
                int j = wick.pfaffian ? y : (transposed ? x : y) / 2;
                Complex entry = worker.among(term.rows[sector][i], term.columns[sector][j]);
                packed[next] = (transposed ? -1 : 1) * (entry.getReal() + term.shifts[sector][2 * (i * n + j)]);
                packed[next + 1] =
                        (transposed ? -1 : 1) * (entry.getImaginary() + term.shifts[sector][2 * (i * n + j) + 1]);
            }
        }
        double[] value = new double[2];
        Backend.plain().pfaffian().batch(size, true, 1, packed, value);
        return new Complex(value[0], value[1]);
    }

    @Override
    public double sampleCost(int observable, int order) {
        int legs = 0;
        for (int[] rows : terms(observable)[0].rows) legs += wick.pfaffian ? rows.length : 2 * rows.length;
        double closing = wick.treeCost(observable, order) + order * wick.vertexRows() * legs * LOOK_UP_COST;
        return wick.sampleCost(observable, order)
                - wick.treeCost(observable, order)
                + components(observable).length * closing;
    }

    @Override
    public Integrand integrand(int observable, int order, boolean rough) {
        boolean liftsPivots = rough && wick.hasZeroPivots;
        TwoTimeWorker[] workers = workers(observable, Deadline.none());
        WickSum sum = new WickSum(wick, workers, observable, order);
        WickSum.Block[] blocks = sum.blocks(LANES);
        Component[] components = components(observable);
        return (draw, out) -> {
            for (TwoTimeWorker worker : workers)
                worker.setTimes(left(observable, draw.time), right(observable, draw.time));
            blocks[order].load(draw, order);
            sum.fillVertices(draw, blocks, liftsPivots);
            Arrays.fill(out, 0);
            for (Component component : components) {
                for (TwoTimeWorker worker : workers) worker.select(component);
                sum.place(order, blocks[order]);
                sum.connectLast(blocks);
                sum.evaluate();
                for (int lane = 0; lane < LANES; lane++)
                    out[lane] += component.sign * sum.value(lane, draw.insertion(order, lane));
            }
        };
    }
}
