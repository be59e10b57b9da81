package dev.ettore.engine.derived;

import dev.ettore.lattice.bloch.BlochState;
import dev.ettore.lattice.bloch.FoldedState;
import dev.ettore.lattice.cone.TorusSize;
import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.state.Equilibria;
import dev.ettore.lattice.state.InitialState;
import dev.ettore.method.InitialStates;
import dev.ettore.method.Posed;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Grid;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.State;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.model.Description;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;

/**
 * A torus in place of a lattice that is infinite, or too large to write out, where the model and the state repeat. It holds the light
 * cone of the observables and the large lattice's own correlations (see {@link FoldedState}). It is the smallest whose {@link
 * FiniteSizeError} is a small share of the target, within the limit on modes.
 *
 * <p>The constants here are chosen. They set the size, and the error that is reported is that of the size which they give.
 */
final class FiniteSizeTorus {
    private static final double SHARE_OF_TARGET = 0.05;

    /** The cells beyond the observable, on each side. */
    private static final int LEAST_RADIUS = 3;

    /** For the state's momentum grid. They are few, so that a run that is resumed with a smaller target mostly keeps its samples. */
    private static final double[] GRID_TOLERANCES = {1e-3, 1e-5, BlochState.FINEST};

    /** The least ratio of the target to that tolerance. */
    private static final double GRID_MARGIN = 50;

    /** A measured momentum feels correlations at any distance. It asks for this radius at this target, growing as its inverse cube root. */
    private static final double MOMENTUM_RADIUS = 8;

    private static final double MOMENTUM_TARGET = 1e-3;

    /** The same on a chain, whose correlations fall most slowly and whose sites are cheap. */
    private static final double CHAIN_MOMENTUM_RADIUS = 64;

    /** At k = 0 a free structure factor lacks just the squared correlations beyond the torus. The rest is for what the interaction adds to them. */
    private static final double TAIL_MARGIN = 1.25;

    final Description model;

    /** An estimate of what a structure factor lacks. */
    final double squaresBeyond;

    final Posed.FiniteSize posed;

    private final Needs needs;
    private final TorusSize size;
    private final FiniteSizeError error;

    /** Nothing if the lattice needs none, or does not repeat. {@code helps} says whether the method gains by a torus that it does not need. */
    static Optional<FiniteSizeTorus> of(
            Needs needs, boolean helps, MeasuredMomenta measured, Backend backend, Deadline deadline) {
        Description model = needs.model;
        boolean isWanted =
                needs.wholeLattice != null || (helps && !needs.equilibria().isEmpty());
        if (!isWanted || !BlochState.isNeededFor(model)) return Optional.empty();
        if (needs.wholeLattice != null) needs.repetition.require(needs.wholeLattice);
        TorusSize size = new TorusSize(model.lattice(), model.modesPerSite(), needs.repetition.periods, needs.momenta);
        int[] least = IntStream.range(0, needs.extents.length)
                .map(d -> size.atLeast(d, 2 * (needs.extents[d] + LEAST_RADIUS)))
                .toArray();
        if (size.modes(least) <= Region.MAX_MODES)
            return Optional.of(new FiniteSizeTorus(needs, size, least, measured, backend, deadline));
        if (needs.wholeLattice == null || !model.isInfinite()) return Optional.empty();
        throw new ProblemException(
                Keys.observable(needs.wholeLattice),
                "the momenta and distances that are measured need a torus of " + Arrays.toString(least)
                        + " cells, past the limit of " + Region.MAX_MODES
                        + " modes; take simpler fractions of pi, or fewer points");
    }

    private FiniteSizeTorus(
            Needs needs, TorusSize size, int[] least, MeasuredMomenta measured, Backend backend, Deadline deadline) {

        this.needs = needs;
        this.size = size;
        error = FiniteSizeError.of(needs, deadline);
        model = needs.model.withSize(grown(least));
        int fineness = (int) Arrays.stream(GRID_TOLERANCES, 0, GRID_TOLERANCES.length - 1)
                .filter(tolerance -> needs.sumsOverPairs || GRID_MARGIN * tolerance * needs.norm > needs.target)
                .count();
        List<InitialState> states = new ArrayList<>();
        List<String> warnings = new ArrayList<>();
        double worst = 0;
        double squares = 0;
        for (State.Component part : needs.components) {
            Optional<Equilibria> given = Equilibria.of(part.state());
            if (given.isEmpty()) {
                states.add(InitialStates.of(part.state(), model, 0, backend, warnings::add, deadline));
                continue;
            }
            try {
                FoldedState folded = new FoldedState(
                        measured.in(given.get()), model.lattice(), GRID_TOLERANCES[fineness], warnings::add, deadline);
                squares = Math.max(squares, folded.squaresBeyond());
                worst = Math.max(worst, error.ofState(folded, deadline));
                states.add(folded);
            } catch (CancellationException stopped) {
                // The engine must first be able to name its results. It then finds the stop for itself.
                states.add((_, _) -> {
                    throw new CancellationException(deadline.reason());
                });
            }
        }
        squaresBeyond = TAIL_MARGIN * squares;
        worst += error.ofWaves(model.lattice().size());
        posed = new Posed.FiniteSize(states, worst, warnings, GRID_TOLERANCES.length * model.modes() + fineness);
    }

    /** It lengthens the worst ring, or the shortest of equals, until none is too short or the modes run out. */
    private List<Integer> grown(int[] lengths) {
        while (true) {
            int worst = IntStream.range(0, lengths.length)
                    .boxed()
                    .max(Comparator.comparingDouble(d -> excess(lengths, d) * (1 + 1e-9 / lengths[d])))
                    .orElseThrow();
            int longer = size.atLeast(worst, lengths[worst] + 1);
            if (excess(lengths, worst) <= 1 || size.modes(lengths) / lengths[worst] * longer > Region.MAX_MODES)
                return Arrays.stream(lengths).boxed().toList();
            lengths[worst] = longer;
        }
    }

    /** Above 1 if this ring is too short. */
    private double excess(int[] lengths, int d) {
        if (lengths[d] == needs.model.lattice().size().get(d)) return 0;
        // A power of two, so that near targets share a torus.
        double tolerance = SHARE_OF_TARGET * Math.scalb(1.0, Math.getExponent(needs.target / needs.norm));
        double terms = needs.sumsOverPairs ? size.modes(lengths) : 1;
        double excess = error.forecast(d, lengths[d]) * terms / tolerance;
        if (needs.wholeLattice == null || needs.equilibria().isEmpty()) return excess;
        double radius = (lengths.length == 1 ? CHAIN_MOMENTUM_RADIUS : MOMENTUM_RADIUS)
                * Math.cbrt(MOMENTUM_TARGET * SHARE_OF_TARGET / tolerance);
        return Math.max(excess, 2 * radius / lengths[d]);
    }

    /** Where a mode of the large lattice lies on the torus. */
    int fold(int mode) {
        Lattice large = needs.model.lattice();
        Grid torus = Grid.of(model.lattice().size());
        int perCell = model.modesPerCell();
        // Sites are counted from the first that is measured, so that neighbours across a ring's seam stay neighbours.
        int cell = torus.index(d -> {
            int position = large.coordinate(mode / model.modesPerSite(), d);
            return needs.origins[d]
                    + Grid.shortest(position - needs.origins[d], large.size().get(d));
        });
        return cell * perCell + mode % perCell;
    }
}
