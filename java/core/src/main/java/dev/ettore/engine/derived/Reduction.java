package dev.ettore.engine.derived;

import dev.ettore.lattice.bloch.BlochState;
import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.hamiltonian.Hamiltonian;
import dev.ettore.lattice.hamiltonian.LatticeHamiltonian;
import dev.ettore.lattice.hamiltonian.Majoranas;
import dev.ettore.lattice.hamiltonian.Periods;
import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.hamiltonian.Terms;
import dev.ettore.method.Posed;
import dev.ettore.method.Repetition;
import dev.ettore.method.Solver;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Grid;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.Observable;
import dev.ettore.problem.Observables;
import dev.ettore.problem.Operator;
import dev.ettore.problem.Problem;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.model.Description;
import dev.ettore.result.Estimate;
import dev.ettore.result.Result;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One run's problem as the methods get it, and the way back to the results that were asked for. */
public final class Reduction {
    /** The reason of a result whose parts all met their targets, so that a run with a smaller one may help. */
    static final String PARTS_TOO_ROUGH =
            "the errors of its parts add up to more than the target; ask for a larger error";

    public final Posed posed;

    private final Description whole;
    private final Settings settings;
    private final Deadline deadline;
    private final double coupling;
    private final Span span;
    private final @Nullable Repetition repetition;
    private final @Nullable FiniteSizeTorus torus;
    private final @Nullable MeasuredMomenta momenta;

    /** The problem's own, or that of its torus. */
    private final Description model;

    private final Parts parts = new Parts();
    private final OneTimeParts oneTime;
    private final TwoTimeParts twoTime;
    private final List<Derived> derived = new ArrayList<>();
    private long pairTerms;

    /** Whether the methods cannot take the problem as it is. */
    public static boolean isNeededFor(Problem problem) {
        return BlochState.isNeededFor(Description.of(problem.model()))
                || problem.observables().values().stream()
                        .anyMatch(observable -> !(observable instanceof Operator
                                || observable instanceof Observable.Momentum
                                || (observable instanceof Observable.Energy
                                        && !problem.model().isDriven())));
    }

    public Reduction(Problem problem, Settings settings, Solver solver, Backend backend, Deadline deadline) {
        whole = Description.of(problem.model());
        this.settings = settings;
        // Without its parts, a stopped run could not even name its results.
        this.deadline = deadline.withGrace();
        coupling = whole.strongestCoupling(settings);
        span = Needs.span(problem, settings);
        if (whole.hasLattice()) {
            Needs needs = new Needs(problem, settings, coupling);
            repetition = needs.repetition;
            momenta = new MeasuredMomenta(needs, backend, deadline);

            torus = solver.takesAnyLattice()
                    ? null
                    : FiniteSizeTorus.of(needs, solver.usesTranslations(), momenta, backend, deadline)
                            .orElse(null);
            if (needs.wholeLattice != null && torus == null) {
                repetition.require(needs.wholeLattice);
                if (!solver.takesAnyLattice())
                    Region.requireWithinLimit(whole.modes(), Keys.observable(needs.wholeLattice));
            }
        } else {
            repetition = null;
            momenta = null;
            torus = null;
        }
        model = torus == null ? whole : torus.model;
        oneTime = new OneTimeParts(parts, model, settings, span, this.deadline);
        twoTime = new TwoTimeParts(parts, model, settings, this.deadline);
        problem.observables().forEach((name, observable) -> {
            try {
                derived.add(derive(name, observable));
            } catch (ProblemException e) {
                throw e.place().equals(Keys.OBSERVABLES) ? new ProblemException(Keys.observable(name), e.reason()) : e;
            }
        });
        posed = new Posed(
                new Problem(model.source(), problem.state(), parts.observables),
                parts.twoTimes,
                parts.withoutInteraction,
                torus == null ? null : torus.posed,
                false);
    }

    private Derived derive(String name, Observable observable) {
        return switch (observable) {
            case Operator operator -> asItIs(name, folded(operator));
            case Observable.Momentum momentum -> withOccupationError(asItIs(name, momentum), momentum, 1);
            case Observable.Energy energy -> energy(name, energy);
            // Over a whole torus it is seen to be conserved, and is not sampled.
            case Observable.MeanDensity density -> {
                int[] block = block(name, torus == null ? 1 : Periods.NONE);
                yield densities(name, block, density.spin(), _ -> density.scale() / block.length);
            }
            case Observable.Imbalance imbalance -> {
                int[] block = block(name, 2);
                long even = Arrays.stream(block).filter(model.lattice()::isEven).count();
                yield densities(
                        name, block, imbalance.spin(), site -> (model.lattice().isEven(site) ? 1.0 : -1.0) / even);
            }
            case Observable.Current current ->
                oneTime.current(name, whole.requireLattice(Keys.OBSERVABLES, "this observable"), current, this::folded);
            case Observable.Connected pair -> oneTime.connected(name, folded(pair.first()), folded(pair.second()));
            case Observable.StructureFactor factor -> structureFactor(name, factor);
            case Observable.TwoTime pair ->
                twoTime.function(name, folded(pair.left()), folded(pair.right()), pair.rightTime());
            case Observable.Green green ->
                withOccupationError(
                        twoTime.green(name, green, this::folded), green.ends(), feelsOccupation(green.kind()));
            case Observable.Spectrum spectrum ->
                withOccupationError(
                        twoTime.spectrum(name, spectrum, localRates(spectrum.ends()), this::folded),
                        spectrum.ends(),
                        feelsOccupation(spectrum.kind()) / spectrum.resolution());
        };
    }

    private Derived withOccupationError(Derived results, Observable.Green.Ends ends, double gain) {
        return momenta != null && ends instanceof Observable.Momentum momentum
                ? momenta.counted(results, momentum, gain)
                : results;
    }

    /** One level's occupation is a factor of its lesser and greater functions, and cancels in their difference. */
    private static double feelsOccupation(Observable.Green.Kind kind) {
        return kind == Observable.Green.Kind.RETARDED ? 0 : 1;
    }

    private Derived asItIs(String name, Observable observable) {
        parts.observables.put(name, observable);
        return row -> (row.byName().containsKey(name) ? Stream.of(name) : Stream.of(name + ".re", name + ".im"))
                .map(part -> Objects.requireNonNull(row.byName().get(part)))
                .toList();
    }

    private Description lattice(String name) {
        return model.requireLattice(Keys.observable(name), "this observable");
    }

    private int folded(int mode) {
        Majoranas.requireMode(mode, whole.modes(), Keys.OBSERVABLES);
        return torus == null ? mode : torus.fold(mode);
    }

    private Operator folded(Operator operator) {
        return torus == null ? operator : Description.renumbered(operator, this::folded);
    }

    /** The sites that stand for all, with periods that are multiples of {@code least}. */
    private int[] block(String name, int least) {
        Description on = lattice(name);
        Objects.requireNonNull(repetition).require(name);
        int[] block = repetition.block(on.lattice(), least);
        Region.requireWithinLimit((long) block.length * on.modesPerSite(), Keys.observable(name));
        return block;
    }

    private Derived densities(String name, int[] sites, Observables.Spin spin, IntToDoubleFunction weight) {
        Observables named = model.observables();
        return asItIs(name, OneTimeParts.weighted(Arrays.stream(sites), site -> named.density(site, spin), weight));
    }

    private Derived energy(String name, Observable.Energy energy) {
        if (BlochState.isNeededFor(whole)) {
            int[] block = block(name, 1);
            double sites = whole.isInfinite() ? 1 : whole.lattice().sites();
            Terms terms = LatticeHamiltonian.startingOn(model, Arrays.stream(block));
            return oneTime.energy(name, terms, energy.scale() * sites / block.length, false);
        }
        if (!model.isDriven()) return asItIs(name, energy);
        return oneTime.energy(
                name, Hamiltonian.of(model, 0, model.interaction(), deadline).whole(), energy.scale(), true);
    }

    private Derived structureFactor(String name, Observable.StructureFactor factor) {
        Lattice lattice = lattice(name).lattice();
        if (!factor.connected() && whole.isInfinite())
            throw new ProblemException(
                    Keys.observable(name),
                    "on an infinite lattice the structure factor must be connected, since its Bragg peaks are infinite");
        if (!factor.connected() && torus != null) Region.requireWithinLimit(whole.modes(), Keys.observable(name));
        int[] periods = Objects.requireNonNull(repetition).periods;
        boolean fits = IntStream.range(0, periods.length)
                .allMatch(d -> periods[d] == Periods.NONE
                        || Grid.fits(factor.k().get(d), lattice.size().get(d)));
        int[] block = block(name, fits ? 1 : Periods.NONE);
        pairTerms += (long) block.length * model.modes() * (model.modes() / lattice.sites());
        if (pairTerms > OneTimeParts.MAX_PAIR_TERMS)
            throw new ProblemException(
                    Keys.observable(name),
                    "the structure factors have more terms than the limit of " + OneTimeParts.MAX_PAIR_TERMS
                            + "; ask for fewer momenta");
        // A wave that differs from block to block has no mean.
        boolean isBragg = !fits
                || IntStream.range(0, periods.length)
                        .allMatch(d -> Grid.fits(factor.k().get(d), periods[d]));
        return oneTime.structureFactor(name, factor, block, isBragg, torus == null ? 0 : torus.squaresBeyond);
    }

    private LocalRates localRates(Observable.Green.Ends ends) {
        Hamiltonian hamiltonian = Hamiltonian.of(model, 0, coupling, deadline);
        IntStream sites;
        if (ends instanceof Observable.Green.Modes modes) {
            sites = Needs.both(modes).map(mode -> folded(mode) / model.modesPerSite());
        } else {
            model.requireLattice(Keys.OBSERVABLES, "a momentum");
            sites = Arrays.stream(Objects.requireNonNull(repetition).block(model.lattice(), 1));
        }
        return new LocalRates(model, hamiltonian, sites, span);
    }

    /** The results that were asked for, from those of the parts. */
    public Result combine(Result ofParts) {
        int rows = settings.times().size() * Math.max(1, settings.couplings().size());
        int width = ofParts.estimates().size() / rows;
        List<Estimate> estimates = new ArrayList<>();
        for (int r = 0; r < rows; r++)
            estimates.addAll(combine(ofParts.estimates().subList(r * width, (r + 1) * width)));
        return new Result(estimates, ofParts.warnings(), ofParts.certified(), ofParts.samples());
    }

    /** The same for one time and coupling. */
    public List<Estimate> combine(List<Estimate> ofParts) {
        Row row = new Row(
                ofParts.getFirst().time(),
                ofParts.getFirst().interaction(),
                ofParts.stream().collect(Collectors.toMap(Estimate::observable, e -> e)));
        return derived.stream()
                .flatMap(observable -> observable.from(row).stream())
                .toList();
    }

    /** The largest error that a smaller target for the parts could bring down, or 0. */
    public static double curableError(Result result) {
        return result.estimates().stream()
                .filter(e -> e.reason().equals(PARTS_TOO_ROUGH))
                .mapToDouble(Estimate::error)
                .max()
                .orElse(0);
    }
}
