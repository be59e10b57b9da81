package dev.ettore.engine;

import dev.ettore.method.Estimates;
import dev.ettore.method.Execution;
import dev.ettore.method.sampling.Ledger;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Method;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.result.Estimate;
import dev.ettore.result.Outcome;
import dev.ettore.result.Result;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;

/** The method kinetic, checked by the series at the times that this reaches. Its numbers are chosen, and decide only where and how sharply. */
public final class Comparison {
    /** The series is tried at no more than so many times, one after another until it fails. */
    private static final int MOST_TIMES = 8;

    private static final double MOST_COUPLING_TIME = 3;
    /** Its target beside the kinetic errors at that time, so that it can tell whether they are honest, and the least that is asked. */
    private static final double SHARPER = 0.5;

    private static final double SHARPEST = 5e-4;

    private record Point(String observable, double time, double interaction) {
        Point(Estimate estimate) {
            this(estimate.observable(), estimate.time(), estimate.interaction());
        }
    }

    private final Engine engine;
    private final Settings settings;
    private final Execution execution;
    private final Outcome kinetic;
    /** Those that converged. They may be read while a series that is late still runs. */
    private final Map<Point, Estimate> series = new ConcurrentHashMap<>();

    /** Runs the method kinetic, whichever the settings name. */
    public Comparison(Engine engine, Settings settings, Execution execution) {
        this.engine = engine;
        this.settings = settings;
        this.execution = execution;
        Run run = engine.start(settings.withMethod(Method.KINETIC), execution);
        kinetic = run.detailed(run.result());
    }

    /** Sums the series for at most so long, and gives the {@link #outcome}. */
    public Outcome withSeries(double seconds) {
        if (!(seconds > 0)) throw new ProblemException("seriesSeconds", "must be greater than 0, not " + seconds);
        Deadline deadline = execution.deadline().within(seconds);
        List<Estimate> estimates = kinetic.result().estimates();
        double coupling = estimates.stream()
                .mapToDouble(e -> Math.abs(e.interaction()))
                .min()
                .orElseThrow();
        List<Double> early = settings.times().stream()
                .distinct()
                .filter(time -> time != 0 && coupling * Math.abs(time) <= MOST_COUPLING_TIME)
                .sorted(Comparator.comparingDouble(Math::abs))
                .toList();
        for (int i = 0; i < early.size() && !deadline.passed(); i += Math.ceilDiv(early.size(), MOST_TIMES)) {
            double time = early.get(i);
            double bars = estimates.stream()
                    .filter(e -> e.time() == time)
                    .mapToDouble(Estimate::error)
                    .max()
                    .orElseThrow();
            Settings summed = settings.withMethod(Method.SUMMED)
                    .withTimes(List.of(time))
                    .withError(Math.min(settings.error(), Math.max(SHARPER * bars, SHARPEST)));
            Result result = engine.run(
                    summed, Execution.silent(new Ledger(), deadline).reportingTo(execution.listener(), _ -> {}));
            for (Estimate found : result.estimates()) if (found.converged()) series.put(new Point(found), found);
            if (!result.converged()) break;
        }
        return outcome();
    }

    /** The kinetic results beside those that the series has so far. One that it contradicts is no longer converged. */
    public Outcome outcome() {
        List<Estimate> checked = new ArrayList<>();
        Map<Estimate, Outcome.Detail> details = new HashMap<>();
        for (Estimate estimate : kinetic.result().estimates()) {
            Optional<Estimate> other = Optional.ofNullable(series.get(new Point(estimate)));
            checked.add(other.map(found -> judged(estimate, found)).orElse(estimate));
            Map<String, Double> closures = kinetic.detail(estimate).closures();
            details.put(checked.getLast(), new Outcome.Detail(OptionalDouble.empty(), closures, other));
        }
        Outcome both = new Outcome(new Result(checked, kinetic.result().warnings(), false, 0), true, details);
        if (!series.isEmpty()) return both;
        return both.withWarning("the series reached none of the times; add an earlier one, or raise --series-seconds");
    }

    private static Estimate judged(Estimate kinetic, Estimate series) {
        return kinetic.converged() && Math.abs(series.value() - kinetic.value()) > kinetic.error() + 2 * series.error()
                ? Estimates.withReason(
                        kinetic, "the series differs by more than their errors, so the kinetic error is too small here")
                : kinetic;
    }
}
