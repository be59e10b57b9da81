package dev.ettore.method.kinetic;

import dev.ettore.lattice.bloch.BlochState;
import dev.ettore.lattice.bloch.FoldedState;
import dev.ettore.lattice.bloch.SharpMomenta;
import dev.ettore.lattice.cone.LightCone;
import dev.ettore.lattice.cone.TorusSize;
import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.hamiltonian.Hamiltonian;
import dev.ettore.lattice.hamiltonian.Periods;
import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.majorana.Monomial;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.state.Covariance;
import dev.ettore.lattice.state.Equilibria;
import dev.ettore.lattice.state.InitialState;
import dev.ettore.lattice.symmetry.PointGroup;
import dev.ettore.lattice.symmetry.Translations;
import dev.ettore.method.InitialStates;
import dev.ettore.method.Member;
import dev.ettore.method.Repetition;
import dev.ettore.method.Task;
import dev.ettore.method.TwoTime;
import dev.ettore.method.kinetic.grid.Crystal;
import dev.ettore.method.kinetic.system.DensityModel;
import dev.ettore.method.kinetic.system.KineticSystem;
import dev.ettore.method.kinetic.system.Scales;
import dev.ettore.method.kinetic.system.Scope;
import dev.ettore.numeric.Grid;
import dev.ettore.numeric.GridTransform;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.model.Description;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses where one member is solved: by wave number on a torus if it repeats, and else by site, in its light cone. The constants
 * are chosen. They set only the first torus, whose error is then measured on a {@link #wider} one.
 */
final class Layout {
    private static final int MOST_CELL_MODES = 512;
    private static final double STATE_TOLERANCE = 1e-5;

    /** A torus is this many cells long for each hop that a particle makes within the memory, and so many more. */
    private static final double CELLS_PER_HOP = 3.2;

    private static final int SPARE_CELLS = 6;

    /** The cells of an observable that those leave room for. */
    private static final int SPARE_EXTENT = 2;

    /** Rounded up to a ring that is allowed, this makes a torus about half as long again. */
    private static final double WIDENING = 1.4;

    /** The cells up to which a direction is too short to count as a dimension. */
    private static final int NARROW = 4;

    /** The most modes of a torus, whose tables are built before its memory is known. */
    private static final double MOST_PLACES = 4e6;

    /** Whether the lattice is so large that a torus stands in for it. */
    final boolean standsIn;

    private final Task task;
    private final Member member;
    private final double coupling;
    private final Span span;
    private final Hamiltonian hamiltonian;

    /** By direction, the lattice's cells in one that repeats. Empty if none does. */
    private final int[] periods;

    private final Map<List<Integer>, KineticSystem> built = new HashMap<>();
    private final List<List<Double>> momenta;
    private @Nullable SharpMomenta sharp;

    /** The rates, which are the same on every torus. */
    final Scales scales;

    /** See {@link WeakLinks}. */
    final double weakLink;

    Layout(Task task, double coupling, Span span, boolean byWaveNumber) {
        this.task = task;
        this.coupling = coupling;
        this.span = span;
        member = task.member();
        hamiltonian = member.at(coupling, task.deadline());
        momenta = Stream.concat(
                        Stream.of(member.waves),
                        member.observables.stream()
                                .flatMap(o -> Stream.ofNullable(o.twoTime()))
                                .map(TwoTime::waves))
                .flatMap(waves -> waves.momenta().stream())
                .distinct()
                .flatMap(this::images)
                .distinct()
                .toList();
        periods = byWaveNumber && member.model.lattice().periodic().contains(true) ? periods(member.model) : new int[0];
        standsIn = periods.length > 0 && BlochState.isNeededFor(member.model);
        if (standsIn) {
            Crystal whole =
                    new Crystal(member.model, periods, member.model.lattice().size());
            DensityModel model = model(whole);
            scales = Scales.of(model, whole, hamiltonian.modesPerSite());
            weakLink = WeakLinks.strongest(model, whole, span.furthest());
        } else {
            KineticSystem own = system(List.of());
            scales = own.scales;
            weakLink = WeakLinks.strongest(own.model, own.crystal, span.furthest());
        }
    }

    private int length(int direction) {
        return member.model.lattice().size().get(direction);
    }

    /** Under mirrors and swaps of axes. A torus that holds these too, with their true occupations, keeps the lattice's symmetries. */
    private Stream<List<Double>> images(List<Double> k) {
        return new PointGroup(Grid.of(member.model.lattice().size()), 1, 1)
                .aboutOrigin().stream().map(operation -> operation.onMomentum(k));
    }

    private int[] periods(Description on) {
        int[] lengths = Grid.of(on.lattice().size()).lengths();
        int[] found;
        if (BlochState.isNeededFor(on)) {
            found = new Repetition(on, member.source).periods.clone();
        } else {
            if (on.disorder() > 0) return new int[0];
            Region whole = Region.whole(hamiltonian, Keys.SIZE);
            Covariance state = Scope.gaussian(member.state(task.deadline()).on(whole.modes(), task.deadline()));
            found = Translations.keeping(
                            lengths, whole.size(), whole.symmetries().and(state::isKeptBy))
                    .periods();
        }
        double modes = on.modesPerCell();
        for (int d = 0; d < found.length; d++) {
            // On a shorter ring, a shift could turn a bond into its own reverse.
            if (found[d] == Periods.NONE || lengths[d] <= 2 * bondLength(on.lattice(), d)) found[d] = lengths[d];
            modes *= found[d];
        }
        return modes > MOST_CELL_MODES || Arrays.equals(found, lengths) ? new int[0] : found;
    }

    private static int bondLength(Lattice lattice, int direction) {
        return IntStream.range(0, lattice.sitesPerCell())
                .boxed()
                .flatMap(site -> lattice.links(site).stream())
                .map(Lattice.Link::bond)
                .filter(bond -> bond.role() == Lattice.Role.NEAREST)
                .mapToInt(bond -> Math.abs(List.of(bond.x(), bond.y(), bond.z()).get(direction)))
                .max()
                .orElse(0);
    }

    /** The directions in which the lattice has room for a kernel to decay. */
    int dimensions() {
        return (int) Math.max(
                1,
                member.model.lattice().size().stream()
                        .filter(length -> length > NARROW)
                        .count());
    }

    /** The rate of one hop along a direction. */
    double hop() {
        return scales.hopping() / 2 / dimensions();
    }

    /** Nothing if the torus would be past the limit. */
    Optional<KineticSystem> system(Resolution resolution) {
        if (!standsIn) return Optional.of(system(List.of()));
        double wanted = resolution.torusFactor()
                * (CELLS_PER_HOP * hop() * Math.min(span.reach(), resolution.memory()) + SPARE_CELLS);
        int extent = IntStream.range(0, periods.length).map(this::extent).max().orElseThrow();
        return atLeast(_ -> wanted + 2 * Math.max(0, extent - SPARE_EXTENT));
    }

    /** On a torus about half as long again as this one's, where the lattice has room. */
    Optional<KineticSystem> wider(KineticSystem system) {
        if (!standsIn) return Optional.of(system);
        return atLeast(d -> WIDENING * system.crystal.counts[d] * periods[d]);
    }

    private Optional<KineticSystem> atLeast(IntToDoubleFunction cells) {
        TorusSize size = new TorusSize(member.model.lattice(), hamiltonian.modesPerSite(), periods, momenta);
        int[] lengths = IntStream.range(0, periods.length)
                .map(d -> size.fastAtLeast(d, cells.applyAsDouble(d)))
                .toArray();
        if (size.modes(lengths) > MOST_PLACES || Arrays.stream(lengths).anyMatch(ring -> ring > GridTransform.LONGEST))
            return Optional.empty();
        return Optional.of(system(Arrays.stream(lengths).boxed().toList()));
    }

    /** The furthest apart that the two ends of a measured line lie. */
    private int extent(int direction) {
        Stream<Stream<Summand>> groups = member.observables.stream()
                .flatMap(observable -> observable.twoTime() != null
                        ? Stream.of(observable.twoTime().terms())
                        : observable.terms().stream().map(Stream::of));
        return groups.mapToInt(group -> {
                    int[] positions = group.flatMapToInt(term -> term.monomial().modes())
                            .filter(mode -> mode < hamiltonian.modes())
                            .map(mode ->
                                    member.model.lattice().coordinate(mode / hamiltonian.modesPerSite(), direction))
                            .toArray();
                    return Arrays.stream(positions)
                            .map(position -> Math.abs(Grid.shortest(position - positions[0], length(direction))))
                            .max()
                            .orElse(0);
                })
                .max()
                .orElse(0);
    }

    /** With no lengths, on the lattice itself. */
    private KineticSystem system(List<Integer> lengths) {
        return built.computeIfAbsent(lengths, _ -> {
            Deadline deadline = task.deadline();
            if (periods.length == 0) {
                LightCone cone = member.cone(coupling, span, false, deadline);
                Crystal region = new Crystal(cone.region().modes());
                return new KineticSystem(
                        member,
                        region,
                        model(region),
                        member.state(deadline),
                        member.error(cone, span, deadline),
                        task.backend(),
                        deadline);
            }
            List<Integer> size = standsIn ? lengths : member.model.lattice().size();
            Crystal torus = new Crystal(member.model, periods, size);
            DensityModel model = model(torus);
            InitialState state = standsIn ? stateOn(member.model.withSize(size)) : member.state(deadline);
            Scales rates = Scales.of(model, torus, hamiltonian.modesPerSite());
            double driveError = IntStream.range(0, model.parts - 1)
                    .mapToDouble(signal -> model.timeline.error(signal, () -> rates.frequency(true))
                            / Math.max(model.timeline.peak(signal), Double.MIN_NORMAL))
                    .sum();
            double error = InitialState.errorGain(Math.min(1, rates.coupling() * span.reach()))
                            * (standsIn ? state.error(new int[0], deadline) : 0)
                    + driveError * rates.frequency(true);
            return new KineticSystem(member, torus, model, state, error, task.backend(), deadline);
        });
    }

    private InitialState stateOn(Description torus) {
        return Equilibria.of(member.source)
                .<InitialState>map(given -> new FoldedState(
                        sharpMomenta(given), torus.lattice(), STATE_TOLERANCE, _ -> {}, task.deadline()))
                .orElseGet(() -> InitialStates.of(member.source, torus, 0, task.backend(), _ -> {}, task.deadline()));
    }

    private SharpMomenta sharpMomenta(Equilibria given) {
        if (sharp == null)
            sharp = new SharpMomenta(
                    given,
                    member.model,
                    new Repetition(member.model, member.source).mixedWith(momenta),
                    task.goal().error(),
                    task.backend(),
                    task.deadline());
        return sharp;
    }

    private DensityModel model(Crystal crystal) {
        Stream<Monomial> measured = member.observables.stream()
                .flatMap(observable -> observable.terms().stream())
                .map(Summand::monomial)
                .filter(monomial -> monomial.degree() == 4);
        return new DensityModel(hamiltonian, crystal, measured, span, task.deadline());
    }
}
