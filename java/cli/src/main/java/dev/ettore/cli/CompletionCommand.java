package dev.ettore.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code ettore completion}. */
@Command(name = "completion", description = "Print completion for bash and zsh: source <(ettore completion).")
final class CompletionCommand implements Runnable {
    @Mixin
    private Console console = new Console();

    @Override
    public void run() {
        console.print(AutoComplete.bash("ettore", Main.parser(new Main())));
    }
}
