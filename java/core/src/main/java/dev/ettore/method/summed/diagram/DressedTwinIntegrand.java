package dev.ettore.method.summed.diagram;

import static dev.ettore.numeric.kernel.Lanes.LANES;

import dev.ettore.contour.free.DressedWorker;
import dev.ettore.contour.free.FreeField;
import dev.ettore.contour.keldysh.TwinSpinTree;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import org.hipparchus.complex.Complex;

/** {@link DressedIntegrand} on a {@link TwinSpinTree}: the leg turned each way is two last rows of one elimination. */
final class DressedTwinIntegrand implements Integrand {
    private final Dressing dressing;
    private final DressedWorker worker;
    private final TwinSpinSum sum;
    private final FreeField.Legs last;
    private final Integrand stable;
    private final int latest;
    private final int[][] orbitals = new int[1][];
    private double time = Double.NaN;

    DressedTwinIntegrand(WickDiagrams diagrams, Dressing dressing, LocalForm form, int order, boolean liftsPivots) {
        this.dressing = dressing;
        latest = order - 1;
        worker = new DressedWorker(diagrams.workers()[0], diagrams.backend.polynomials(), order);
        sum = new TwinSpinSum(diagrams, worker, form, latest, liftsPivots);
        last = worker.lastLegs(1, LANES);
        stable = new DressedIntegrand(diagrams, dressing, order, liftsPivots);
    }

    /** The derivative of {@code G↑ G↓}. Nothing, unless the spins are twins with no mean field, and one table dresses both. */
    static Optional<LocalForm> form(WickDiagrams diagrams, Dressing dressing) {
        if (!diagrams.hasTwinSpins || diagrams.shiftsVertices || !dressing.hasOneTable()) return Optional.empty();
        LocalForm form = new LocalForm(List.of(0, 1), new LinkedHashMap<>());
        for (int up = 0; up < 2; up++) {
            for (int down = 0; down < 2; down++) {
                // Each spin's derivative is half the difference of its two rows, and its value their mean.
                double coefficient =
                        (dressing.sign(0) * (1 - 2 * up) + dressing.sign(1) * (1 - 2 * down)) / (4 * dressing.epsilon);
                TwinSpinTree.Entry ofUp = new TwinSpinTree.Entry(up, up, false);
                TwinSpinTree.Entry ofDown = new TwinSpinTree.Entry(down, down, true);
                form.add(LocalForm.Part.of(coefficient, ofUp, ofDown), Complex.ONE, diagrams.holes());
            }
        }
        return Optional.of(form);
    }

    @Override
    public void evaluate(Draw draw, double[] out) {
        if (draw.time != time) dressing.dressByOneTable(worker, draw.time);
        time = draw.time;
        orbitals[0] = draw.places[latest];
        last.load(draw.times[latest], orbitals);
        sum.fillVertices(draw);
        for (int row = 0; row < 2; row++) {
            worker.startPass(row == 1);
            sum.placeLast(last, 0, 0, row, row);
            sum.connectLast(last, 0, row);
        }
        if (sum.evaluate(out)) for (int lane = 0; lane < LANES; lane++) out[lane] *= draw.insertion(latest, lane).re;
        else stable.evaluate(draw, out);
    }
}
