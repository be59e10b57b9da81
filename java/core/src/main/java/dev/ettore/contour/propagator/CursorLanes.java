package dev.ettore.contour.propagator;

import static dev.ettore.numeric.kernel.Lanes.LANES;

import java.util.Arrays;
import java.util.stream.Stream;

/** Lanes that are filled one after another, each by a cursor of its own. */
final class CursorLanes implements Propagator.Batch {
    private final Propagator.Cursor[] cursors;
    private final double[] row;

    CursorLanes(Propagator propagator, int width) {
        cursors = Stream.generate(propagator::cursor).limit(width).toArray(Propagator.Cursor[]::new);
        row = new double[2 * propagator.length()];
    }

    @Override
    public void seek(double[] times) {
        for (int lane = 0; lane < cursors.length; lane++) cursors[lane].seek(times[lane]);
    }

    @Override
    public void rows(int[] indices, double[] out) {
        for (int lane = 0; lane < cursors.length; lane++) {
            if (indices[lane] < 0) Arrays.fill(row, 0);
            else cursors[lane].row(indices[lane], row);
            if (cursors.length == 1) System.arraycopy(row, 0, out, 0, row.length);
            else intoLane(out, lane);
        }
    }

    private void intoLane(double[] lanes, int lane) {
        for (int m = 0; m < row.length; m++) lanes[m * LANES + lane] = row[m];
    }
}
