package dev.ettore.method.propagation;

import dev.ettore.lattice.cone.LightCone;
import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.method.Member;
import dev.ettore.method.Solver;
import dev.ettore.method.Task;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.memory.MemoryLimit;
import dev.ettore.result.Estimate;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** The method {@code propagation}, within the light cone. */
public record PropagationSolver() implements Solver {
    /** The terms grow exponentially with time × the energy scale. They mostly fit the memory up to this, and for longer on a few modes, whose whole algebra does. Both are rough choices, for advice alone. */
    private static final double MOST_PHASE = 8;

    private static final int FEW_MODES = 12;

    @Override
    public void check(Problem problem, Settings settings) {
        Solver.requireOneTime(problem, Keys.METHOD, "the method propagation");
    }

    @Override
    public Set<String> settingsUsed(Settings settings) {
        return Set.of(Keys.MAX_MEBIBYTES);
    }

    @Override
    public void solve(Task task, Consumer<List<Estimate>> results) {
        for (double coupling : task.couplings()) results.accept(at(task, coupling));
    }

    @Override
    public double rehearse(Task task) {
        Member member = task.member();
        Region region = member.cone(
                        member.model.strongestCoupling(task.settings()),
                        task.span(),
                        member.needsWideCone(task.settings().error()),
                        task.deadline())
                .region();
        double phase =
                (region.plainFree().radius() + region.strength()) * task.span().reach();
        return phase <= MOST_PHASE || (region.size() <= FEW_MODES && phase <= 10 * MOST_PHASE)
                ? 0
                : Double.POSITIVE_INFINITY;
    }

    private static List<Estimate> at(Task task, double coupling) {
        Member member = task.member();
        Settings settings = task.settings();
        Deadline deadline = task.deadline();
        LightCone cone = member.cone(coupling, task.span(), member.needsWideCone(settings.error()), deadline);
        Region region = cone.region();
        Propagation propagation = new Propagation(
                region,
                member.state(deadline).on(region.modes(), deadline),
                task.backend(),
                task.pool(),
                MemoryLimit.of(settings),
                deadline);
        List<List<Summand>> observables = member.observablesIn(region);
        double cut = member.error(cone, task.span(), deadline);
        double[] outside = member.observables.stream()
                .mapToDouble(observable -> cut * observable.norm())
                .toArray();
        double target = task.goal().error();
        List<Propagation.Ladder> ladders = new ArrayList<>();
        for (double time : settings.times()) {
            for (int o = 0; o < outside.length; o++)
                ladders.add(propagation.ladder(observables.get(o), time, Math.max(target - outside[o], target / 2)));
        }
        propagation.refine(ladders, error -> task.reporter().report(error, Double.POSITIVE_INFINITY));
        List<Estimate> estimates = new ArrayList<>();
        for (Propagation.Ladder ladder : ladders) {
            int o = estimates.size() % outside.length;
            double time = settings.times().get(estimates.size() / outside.length);
            estimates.add(task.estimate(
                    member.observables.get(o),
                    time,
                    coupling,
                    ladder.value(),
                    ladder.error() + outside[o],
                    ladder.reason()));
        }
        return estimates;
    }
}
