package dev.ettore.cli;

import dev.ettore.Ettore;
import dev.ettore.cli.input.ProblemFile;
import dev.ettore.cli.output.CertificateReport;
import dev.ettore.result.Certificate;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code ettore certify}. */
@Command(name = "certify", description = "Say what is proved about the series of a problem.", sortOptions = false)
final class CertifyCommand implements Runnable {
    @Mixin
    private ProblemOptions problem = new ProblemOptions();

    @Mixin
    private Console console = new Console();

    @Option(names = "--json", description = "Print JSON, with the bound on each term.")
    private boolean json;

    @Override
    public void run() {
        ProblemFile file = problem.load(console);
        List<Certificate> certificates =
                file.located(() -> Ettore.prepare(file.problem()).certify(file.settings()));
        console.print(
                json
                        ? CertificateReport.json(certificates, file.settings())
                        : CertificateReport.text(certificates, file.settings()));
    }
}
