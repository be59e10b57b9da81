package dev.ettore.cli;

import dev.ettore.files.InputException;
import dev.ettore.files.ProblemFile;
import dev.ettore.files.run.Checkpoint;
import dev.ettore.files.run.MergedShards;
import dev.ettore.files.tables.Job;
import dev.ettore.method.Execution;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code ettore merge}. */
@Command(name = "merge", description = "Put the checkpoints of a job array together.")
final class MergeCommand implements Callable<Integer> {
    @Parameters(paramLabel = "FILE", arity = "1..*", description = "The checkpoint of every shard.")
    private List<Path> files = new ArrayList<>();

    @Option(names = "--max-seconds", paramLabel = "S", description = "Stop after this long.")
    private @Nullable String maxSeconds;

    @Mixin
    private OutputOptions output = new OutputOptions();

    @Mixin
    private Console console = new Console();

    @Override
    public Integer call() throws IOException {
        output.check(files);
        MergedShards merged = MergedShards.read(files);
        // A shard's own flag said how long that job might run, not this one.
        Map<String, String> overrides = new HashMap<>(merged.job().overrides());
        overrides.compute("max_seconds", (_, _) -> maxSeconds);
        TimedProblem timed = TimedProblem.load(new Job(merged.job().sources(), overrides), console);
        ProblemFile file = timed.file();
        if (!Checkpoint.fingerprint(file, true).equals(merged.fingerprint()))
            throw new InputException(
                    files.getFirst().toString(),
                    "the release that wrote these shards misread their problem; run them again");
        Execution execution = Execution.silent(merged.ledger(), timed.deadline());
        return output.deliver(Computed.of(timed, execution, output.wantsAny()).report(file, List.of()), console);
    }
}
