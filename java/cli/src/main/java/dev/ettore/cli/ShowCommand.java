package dev.ettore.cli;

import dev.ettore.cli.output.ReportJson;
import dev.ettore.files.text.JsonReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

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
