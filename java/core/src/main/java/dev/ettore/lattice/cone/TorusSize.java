package dev.ettore.lattice.cone;

import dev.ettore.lattice.hamiltonian.Periods;
import dev.ettore.numeric.Grid;
import dev.ettore.numeric.GridTransform;
import dev.ettore.problem.Lattice;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.util.ArithmeticUtils;

/**
 * The rule for the size of a torus that takes a lattice's place. Each ring is the shortest that reaches as far as the method asks and
 * on which all closes: the period of the system, a Néel pattern, and every measured momentum. It is never longer than the lattice.
 * Checkpoints hold work done on such a torus, so the rule must go on giving the same lengths.
 */
public final class TorusSize {
    /** The lengths that divide this have fast transforms, and powers of two the fastest. */
    private static final int SMOOTH = GridTransform.LONGEST * 243 * 125;

    /** Chosen: by what factor, and by how many steps, a ring may be longer than asked for the sake of a fast transform. */
    private static final double MOST_PADDING = 1.35;

    private static final int MOST_PADDING_STEPS = 64;

    private final List<Integer> whole;
    private final int modesPerCell;
    private final int[] periods;

    /** By direction, the shortest ring on which all closes. The others are its multiples. */
    private final int[] steps;

    /** A direction whose period is {@link Periods#NONE} keeps its whole length. */
    public TorusSize(Lattice lattice, int modesPerSite, int[] periods, List<List<Double>> momenta) {
        whole = lattice.size();
        modesPerCell = modesPerSite * lattice.sitesPerCell();
        this.periods = periods;
        steps = IntStream.range(0, periods.length).map(d -> step(d, momenta)).toArray();
    }

    private int step(int d, List<List<Double>> momenta) {
        int unit = ArithmeticUtils.lcm(periods[d], 2);
        for (int step = unit; step != Periods.NONE && step <= GridTransform.LONGEST; step += unit) {
            int ring = step;
            if (momenta.stream().allMatch(k -> Grid.fits(k.get(d), ring))) return ring;
        }
        return whole.get(d);
    }

    /** The shortest ring of at least so many cells. */
    public int atLeast(int d, double cells) {
        return (int) Math.min(whole.get(d), steps[d] * Math.ceilDiv((long) Math.ceil(cells), steps[d]));
    }

    /** The same, unless one that is not much longer has a fast Fourier transform. */
    public int fastAtLeast(int d, double cells) {
        int shortest = atLeast(d, cells);
        double end = Math.min(MOST_PADDING * cells, Math.min(whole.get(d), GridTransform.LONGEST + 1));
        return IntStream.of(GridTransform.LONGEST, SMOOTH)
                .flatMap(multiple -> IntStream.iterate(shortest, ring -> ring < end, ring -> ring + steps[d])
                        .limit(MOST_PADDING_STEPS)
                        .filter(ring -> multiple % (ring / periods[d]) == 0))
                .findFirst()
                .orElse(shortest);
    }

    public double modes(int[] lengths) {
        return Arrays.stream(lengths).asDoubleStream().reduce(modesPerCell, (a, b) -> a * b);
    }
}
