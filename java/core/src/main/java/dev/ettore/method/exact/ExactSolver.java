package dev.ettore.method.exact;

import dev.ettore.lattice.cone.LightCone;
import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.motion.FreeDynamics;
import dev.ettore.method.MajoranaObservable;
import dev.ettore.method.Member;
import dev.ettore.method.Solver;
import dev.ettore.method.Task;
import dev.ettore.method.TwoTime;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Problem;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.keys.Reasons;
import dev.ettore.problem.model.Description;
import dev.ettore.result.Estimate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The method {@code exact}. A stop keeps the times that are finished. */
public record ExactSolver() implements Solver {
    @Override
    public void check(Problem problem, Settings settings) {
        if (Description.of(problem.model()).isInfinite())
            throw new ProblemException(
                    Keys.METHOD, "the method exact cannot take an infinite lattice" + Reasons.OTHER_METHOD);
        ExactEvolution.requireSmall(problem.model().modes());
    }

    @Override
    public void solve(Task task, Consumer<List<Estimate>> results) {
        for (double coupling : task.couplings()) results.accept(at(task, coupling));
    }

    @Override
    public double rehearse(Task task) {
        Member member = task.member();
        Region whole = whole(task, member.model.strongestCoupling(task.settings()));
        double vectors = ExactEvolution.vectors(whole, member.state(task.deadline()), task.backend(), task.deadline());
        // Each right factor of a two-time function takes three evolutions, and a spectrum has a new one at each time.
        double evolutions = 1
                + 3.0
                        * member.observables.stream()
                                .flatMap(observable -> Stream.ofNullable(observable.twoTime()))
                                .flatMap(function -> task.settings().times().stream()
                                        .map(time -> List.of(
                                                function.products().getFirst().right(),
                                                function.times().right(time))))
                                .distinct()
                                .count();
        double runs = (double) task.couplings().size() * task.settings().realizations() * member.components;
        return runs
                * Math.ceil(vectors / task.settings().threads())
                * evolutions
                * new StateMotion(whole, span(task))
                        .seconds(span(task), task.settings().times().size());
    }

    private static Span span(Task task) {
        return task.span().followingEveryPoint();
    }

    private static Region whole(Task task, double coupling) {
        Region whole = Region.whole(task.member().at(coupling, task.deadline()), Keys.METHOD);
        LightCone.requireReachable(
                FreeDynamics.of(whole.plainFree(span(task))), span(task).reach());
        return whole;
    }

    private static List<Estimate> at(Task task, double coupling) {
        Member member = task.member();
        Deadline deadline = task.deadline();
        Region whole = whole(task, coupling);
        ExactEvolution evolution = new ExactEvolution(
                whole,
                span(task),
                member.state(deadline),
                member.observablesIn(whole),
                task.backend(),
                task.pool(),
                deadline);
        double start = deadline.elapsed();
        Map<Double, double[]> values = evolution.expectations(
                task.settings().times(),
                share -> task.reporter()
                        .report(
                                () -> Double.POSITIVE_INFINITY,
                                (deadline.elapsed() - start) * Math.max(0, 1 - share) / share));
        List<TwoTime> functions = member.observables.stream()
                .flatMap(observable -> Stream.ofNullable(observable.twoTime()))
                .toList();
        double[] twoTimes = evolution.twoTimes(functions, task.settings().times());
        int next = 0;
        double error = ExactEvolution.ROUNDING + whole.driveError(span(task));
        String late = deadline.reason("time ran out; raise max_seconds, or shorten the time");
        List<Estimate> estimates = new ArrayList<>();
        for (double time : task.settings().times()) {
            double[] found = values.get(time);
            for (int o = 0; o < member.observables.size(); o++) {
                MajoranaObservable observable = member.observables.get(o);
                boolean hasTwoTimes = observable.twoTime() != null;
                estimates.add(
                        found == null || (hasTwoTimes && twoTimes.length == 0)
                                ? observable.unknown(time, coupling, late)
                                : task.estimate(
                                        observable,
                                        time,
                                        coupling,
                                        hasTwoTimes ? twoTimes[next++] : found[o],
                                        error * observable.norm(),
                                        ""));
            }
        }
        return estimates;
    }
}
