package dev.ettore.method.series;

import dev.ettore.lattice.cone.LightCone;
import dev.ettore.lattice.cone.Torus;
import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.majorana.Monomial;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.state.LocalState;
import dev.ettore.lattice.symmetry.Translations;
import dev.ettore.method.MajoranaObservable;
import dev.ettore.method.Member;
import dev.ettore.method.Posed;
import dev.ettore.method.Task;
import dev.ettore.method.TwoTime;
import dev.ettore.method.sampling.Estimator;
import dev.ettore.method.sampling.TermKey;
import dev.ettore.method.series.error.Prior;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Resources;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Expansion;
import dev.ettore.problem.Settings;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.memory.MemoryLimit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * The tables that a run builds before it samples.
 *
 * @param cutError see {@link Member#error}
 * @param definition see {@link TermKey}
 * @param images by observable, and then by part of a correlation
 * @param zerosPersist see {@link Prior}
 */
public record SeriesSystem(
        Estimator estimator,
        LightCone cone,
        double cutError,
        int definition,
        List<SymmetryImage> images,
        List<Correlation> correlations,
        boolean zerosPersist) {
    /** Everything that the tables depend on. */
    private record Inputs(
            SeriesSolver solver,
            int member,
            Expansion expansion,
            Span span,
            boolean wideCone,
            double coupling,
            boolean sweep,
            boolean isTuned,
            WorkEstimate workEstimate,
            MemoryLimit memory) {}

    /** The task's latest tables if they serve, and else new ones. */
    public static SeriesSystem of(SeriesSolver solver, Task task) {
        Member member = task.member();
        Settings settings = task.settings();
        double coupling = member.model.strongestCoupling(settings);
        Inputs inputs = new Inputs(
                solver,
                member.index,
                settings.expansion(),
                member.spanFor(task.span(), coupling, task.goal().error(), task.deadline()),
                solver.cutsLightCone() && member.needsWideCone(settings.error()),
                coupling,
                !settings.couplings().isEmpty(),
                isTuned(solver, task),
                WorkEstimate.of(task),
                MemoryLimit.of(settings));
        Resources resources = new Resources(task.backend(), task.pool(), task.deadline(), inputs.memory.bytes());
        // Allocating one large table can take seconds, with no look at the clock.
        Deadline late = task.deadline().withGrace();
        Supplier<SeriesSystem> work = () -> build(member, inputs, resources);
        return task.tables().get(inputs, SeriesSystem.class, () -> late.await(work, late::passed, Deadline.TOO_SHORT));
    }

    /** These observables, and then the parts of their correlations. Only the norms and degrees of those are of use. */
    List<MajoranaObservable> withParts(List<MajoranaObservable> observables) {
        List<MajoranaObservable> all = new ArrayList<>(observables);
        while (all.size() < images.size()) all.add(new MajoranaObservable("", List.of()));
        for (Correlation parts : correlations) {
            all.set(parts.connected(), new MajoranaObservable("", parts.product()));
            for (int factor : List.of(parts.firstIndex(), parts.secondIndex())) {
                List<Summand> terms = factor == parts.firstIndex() ? parts.first() : parts.second();
                for (int index : List.of(factor, images.get(factor).sampled()))
                    if (index >= observables.size()) all.set(index, new MajoranaObservable("", terms));
            }
        }
        return all;
    }

    /** A resumed run keeps to the terms that it has samples of. */
    private static boolean isTuned(SeriesSolver solver, Task task) {
        Settings settings = task.settings();
        return solver.usesTranslations()
                && task.execution()
                        .ledger()
                        .anyKey(task.member().index)
                        .map(key -> (key.definition() & TermKey.TUNED) != 0)
                        .orElse(settings.order().isEmpty() && settings.samples().isEmpty() && !settings.resummed());
    }

    private static SeriesSystem build(Member member, Inputs inputs, Resources resources) {
        Deadline deadline = resources.deadline();
        LightCone cone = inputs.solver.cutsLightCone()
                ? member.cone(inputs.coupling, inputs.span, inputs.wideCone, deadline)
                : new LightCone(Region.whole(member.hamiltonian, Keys.SIZE), 0, false);
        Optional<Torus> torus = inputs.solver.usesTranslations()
                ? Torus.around(
                        cone.region(),
                        member.model,
                        member.at(inputs.coupling, deadline),
                        member.state(deadline),
                        inputs.span,
                        deadline)
                : Optional.empty();
        Region region = torus.map(Torus::region).orElse(cone.region());
        LocalState state = torus.<LocalState>map(Torus::state)
                .orElseGet(() -> member.state(deadline).on(region.modes(), deadline));
        Translations translations = torus.map(Torus::translations).orElseGet(() -> Translations.none(region.size()));
        List<List<Summand>> observables = member.observablesIn(region).stream()
                .map(terms -> orItsValue(terms, region, state, resources.backend()))
                .collect(Collectors.toCollection(ArrayList::new));
        List<Correlation> candidates = new ArrayList<>();
        for (int o = 0; o < member.observables.size() && inputs.isTuned && member.waves.count() == 0; o++) {
            Correlation.of(o, observables.size(), observables.get(o), member.hamiltonian.modesPerSite())
                    .ifPresent(parts -> {
                        candidates.add(parts);
                        // The connected part is no operator, and so no other's image.
                        observables.addAll(List.of(List.of(), parts.first(), parts.second()));
                    });
        }
        // Densities only shift levels, so they start no motion that the low orders miss.
        boolean densitiesAlone = Region.vertices(region.peaks(inputs.span)).stream()
                .allMatch(vertex -> vertex.monomial().isDiagonal());
        List<SymmetryImage> images =
                Symmetries.images(member.model, region, state, observables, member.waves, deadline);
        List<Correlation> correlations = candidates.stream()
                .filter(parts -> images.get(parts.whole()).sampled() == parts.whole())
                .toList();
        SampledObservables sampled = SampledObservables.of(
                observables, images, member.waves, region.size(), member.hamiltonian.modesPerSite());
        Map<Integer, TwoTime> twoTimes = new TreeMap<>();
        for (int o = 0; o < member.observables.size(); o++) {
            TwoTime twoTime = member.observables.get(o).twoTime();
            if (twoTime != null) twoTimes.put(o, twoTime.inside(region));
        }
        Estimator estimator = inputs.solver.estimator(
                new SeriesProblem(
                        member,
                        region,
                        state,
                        sampled.observables(),
                        correlations,
                        twoTimes,
                        translations,
                        sampled.waves(),
                        inputs.span,
                        inputs.coupling,
                        inputs.sweep,
                        inputs.expansion,
                        inputs.isTuned,
                        inputs.workEstimate),
                resources);
        Posed.FiniteSize finiteSize = member.posed.finiteSize();
        int definition = (inputs.wideCone ? TermKey.WIDE_CONE : 0)
                | (cone.keptForMeanField() ? TermKey.MEAN_FIELD_SITES : 0)
                | (inputs.isTuned ? TermKey.TUNED : 0)
                | (finiteSize == null ? 0 : TermKey.TORUS * finiteSize.variant());
        return new SeriesSystem(
                estimator,
                cone,
                member.error(cone, inputs.span, deadline),
                definition,
                images,
                correlations,
                densitiesAlone && estimator.isSmooth());
    }

    /** A conserved charge, such as the particle number, is replaced by its value: its terms would cancel only in the mean. */
    private static List<Summand> orItsValue(
            List<Summand> observable, Region region, LocalState state, Backend backend) {
        List<Summand> evolving = Summand.evolving(observable);
        if (2 * evolving.size() < region.size()
                || !evolving.stream()
                        .allMatch(term -> term.monomial().degree() == 2
                                && term.monomial().index(0) < 2 * region.size()
                                && term.monomial().isDiagonal())) return observable;
        double[] charges = new double[region.size()];
        for (Summand term : evolving) charges[term.monomial().index(0) / 2] = term.coefficient();
        return region.conserves(mode -> charges[mode])
                ? List.of(new Summand(state.expectation(observable, backend), Monomial.IDENTITY))
                : observable;
    }
}
