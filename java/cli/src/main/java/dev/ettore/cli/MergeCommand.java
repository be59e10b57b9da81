package dev.ettore.cli;

import dev.ettore.cli.checkpoint.MergedShards;
import dev.ettore.cli.input.ProblemFile;
import dev.ettore.cli.output.Report;
import dev.ettore.engine.Engine;
import dev.ettore.engine.Execution;
import dev.ettore.pool.Deadline;
import dev.ettore.series.Shard;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code ettore merge}. */
@Command(name = "merge", description = "Put the checkpoints of a job array together.")
final class MergeCommand implements Callable<Integer> {
    @Parameters(paramLabel = "FILE", arity = "1..*", description = "The checkpoint of every shard.")
    private List<Path> files = new ArrayList<>();

    @Mixin
    private OutputOptions output = new OutputOptions();

    @Mixin
    private Console console = new Console();

    @Override
    public Integer call() throws IOException {
        output.check(files);
        MergedShards merged = MergedShards.read(files);
        ProblemFile file = merged.job().load();
        Execution execution = new Execution(merged.ledger(), Shard.WHOLE, Deadline.never(), _ -> {}, null);
        return output.deliver(
                Report.of(file, file.located(() -> new Engine(file.problem()).run(file.settings(), execution))),
                console);
    }
}
