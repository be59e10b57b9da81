package dev.ettore.cli;

import dev.ettore.cli.output.Approximate;
import dev.ettore.cli.output.ProgressBar;
import dev.ettore.cli.output.Report;
import dev.ettore.engine.Engine;
import dev.ettore.files.InputException;
import dev.ettore.files.ProblemFile;
import dev.ettore.method.Estimates;
import dev.ettore.method.Execution;
import dev.ettore.method.sampling.Ledger;
import dev.ettore.method.sampling.Shard;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Method;
import dev.ettore.problem.Settings;
import dev.ettore.result.Estimate;
import dev.ettore.result.Result;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code ettore compare}: the method kinetic, checked by the series at the times that this reaches. */
@Command(
        name = "compare",
        description = "Run the method kinetic, with the series beside it where that holds.",
        sortOptions = false)
final class CompareCommand implements Callable<Integer> {
    /** The series is tried at no more than so many times, one after another until it fails. */
    private static final int MOST_TIMES = 8;

    private static final double MOST_COUPLING_TIME = 3;

    /** Its target beside the kinetic errors at that time, so that it can tell whether they are honest. */
    private static final double SHARPER = 0.5;

    @Mixin
    private ProblemOptions problem = new ProblemOptions();

    @Mixin
    private OutputOptions output = new OutputOptions();

    @Mixin
    private Console console = new Console();

    @Option(names = "--series-seconds", paramLabel = "S", description = "The most time for the series (default 30).")
    private double seriesSeconds = 30;

    @Override
    public Integer call() throws IOException {
        if (!(seriesSeconds > 0)) throw new InputException("--series-seconds", "it must be above 0");
        problem.insist("method", "kinetic", "compare runs the methods kinetic and summed, and takes no other");
        TimedProblem timed = problem.load(console);
        ProblemFile file = timed.file();
        output.check(ProblemOptions.inputs(file));
        Settings settings = file.settings();

        Result kinetic;
        List<Approximate> closures;
        Map<List<Object>, Estimate> series = new ConcurrentHashMap<>();
        try (ProgressBar bar =
                new ProgressBar(console.err(), Boolean.getBoolean("ettore.terminal"), settings.maxSeconds())) {
            Computed computed = Computed.of(
                    timed, new Execution(new Ledger(), Shard.WHOLE, timed.deadline(), bar, bar::advise, null), true);
            kinetic = computed.result();
            closures = computed.closures();
            try {
                timed.compute(() -> series(
                        file,
                        computed.engine(),
                        computed.result(),
                        timed.deadline().within(seriesSeconds),
                        bar,
                        series));
            } catch (CancellationException leftBehind) {
                // The kinetic results stand, and so do the times that the series finished.
            }
        }
        List<Estimate> checked = new ArrayList<>();
        List<Approximate> beside = new ArrayList<>();
        for (Estimate estimate : kinetic.estimates()) {
            Optional<Estimate> other = Optional.ofNullable(series.get(key(estimate)));
            beside.add(new Approximate(
                    closures.get(checked.size()).closures(),
                    other.map(found -> new Approximate.Series(found.value(), found.error()))));
            checked.add(other.filter(found -> estimate.converged()
                            && Math.abs(found.value() - estimate.value()) > estimate.error() + 2 * found.error())
                    .map(_ -> Estimates.withReason(
                            estimate,
                            "the series differs by more than their errors, so the kinetic error is too small here"))
                    .orElse(estimate));
        }
        List<String> notes = series.isEmpty()
                ? List.of("the series reached none of the times; add an earlier one, or raise --series-seconds")
                : List.of();
        return output.deliver(
                Report.of(file, new Result(checked, kinetic.warnings(), false, 0), notes)
                        .with(beside),
                console);
    }

    private static List<Object> key(Estimate estimate) {
        return List.of(estimate.observable(), estimate.time(), estimate.interaction());
    }

    /** Adds its results that converged to {@code found}, and returns that. */
    private Map<List<Object>, Estimate> series(
            ProblemFile file,
            Engine engine,
            Result kinetic,
            Deadline deadline,
            ProgressBar bar,
            Map<List<Object>, Estimate> found) {
        double coupling = kinetic.estimates().stream()
                .mapToDouble(e -> Math.abs(e.interaction()))
                .min()
                .orElseThrow();
        List<Double> early = file.settings().times().stream()
                .distinct()
                .filter(time -> time != 0 && coupling * Math.abs(time) <= MOST_COUPLING_TIME)
                .sorted(Comparator.comparingDouble(Math::abs))
                .toList();

        for (int i = 0; i < early.size() && !deadline.passed(); i += Math.ceilDiv(early.size(), MOST_TIMES)) {
            double time = early.get(i);
            double bars = kinetic.estimates().stream()
                    .filter(e -> e.time() == time)
                    .mapToDouble(Estimate::error)
                    .max()
                    .orElseThrow();
            Settings settings = file.settings()
                    .withMethod(Method.SUMMED)
                    .withTimes(List.of(time))
                    .withError(Math.min(file.settings().error(), Math.max(SHARPER * bars, 5e-4)));
            Result result =
                    engine.run(settings, new Execution(new Ledger(), Shard.WHOLE, deadline, bar, _ -> {}, null));
            result.estimates().stream()
                    .filter(Estimate::converged)
                    .forEach(estimate -> found.put(key(estimate), estimate));
            if (!result.converged()) break;
        }
        return found;
    }
}
