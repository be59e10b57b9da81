package dev.ettore.method;

import dev.ettore.lattice.hamiltonian.LatticeHamiltonian;
import dev.ettore.lattice.hamiltonian.Periods;
import dev.ettore.lattice.state.Equilibria;
import dev.ettore.numeric.Grid;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.State;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.model.Description;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.util.ArithmeticUtils;

/** The block of cells that both a problem's model and its state repeat. */
public final class Repetition {
    /** By direction, with {@link Periods#NONE} where they do not repeat. */
    public final int[] periods;

    private final Lattice lattice;

    public Repetition(Description model, State state) {
        lattice = model.lattice();
        int[] common = Periods.of(model);
        for (State.Component component : Member.components(state))
            common = Periods.common(common, of(component.state(), model));
        for (int d = 0; d < common.length; d++)
            if (common[d] != Periods.NONE && lattice.size().get(d) % common[d] != 0) common[d] = Periods.NONE;
        periods = common;
    }

    private static int[] of(State state, Description model) {
        Optional<Description> source = Equilibria.of(state).map(given -> given.source(model));
        if (source.isPresent()
                && source.get().lattice().size().equals(model.lattice().size())) return Periods.ofState(source.get());
        int[] periods = new int[model.lattice().size().size()];
        if (state instanceof State.Neel) Arrays.fill(periods, model.lattice().sitesPerCell() % 2 == 0 ? 1 : 2);
        return periods;
    }

    /** Refuses an infinite direction that does not repeat, in the name of an observable that needs it to. */
    public void require(String observable) {
        for (int d = 0; d < periods.length; d++) {
            if (periods[d] == Periods.NONE && lattice.infinite().get(d))
                throw new ProblemException(
                        Keys.observable(observable),
                        "on an infinite lattice, this observable needs a model and a state that repeat along "
                                + "xyz".charAt(d));
        }
    }

    /** These momenta, and all that the model scatters into them: those a reciprocal vector of the block away. */
    public List<List<Double>> mixedWith(List<List<Double>> momenta) {
        Stream<List<Double>> all = momenta.stream().distinct();
        for (int d = 0; d < periods.length; d++) {
            int direction = d;
            all = all.flatMap(k -> mixedAlong(direction, k));
        }
        return all.distinct().toList();
    }

    private Stream<List<Double>> mixedAlong(int direction, List<Double> k) {
        int length = lattice.size().get(direction);
        // A wave that does not close on a ring holds some of all that do.
        boolean spreads = !lattice.infinite().get(direction)
                && (periods[direction] == Periods.NONE || !Grid.fits(k.get(direction), length));
        int count = spreads ? length : periods[direction];
        return IntStream.range(0, count).mapToObj(m -> {
            List<Double> other = new ArrayList<>(k);
            other.set(direction, (spreads ? 0 : k.get(direction)) + 2 * Math.PI * m / count);
            return other;
        });
    }

    /** The sites of the first block, on a lattice with the same cell. Its periods are made multiples of {@code least} where they can be. */
    public int[] block(Lattice on, int least) {
        int[] cells = Grid.of(on.size()).lengths();
        for (int d = 0; d < cells.length; d++) {
            int period = ArithmeticUtils.lcm(periods[d], least);
            if (period != Periods.NONE && cells[d] % period == 0) cells[d] = period;
        }
        return LatticeHamiltonian.firstSites(on, cells);
    }
}
