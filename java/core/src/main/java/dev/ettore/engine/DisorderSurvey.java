package dev.ettore.engine;

import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.majorana.Monomial;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.motion.FreeDynamics;
import dev.ettore.lattice.motion.FreeEvolution;
import dev.ettore.lattice.state.Covariance;
import dev.ettore.lattice.state.Equilibria;
import dev.ettore.lattice.state.LocalState;
import dev.ettore.method.MajoranaObservable;
import dev.ettore.method.Member;
import dev.ettore.method.TwoTime;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.pool.Pool;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * How much each result varies with the disorder, from order 0 alone over many realizations. A resonance can carry most of
 * an average and still be too rare for a run's own realizations to meet, and their spread then says nothing of it. Its constants
 * and its counts of operations are chosen, not fitted; the problem {@code realizations-skew} among the tests checks the bars that they give.
 */
final class DisorderSurvey {
    private static final int LEAST_REALIZATIONS = 64;
    private static final int MOST_REALIZATIONS = 1 << 15;

    /** The operations that are always spent, and those that a heavy tail may take. */
    private static final double FREE_WORK = 5e8;

    private static final double MOST_WORK = 2e10;

    /** A heavy tail may also take this many times the run's own realizations. */
    private static final int MOST_MULTIPLE = 8;

    /** A variance is known once this many realizations carry it. */
    private static final double CARRIERS = 16;

    /** What the survey has not met is taken to be at most this many times the largest deviation that it has. */
    private static final double UNMET_GAIN = 1000;

    private static final int BATCH = 64;

    private final Settings settings;
    private final Member first;
    private final Backend backend;
    private final Deadline deadline;
    private final List<State.Component> components;
    private final List<Double> times;
    private final double coupling;
    private final Region region;
    private final int[] sites;

    /** By component, where it is the same in every realization. */
    private final Map<Integer, Covariance> states = new ConcurrentHashMap<>();

    /** By observable and time. */
    private final Scatter[][] scatters;

    private int count;

    /** It stays in the first realization's light cone, and takes the strongest coupling for all. */
    DisorderSurvey(Member first, Settings settings, Backend backend, Deadline deadline) {
        this.settings = settings;
        this.first = first;
        this.backend = backend;
        this.deadline = deadline;
        components = Member.components(first.posed.problem().state());
        times = settings.times().stream().distinct().sorted().toList();
        coupling = first.model.strongestCoupling(settings);
        region = first.cone(coupling, first.posed.span(times), false, deadline).region();
        sites = Arrays.stream(region.modes())
                .map(mode -> mode / first.hamiltonian.modesPerSite())
                .distinct()
                .toArray();
        scatters = new Scatter[first.observables.size()][times.size()];
        for (Scatter[] row : scatters) Arrays.setAll(row, _ -> new Scatter());
        survey();
    }

    private void survey() {
        double each = cost();
        int own = settings.realizations();
        int free = (int) Math.min(FREE_WORK / each, 16 * LEAST_REALIZATIONS);
        extendTo(Math.max(Math.max(LEAST_REALIZATIONS, own), free));
        double most = Math.max(Math.min(MOST_REALIZATIONS, MOST_WORK / each), (double) MOST_MULTIPLE * own);
        while (2.0 * count <= most && isUnsettled()) extendTo(2 * count);
    }

    private boolean isUnsettled() {
        for (int o = 0; o < scatters.length; o++) {
            for (Scatter scatter : scatters[o]) {
                if (unmet(o, scatter) > Math.max(seen(scatter, settings.realizations()), settings.error() / 2) / 4)
                    return true;
            }
        }
        return false;
    }

    /** The operations of one realization, by rough counts that only size the survey. */
    private double cost() {
        FreeDynamics free = FreeDynamics.of(region.plainFree(Span.of(times)));
        List<Summand> terms = first.observables.stream()
                .flatMap(observable -> observable.terms().stream())
                .toList();
        double modes = MajoranaObservable.modesOf(terms.stream()).length;
        double duration = times.getLast() - Math.min(0, times.getFirst()) + Math.max(0, -times.getLast());
        double steps = times.size() + free.frequency() * duration / 3;

        double cost = 1e5 * region.size()
                + 200 * modes * steps * free.entries()
                + times.size() * (4 * modes * modes * free.size() + 500.0 * terms.size());
        double states = components.stream()
                .filter(part -> Equilibria.of(part.state()).isPresent())
                .count();
        return components.size() * cost
                + states * 30 * Math.pow(first.posed.problem().model().modes(), 3);
    }

    private void extendTo(int total) {
        Pool pool = new Pool(settings.threads());
        while (count < total) {
            double[][][] batch = new double[Math.min(BATCH, total - count)][][];
            pool.forEach(batch.length, (_, i) -> batch[i] = orderZero(count + i));
            for (double[][] values : batch)
                for (int o = 0; o < values.length; o++)
                    for (int t = 0; t < times.size(); t++) scatters[o][t].add(values[o][t]);
            count += batch.length;
        }
    }

    private double[][] orderZero(int realization) {
        double[][] sums = new double[scatters.length][times.size()];
        for (int c = 0; c < components.size(); c++) {
            deadline.check();
            Member member = new Member(first.posed, realization * components.size() + c, first, backend, deadline);
            Region own = new Region(member.at(coupling, deadline), sites);
            Covariance state = Equilibria.of(member.source).isPresent()
                    ? gaussian(member)
                    : states.computeIfAbsent(c, _ -> gaussian(member));
            FreeEvolution evolution = new FreeEvolution(FreeDynamics.of(own.plainFree(first.posed.span(times))), state);
            double[][] values = evolution.expectationsOfAll(member.observablesIn(own), times, deadline);
            for (int o = 0; o < values.length; o++) {
                TwoTime twoTime = member.observables.get(o).twoTime();
                if (twoTime != null)
                    values[o] = new FreeTwoTime(evolution, deadline).values(twoTime.inside(own), times);
                for (int t = 0; t < times.size(); t++)
                    sums[o][t] += components.get(c).weight() * values[o][t];
            }
        }
        return sums;
    }

    /** The member's state, or the Gaussian one with its pair correlations. */
    private Covariance gaussian(Member member) {
        LocalState state = member.state(deadline).on(region.modes(), deadline);
        if (state instanceof Covariance covariance) return covariance;
        double[][] gamma = new double[2 * region.size()][2 * region.size()];
        for (int a = 0; a < gamma.length; a++) {
            deadline.check();
            for (int b = a + 1; b < gamma.length; b++) {
                gamma[a][b] = state.expectation(List.of(new Summand(1, Monomial.of(a, b))), backend);
                gamma[b][a] = -gamma[a][b];
            }
        }
        return Covariance.of(gamma);
    }

    /** The 95% half-width of a mean over this many realizations, widened by a chosen rule for how well the variance is known. */
    private static double seen(Scatter scatter, int realizations) {
        return 1.96 * scatter.deviation() * (1 + 0.5 / Math.sqrt(scatter.carriers())) / Math.sqrt(realizations);
    }

    /** What events too rare for the survey could add to the mean: 3/n by the rule of three, faded by a chosen square as more realizations carry the variance. */
    private double unmet(int index, Scatter scatter) {
        if (scatter.carriers() >= CARRIERS) return 0;
        double size = Math.min(first.observables.get(index).norm(), UNMET_GAIN * scatter.widest());
        return 3 * size / count / scatter.carriers() / scatter.carriers();
    }

    /** The 95% half-width that the disorder gives a mean over this many realizations. */
    double halfWidth(int index, double time, int realizations) {
        Scatter scatter = scatters[index][Collections.binarySearch(times, time)];
        return seen(scatter, realizations) + unmet(index, scatter);
    }
}
