package dev.ettore.cli;

import dev.ettore.cli.bench.Machine;
import dev.ettore.cli.output.Json;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code ettore info}. */
@Command(name = "info", description = "Print the version, the machine, and which tuned paths are live.")
final class InfoCommand implements Runnable {
    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Mixin
    private Console console = new Console();

    @Override
    public void run() {
        console.print(json ? Json.write(Machine.describe()) : Machine.table());
    }
}
