package dev.ettore.engine;

import dev.ettore.exact.ExactEvolution;
import dev.ettore.free.Propagator;
import dev.ettore.hamiltonian.LightCone;
import dev.ettore.hamiltonian.Region;
import dev.ettore.majorana.Summand;
import dev.ettore.numeric.Backend;
import dev.ettore.pool.Deadline;
import dev.ettore.pool.Pool;
import dev.ettore.problem.Method;
import dev.ettore.problem.Settings;
import dev.ettore.propagation.MemoryLimit;
import dev.ettore.propagation.Propagation;
import dev.ettore.result.Estimate;
import dev.ettore.result.Progress;
import dev.ettore.series.Subject;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Runs the methods that sum no series, {@code exact} and {@code propagation}, one coupling after another. */
final class DirectMethods {
    private static final double REPORT_SECONDS = 0.1;

    private final Member member;
    private final Settings settings;
    private final double target;
    private final Backend backend;
    private final Execution execution;
    private final Pool pool;
    private double reportedAt;

    DirectMethods(Member member, Settings settings, double target, Backend backend, Execution execution) {
        this.member = member;
        this.settings = settings;
        this.target = target;
        this.backend = backend;
        this.execution = execution;
        pool = new Pool(settings.threads());
    }

    List<Estimate> at(double coupling) {
        return settings.method() == Method.EXACT ? exact(coupling) : propagation(coupling);
    }

    private List<Estimate> exact(double coupling) {
        Deadline deadline = execution.deadline();
        Region whole = Region.whole(member.at(coupling, deadline), "run.method");
        LightCone.requireReachable(
                whole.plainFree(), Propagator.Span.of(settings.times()).reach());
        ExactEvolution evolution =
                new ExactEvolution(whole, member.state(deadline), member.observablesIn(whole), backend, pool, deadline);
        double start = deadline.elapsed();
        Map<Double, double[]> values = evolution.expectations(settings.times(), share -> report(start, share));
        String late = deadline.reason("time ran out; raise max_seconds, or shorten the time");
        List<Estimate> estimates = new ArrayList<>();
        for (double time : settings.times()) {
            double[] found = values.get(time);
            for (int o = 0; o < member.subjects.size(); o++) {
                Subject subject = member.subjects.get(o);
                estimates.add(
                        found == null
                                ? subject.unknown(time, coupling, late)
                                : estimate(o, time, coupling, found[o], ExactEvolution.ROUNDING * subject.norm(), ""));
            }
        }
        return estimates;
    }

    private void report(double start, double share) {
        double now = execution.deadline().elapsed();
        if (now < Math.max(start, reportedAt) + REPORT_SECONDS) return;
        reportedAt = now;
        execution
                .listener()
                .accept(new Progress(Double.POSITIVE_INFINITY, now, (now - start) * Math.max(0, 1 - share) / share));
    }

    private List<Estimate> propagation(double coupling) {
        Deadline deadline = execution.deadline();
        LightCone cone = member.cone(
                coupling, Propagator.Span.of(settings.times()).reach(), member.tier(settings.error()), deadline);
        Region region = cone.region();
        Propagation propagation = new Propagation(
                region,
                member.state(deadline).on(region.modes(), deadline),
                backend,
                pool,
                MemoryLimit.ofMebibytes(settings.maxMebibytes()),
                deadline);
        List<List<Summand>> observables = member.observablesIn(region);
        double[] outside = member.subjects.stream()
                .mapToDouble(subject -> cone.error() * subject.norm())
                .toArray();
        List<Propagation.Ladder> ladders = new ArrayList<>();
        for (double time : settings.times()) {
            for (int o = 0; o < outside.length; o++)
                ladders.add(propagation.ladder(observables.get(o), time, Math.max(target - outside[o], target / 2)));
        }
        propagation.refine(
                ladders,
                error ->
                        execution.listener().accept(new Progress(error, deadline.elapsed(), Double.POSITIVE_INFINITY)));
        return IntStream.range(0, ladders.size())
                .mapToObj(i -> {
                    Propagation.Ladder ladder = ladders.get(i);
                    int o = i % outside.length;
                    return estimate(
                            o,
                            settings.times().get(i / outside.length),
                            coupling,
                            ladder.value(),
                            ladder.error() + outside[o],
                            ladder.reason());
                })
                .toList();
    }

    private Estimate estimate(
            int observable, double time, double coupling, double value, double error, String failure) {
        Subject subject = member.subjects.get(observable);
        String reason = failure.isEmpty() && error > target
                ? "the target is below the rounding of this method; ask for a larger error"
                : failure;
        return new Estimate(
                subject.name(),
                time,
                coupling,
                value,
                0,
                Double.isFinite(error) ? error : subject.ignorance(value),
                reason,
                List.of(),
                Optional.empty());
    }
}
