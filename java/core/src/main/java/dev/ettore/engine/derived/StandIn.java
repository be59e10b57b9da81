package dev.ettore.engine.derived;

import dev.ettore.lattice.hamiltonian.Hamiltonian;
import dev.ettore.lattice.hamiltonian.LatticeHamiltonian;
import dev.ettore.lattice.hamiltonian.Periods;
import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.state.BlochState;
import dev.ettore.lattice.state.Equilibria;
import dev.ettore.lattice.state.FoldedState;
import dev.ettore.lattice.state.InitialState;
import dev.ettore.method.Member;
import dev.ettore.method.Posed;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Formula;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Problem;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import dev.ettore.problem.keys.Keys;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.util.ArithmeticUtils;

/**
 * A torus that stands in for a lattice that is infinite, or too large to write out, where the model and the state repeat. It is the
 * smallest whose error is a small share of the target, within the limit on modes.
 */
final class StandIn {
    private static final double SHARE_OF_TARGET = 0.05;
    private static final int LEAST_RADIUS = 3;

    /** For the state's momentum grid. They are few, so that a run that is resumed with a smaller target mostly keeps its samples. */
    private static final double[] GRID_TOLERANCES = {1e-3, 1e-5, BlochState.FINEST};

    /** How much of a way round the torus shows in a stationary state. It is four times what Hubbard rings of 6 to 10 sites gave. Further dimensions thin it out. */
    private static final double STATIONARY_WRAP = 0.01;

    /** The size is chosen before the state is known, as if its correlations half way round were this large. */
    private static final double FAR_CORRELATION = 0.03;

    /** What a measured momentum, which spreads over the whole lattice, asks for beyond the light cone: this much at this target. */
    private static final double MOMENTUM_RADIUS = 8;

    private static final double MOMENTUM_TARGET = 1e-3;

    /** At k = 0 a free structure factor lacks just the squared correlations beyond the torus. The rest is for what the interaction adds to them. */
    private static final double TAIL_MARGIN = 1.25;

    final LatticeModel model;

    /** An estimate of what a structure factor lacks. */
    final double squaresBeyond;

    final Posed.StandIn posed;

    private final LatticeModel whole;
    private final Needs needs;
    private final MeasuredMomenta measured;
    private final int[] periods;
    private final double time;

    /** Which of the {@link #GRID_TOLERANCES}. */
    private final int fineness;

    private final double lambdaT;
    private final List<DoubleBinaryOperator> amplitudes;

    /** Whether the state commutes with H₀ on any torus, as that of a single band does. Then only vertices can feel a far correlation. */
    private final boolean isStationary;

    /** Nothing if the lattice needs none, or does not repeat. */
    static Optional<StandIn> of(
            Problem problem,
            Settings settings,
            boolean helps,
            Needs needs,
            Repetition repetition,
            MeasuredMomenta measured,
            Backend backend,
            Deadline deadline) {
        LatticeModel model = (LatticeModel) problem.model();
        boolean correlated = Member.components(problem.state()).stream()
                .anyMatch(part -> Equilibria.of(part.state()).isPresent());
        if (!BlochState.isNeededFor(model) || !(needs.wholeLattice != null || (helps && correlated)))
            return Optional.empty();
        if (needs.wholeLattice != null) repetition.require(needs.wholeLattice);
        int[] least = leastLengths(model, needs, repetition.periods);
        boolean fits = modes(model, least) <= Region.MAX_MODES;
        if (!fits && needs.wholeLattice != null && model.lattice().infinite().contains(true))
            throw new ProblemException(
                    Keys.observable(needs.wholeLattice),
                    "the momenta and distances that are measured need a torus of " + Arrays.toString(least)
                            + " cells, past the limit of " + Region.MAX_MODES
                            + " modes; take simpler fractions of pi, or fewer points");
        return fits
                ? Optional.of(
                        new StandIn(problem, settings, needs, repetition.periods, least, measured, backend, deadline))
                : Optional.empty();
    }

    private static double modes(LatticeModel model, int[] lengths) {
        return Arrays.stream(lengths)
                .asDoubleStream()
                .reduce(model.modesPerSite() * model.lattice().sitesPerCell(), (a, b) -> a * b);
    }

    /** Every length must be a multiple of this. */
    private static int step(LatticeModel model, Needs needs, int[] periods, int d) {
        int length = model.lattice().size().get(d);
        int unit = ArithmeticUtils.lcm(periods[d], 2);
        if (unit == Periods.NONE) return length;
        return IntStream.iterate(unit, step -> step < Math.min(length, 2 * Region.MAX_MODES), step -> step + unit)
                .filter(step -> needs.fit(d, step))
                .findFirst()
                .orElse(length);
    }

    private static int[] leastLengths(LatticeModel model, Needs needs, int[] periods) {
        return IntStream.range(0, periods.length)
                .map(d -> {
                    int step = step(model, needs, periods, d);
                    return Math.min(
                            model.lattice().size().get(d),
                            step * Math.ceilDiv(2 * (needs.extents[d] + LEAST_RADIUS), step));
                })
                .toArray();
    }

    private StandIn(
            Problem problem,
            Settings settings,
            Needs needs,
            int[] periods,
            int[] least,
            MeasuredMomenta measured,
            Backend backend,
            Deadline deadline) {
        whole = (LatticeModel) problem.model();
        this.needs = needs;
        this.measured = measured;
        this.periods = periods;
        time = needs.span.reach();
        fineness = (int) Arrays.stream(GRID_TOLERANCES, 0, GRID_TOLERANCES.length - 1)
                .filter(tolerance -> needs.sumsOverPairs || 50 * tolerance * needs.norm > settings.error())
                .count();
        int[] block = LatticeHamiltonian.firstSites(
                whole.lattice(),
                IntStream.range(0, least.length)
                        .map(d -> periods[d] == Periods.NONE ? least[d] : periods[d])
                        .toArray());
        Speeds speeds =
                new Speeds(whole, Hamiltonian.of(whole, 0, needs.coupling, deadline), Arrays.stream(block), needs.span);
        lambdaT = speeds.strength() * time;
        amplitudes =
                IntStream.range(0, least.length).mapToObj(speeds::amplitude).toList();
        List<Optional<Equilibria>> components = Member.components(problem.state()).stream()
                .map(part -> Equilibria.of(part.state()))
                .toList();
        isStationary = block.length == 1
                && Stream.concat(
                                Stream.of(whole),
                                components.stream().flatMap(Optional::stream).map(given ->
                                        (LatticeModel) given.source(whole)))
                        .allMatch(some ->
                                some.formula(LatticeModel.Parameter.PAIRING).equals(Formula.of(0)));
        model = whole.withSize(
                lengths(least, settings.error(), components.stream().anyMatch(Optional::isPresent)));
        List<InitialState> states = new ArrayList<>();
        List<String> warnings = new ArrayList<>();
        double worst = 0;
        double squares = 0;
        for (Optional<Equilibria> component : components) {
            Optional<FoldedState> folded = component.flatMap(given -> folded(given, backend, warnings, deadline));
            states.add(folded.<InitialState>map(state -> state)
                    .orElseGet(() -> component.isPresent()
                            ? (_, _) -> {
                                throw new CancellationException(deadline.reason());
                            }
                            : InitialState.of(State.neel(), model, 0, backend, warnings::add, deadline)));
            if (folded.isEmpty()) continue;
            squares = Math.max(squares, folded.get().squaresBeyond());
            worst = Math.max(worst, error(folded.get(), deadline));
        }
        squaresBeyond = TAIL_MARGIN * squares;
        posed = new Posed.StandIn(
                states,
                worst
                        + IntStream.range(0, least.length)
                                .mapToDouble(d -> wrap(d, model.lattice().size().get(d)))
                                .sum(),
                warnings,
                GRID_TOLERANCES.length * model.modes() + fineness);
    }

    /** Nothing if the run was stopped, which the engine then finds for itself. */
    private Optional<FoldedState> folded(Equilibria given, Backend backend, List<String> warnings, Deadline deadline) {
        try {
            return Optional.of(new FoldedState(
                    new BlochState(
                            given,
                            (LatticeModel) given.source(whole),
                            GRID_TOLERANCES[fineness],
                            backend,
                            warnings::add),
                    model.lattice(),
                    measured.in(given),
                    deadline));
        } catch (CancellationException stopped) {
            return Optional.empty();
        }
    }

    private double error(FoldedState state, Deadline deadline) {
        double error = state.misfit(this::reach) + InitialState.errorGain(lambdaT) * state.error(new int[0], deadline);
        // The self-energy of a momentum holds three lines at every distance, which no light cone cuts off.
        return needs.occupiedMomenta.isEmpty()
                ? error
                : error + 4 * lambdaT * lambdaT * state.squaresBeyond() * state.misfit((_, _) -> 1);
    }

    /**
     * How much a wrong correlation at a distance shows in an observable of norm 1. The two ends of a line go back from the observable
     * in opposite directions, unless the state is stationary. The factors were set on the first two orders of Fermi seas in one to
     * three dimensions, a few times above the largest error seen.
     */
    private double reach(int direction, int cells) {
        double beyond = cells - needs.extents[direction];
        double once = amplitudes.get(direction).applyAsDouble(beyond, time);
        double twice = amplitudes.get(direction).applyAsDouble(beyond, 2 * time);
        if (!isStationary) return 4 * InitialState.errorGain(lambdaT) * twice;
        return (beyond <= 0 || needs.hasTwoTimes ? 4 : 0) * once + 0.5 * lambdaT * (once + 0.01 * lambdaT * twice);
    }

    /** The error from the particles that meet half way round. */
    private double wrap(int direction, int length) {
        if (length == whole.lattice().size().get(direction)) return 0;
        DoubleUnaryOperator round =
                duration -> amplitudes.get(direction).applyAsDouble(length - needs.extents[direction], duration);
        if (!isStationary) return 4 * InitialState.errorGain(lambdaT) * round.applyAsDouble(2 * time);
        return 4 * round.applyAsDouble(time)
                + STATIONARY_WRAP
                        / Math.pow(periods.length, 2)
                        * lambdaT
                        * (1 + lambdaT)
                        * round.applyAsDouble(2 * time);
    }

    private List<Integer> lengths(int[] least, double target, boolean correlated) {
        int[] lengths = least.clone();
        int[] steps = IntStream.range(0, least.length)
                .map(d -> step(whole, needs, periods, d))
                .toArray();
        boolean pins = correlated && needs.wholeLattice != null;
        double tolerance = SHARE_OF_TARGET * Math.scalb(1.0, Math.getExponent(target / needs.norm));
        IntToDoubleFunction excess = d -> {
            if (lengths[d] == whole.lattice().size().get(d)) return 0;
            int radius = lengths[d] / (needs.occupiedMomenta.isEmpty() ? 2 : 4) - periods[d] + 1;
            double error = wrap(d, lengths[d]) + (correlated ? FAR_CORRELATION * reach(d, radius) : 0);
            double wanted = pins
                    ? MOMENTUM_RADIUS
                            * Math.cbrt(MOMENTUM_TARGET * SHARE_OF_TARGET / tolerance)
                            * (least.length == 1 ? 8 : 1)
                    : 0;
            return Math.max(
                    error * (needs.sumsOverPairs ? modes(whole, lengths) : 1) / tolerance, 2 * wanted / lengths[d]);
        };
        while (true) {
            int worst = IntStream.range(0, lengths.length)
                    .boxed()
                    .max(Comparator.comparingDouble(d -> excess.applyAsDouble(d) * (1 + 1e-9 / lengths[d])))
                    .orElseThrow();
            int longer = Math.min(whole.lattice().size().get(worst), lengths[worst] + steps[worst]);
            if (excess.applyAsDouble(worst) <= 1 || modes(whole, lengths) / lengths[worst] * longer > Region.MAX_MODES)
                return Arrays.stream(lengths).boxed().toList();
            lengths[worst] = longer;
        }
    }

    /** Where a mode of the large lattice lies on the torus. */
    int fold(int mode) {
        Lattice large = whole.lattice();
        int perCell = whole.modesPerSite() * large.sitesPerCell();
        int cell = 0;
        for (int d = periods.length - 1; d >= 0; d--) {
            int length = model.lattice().size().get(d);
            int position = large.coordinate(mode / whole.modesPerSite(), d);
            // Round a finite ring, sites are counted from the first that is measured, so that neighbours stay
            // neighbours.
            if (length < large.size().get(d))
                position = needs.origins[d]
                        + Needs.apart(position, needs.origins[d], large.size().get(d));
            cell = cell * length + Math.floorMod(position, length);
        }
        return cell * perCell + mode % perCell;
    }
}
