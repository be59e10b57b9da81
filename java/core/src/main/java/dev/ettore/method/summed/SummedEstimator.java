package dev.ettore.method.summed;

import dev.ettore.lattice.cone.Torus;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.motion.FreeDynamics;
import dev.ettore.lattice.motion.FreeEvolution;
import dev.ettore.lattice.state.Covariance;
import dev.ettore.method.TwoTime;
import dev.ettore.method.sampling.Estimator;
import dev.ettore.method.series.Correlation;
import dev.ettore.method.series.SeriesProblem;
import dev.ettore.method.summed.diagram.Modulation;
import dev.ettore.method.summed.diagram.Quadrature;
import dev.ettore.method.summed.diagram.TwoTimeDiagrams;
import dev.ettore.method.summed.diagram.TwoTimeForm;
import dev.ettore.method.summed.diagram.WickProblem;
import dev.ettore.numeric.Resources;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.pool.Pool;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.keys.Reasons;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Samples only the vertices' times and places; free evolution and commutators are summed by Wick's theorem. */
final class SummedEstimator implements Estimator {
    private static final int MAX_DEGREE = 128;

    private final FreeEvolution evolution;
    private final Map<Integer, Correlation> byConnected = new HashMap<>();
    private final List<List<Summand>> observables;

    /** By observable; null where every order above 0 vanishes. */
    private final @Nullable RouteChoice[] routes;

    private final WickProblem problem;
    private final Map<Integer, TwoTime> twoTimes;
    private final @Nullable TwoTimeDiagrams twoTimeDiagrams;

    SummedEstimator(SummedSolver solver, SeriesProblem series, Covariance state, Resources resources) {
        observables = series.observables();
        for (Correlation parts : series.correlations()) byConnected.put(parts.connected(), parts);
        twoTimes = series.twoTimes();
        problem = new WickProblem(
                Splittings.of(series, series.region(), state, series.translations(), resources),
                state,
                withFactors(series),
                twoTimes.entrySet().stream()
                        .collect(Collectors.toMap(Map.Entry::getKey, entry -> new TwoTimeForm(entry.getValue()))),
                series.span(),
                series.translations(),
                series.waves(),
                series.member().hamiltonian.modesPerSite() == 2,
                series.waves().count() == 0
                        ? List.of()
                        : new Torus(series.region(), state, series.translations()).symmetries(series.member().model),
                series.workEstimate().times());
        evolution = new FreeEvolution(
                FreeDynamics.of(problem.splitting().free()), state, problem.waves(), problem.translations());
        boolean interacts =
                !problem.splitting().vertices().isEmpty() && problem.span().reach() > 0;
        if (interacts
                && series.member().observables.stream().anyMatch(observable -> observable.degree() > MAX_DEGREE)) {
            throw new ProblemException(
                    Keys.OBSERVABLES,
                    "summed takes terms of up to " + MAX_DEGREE + " Majoranas" + Reasons.OTHER_METHOD);
        }
        Router router = new Router(solver, series, problem, resources);
        routes = interacts ? router.routes() : new RouteChoice[observables.size()];
        twoTimeDiagrams = twoTimes.isEmpty() ? null : new TwoTimeDiagrams(router.general(), problem);
        if (twoTimeDiagrams == null || !interacts) return;
        SampleSource source = router.source(twoTimeDiagrams);
        for (int o : twoTimes.keySet())
            if (twoTimeDiagrams.terms(o).length > 0) routes[o] = new RouteChoice(o, source, null);
    }

    /** A connected part needs its own factors, even where their means come from an image. */
    private static List<List<Summand>> withFactors(SeriesProblem series) {
        List<List<Summand>> all = new ArrayList<>(series.observables());
        for (Correlation parts : series.correlations()) {
            all.set(parts.firstIndex(), parts.first());
            all.set(parts.secondIndex(), parts.second());
        }
        return all;
    }

    @Override
    public double effort(int observable) {
        return isFree(observable)
                ? Double.POSITIVE_INFINITY
                : choice(observable).effort(Router.PILOT_ORDER);
    }

    private RouteChoice choice(int observable) {
        return Objects.requireNonNull(routes[observable]);
    }

    @Override
    public Sampler open(Deadline deadline) {
        return new RouteSampler(this::choice, deadline);
    }

    @Override
    public Optional<double[]> free(int observable, List<Double> times, Deadline deadline) {
        if (twoTimeDiagrams != null && twoTimes.containsKey(observable))
            return Optional.of(twoTimeDiagrams.free(observable, times, deadline));
        Correlation parts = byConnected.get(observable);
        if (parts == null) return Optional.of(evolution.expectations(observables.get(observable), times, deadline));
        double[][] means =
                evolution.expectationsOfAll(List.of(parts.product(), parts.first(), parts.second()), times, deadline);
        Arrays.setAll(means[0], t -> means[0][t] - means[1][t] * means[2][t]);
        return Optional.of(means[0]);
    }

    @Override
    public int[] family(int observable) {
        return choice(observable).family();
    }

    @Override
    public boolean isSmooth() {
        return true;
    }

    @Override
    public boolean isFree(int observable) {
        return routes[observable] == null;
    }

    @Override
    public double cost(int observable, int order) {
        return choice(observable).route(order).cost(observable, order);
    }

    @Override
    public double frequency() {
        for (RouteChoice choice : routes)
            if (choice != null) return twoTimeDiagrams == null ? choice.frequency() : twoTimeDiagrams.frequency();
        return 0;
    }

    @Override
    public double exposure(int observable, double time) {
        double horizon = twoTimeDiagrams != null && twoTimes.containsKey(observable)
                ? twoTimeDiagrams.horizon(observable, time)
                : time;
        Modulation modulation = problem.splitting().modulation();
        return Math.abs(modulation == null ? horizon : modulation.exposure(horizon));
    }

    @Override
    public List<Double> kinks(int observable) {
        List<Double> kinks = problem.splitting().free().timeline().kinks();
        TwoTime twoTime = twoTimes.get(observable);
        if (twoTime == null || !twoTime.times().isLag()) return kinks;
        return kinks.stream()
                .flatMap(kink -> Stream.of(kink, kink - twoTime.times().offset()))
                .toList();
    }

    private Quadrature quadrature(int observable, double time, int order, double tolerance) {
        return choice(observable)
                .ownDiagrams()
                .map(diagrams -> diagrams.quadrature(observable, time, order, tolerance))
                .orElse(Quadrature.NONE);
    }

    @Override
    public double integralCost(int observable, double time, int order, double tolerance) {
        return quadrature(observable, time, order, tolerance).cost();
    }

    @Override
    public Integral integrate(int observable, double time, int order, double tolerance, Pool pool, Deadline deadline) {
        return quadrature(observable, time, order, tolerance).integrate(pool, deadline);
    }
}
