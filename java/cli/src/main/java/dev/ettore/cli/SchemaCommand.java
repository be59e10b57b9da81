package dev.ettore.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code ettore schema}. */
@Command(name = "schema", description = "Print the JSON Schema of problem files, for editors.")
final class SchemaCommand implements Runnable {
    @Mixin
    private Console console = new Console();

    @Override
    public void run() {
        console.print(Resources.text("problem.schema.json"));
    }
}
