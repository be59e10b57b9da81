package dev.ettore.cli;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import java.io.IOException;
import dev.ettore.cli.input.JsonReader;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import java.nio.file.Path;
import dev.ettore.cli.output.ReportJson;

/** {@code ettore show}. */
@Command(name = "show", description = "Print, convert or plot a saved JSON result.")
final class ShowCommand implements Callable<Integer> {
    @Parameters(paramLabel = "FILE", description = "A result from --json or --output.")
    private Path file;

    @Mixin
    private OutputOptions output = new OutputOptions();

    @Mixin
    private Console console = new Console();

    @Override
    public Integer call() throws IOException {
        output.check(List.of(file));
        return output.deliver(ReportJson.read(JsonReader.read(file)), console);
    }
}
