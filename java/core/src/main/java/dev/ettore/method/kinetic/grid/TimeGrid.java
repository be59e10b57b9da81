package dev.ettore.method.kinetic.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The nodes in time of one run, from 0 to its end, forwards or backwards. The way is cut at each kink of a drive, which gets a node
 * for each side. Each stretch between kinks is cut into equal <i>intervals</i>, which all runs of a study share, and each of
 * those into equal steps.
 */
public final class TimeGrid {
    /** Chosen: the share of the memory over which the kernel is taken as it is. It then fades out, which keeps it from ringing. */
    private static final double UNFADED = 0.3;

    public final double[] times;

    /** The longest lag that is remembered. */
    final double memory;

    /** By interval, its last node. */
    public final int[] intervalEnds;

    /** The first node of each stretch, and then the number of nodes. */
    private final int[] starts;

    /** The nodes that one row reaches back over, and the trapezoid's weights for each from the step before it and the step after. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    public record Window(TimeGrid grid, int first, int length, double[] before, double[] after) {
        public double weight(int j) {
            return before[j] + after[j];
        }
    }

    /** {@code edges} are 0, the kinks and the end, in the order of the run. */
    public TimeGrid(List<Double> edges, double interval, int steps, double memory) {
        this.memory = memory;
        List<Double> nodes = new ArrayList<>();
        List<Integer> ends = new ArrayList<>();
        starts = new int[edges.size()];
        for (int stretch = 0; stretch + 1 < edges.size(); stretch++) {
            double length = edges.get(stretch + 1) - edges.get(stretch);
            int count = steps * intervals(length, interval);
            nodes.add(edges.get(stretch));
            for (int i = 1; i <= count; i++) {
                if (i % steps == 0) ends.add(nodes.size());
                nodes.add(i == count ? edges.get(stretch + 1) : edges.get(stretch) + length * i / count);
            }
            starts[stretch + 1] = nodes.size();
        }
        times = nodes.stream().mapToDouble(time -> time).toArray();
        intervalEnds =
                ends.isEmpty() ? new int[1] : ends.stream().mapToInt(end -> end).toArray();
    }

    private static int intervals(double length, double interval) {
        return length == 0 ? 0 : (int) Math.max(1, Math.ceil(Math.abs(length) / interval - 1e-9));
    }

    /** The number of those that end at this node or before. */
    public int intervalsUpTo(int node) {
        return Math.abs(Arrays.binarySearch(intervalEnds, node) + 1);
    }

    public int nodeAfter(int intervals) {
        return intervals == 0 ? 0 : intervalEnds[intervals - 1];
    }

    /** A time next to a node that lies in the same stretch. */
    public double beside(int node) {
        return times[Arrays.binarySearch(starts, node) >= 0 ? Math.min(node + 1, times.length - 1) : node - 1];
    }

    /** The last node that is no further from 0 than this time. */
    public int nodeAt(double time) {
        int low = 0;
        for (int high = times.length; high - low > 1; ) {
            int middle = (low + high) / 2;
            if (Math.abs(times[middle]) <= Math.abs(time)) low = middle;
            else high = middle;
        }
        return low;
    }

    public Window window(int node) {
        int first = node;
        while (first > 0 && Math.abs(times[node] - times[first - 1]) < memory) first--;
        int length = node - first + 1;
        Window window = new Window(this, first, length, new double[length], new double[length]);
        for (int j = first; j <= node; j++) {
            double u = Math.max(0, (Math.abs(times[node] - times[j]) / memory - UNFADED) / (1 - UNFADED));
            // The polynomial from 1 to 0 whose first three derivatives vanish at both ends.
            double fade = 1 - u * u * u * u * (35 - u * (84 - u * (70 - 20 * u)));
            if (j > 0) window.before[j - first] = fade * (times[j] - times[j - 1]) / 2;
            if (j < node) window.after[j - first] = fade * (times[j + 1] - times[j]) / 2;
        }
        return window;
    }

    /**
     * Interpolates at a time, through the nearest nodes of its stretch.
     *
     * @param rough whether to use fewer of them, which shows the error
     * @param last the last node that has been reached
     */
    public Stencil stencil(double time, boolean rough, int last) {
        // A kink belongs to the stretch that ends there.
        int node = Math.min(nodeAt(time), last);
        if (node > 0 && times[node - 1] == time) node--;
        int found = Arrays.binarySearch(starts, node);
        int stretch = found >= 0 ? found : -found - 2;
        int available = Math.min(last + 1, starts[stretch + 1]) - starts[stretch];
        int count = Math.min(Stencil.POINTS, available);
        if (rough) count = count > Stencil.POINTS / 2 ? count - 2 : Math.max(1, count - 1);
        int first = Math.clamp(node + 1L - (count + 1) / 2, starts[stretch], starts[stretch] + available - count);
        return Math.abs(times[node] - time) <= 1e-13 * Math.abs(time)
                ? Stencil.through(times, node, 1, time)
                : Stencil.through(times, first, count, time);
    }
}
