package dev.ettore.cli;

import dev.ettore.cli.output.CertificateReport;
import dev.ettore.cli.output.Report;
import dev.ettore.engine.Engine;
import dev.ettore.engine.UnusedSettings;
import dev.ettore.files.ProblemFile;
import dev.ettore.files.run.TimedProblem;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Settings;
import dev.ettore.result.Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code ettore certify}. */
@Command(name = "certify", description = "Say what is proved about the series of a problem.", sortOptions = false)
final class CertifyCommand implements Callable<Integer> {
    /** Chosen, as a wait that goes unnoticed. */
    private static final double STATE_SECONDS = 1;

    @Mixin
    private ProblemOptions problem = new ProblemOptions();

    @Mixin
    private Console console = new Console();

    @Option(names = "--json", description = "Print JSON, with the bound on each term.")
    private boolean json;

    @Override
    public Integer call() {
        TimedProblem timed = problem.load(console);
        ProblemFile file = timed.file();
        Settings settings = file.writtenSettings();
        Deadline deadline = timed.deadline();
        Engine engine = timed.compute(() -> new Engine(file.problem()));
        List<Certificate> certificates = timed.compute(() -> {
            List<Certificate> proved = engine.certify(settings, deadline);
            // No proof depends on the state, so it is checked only as far as that is quick.
            engine.prepare(deadline.within(STATE_SECONDS));
            return proved;
        });
        int wanted = timed.compute(() -> engine.results(settings, deadline));
        List<String> warnings = new ArrayList<>(Report.remarksAnd(file, UnusedSettings.ofCertificates(settings)));
        if (certificates.size() < wanted)
            warnings.add(certificates.size() + " of " + wanted + " certificates were finished: "
                    + deadline.reason("time ran out; raise max_seconds"));
        warnings.forEach(console::warn);
        console.print(
                json
                        ? CertificateReport.json(certificates, settings, warnings)
                        : CertificateReport.text(certificates, settings));
        return certificates.size() < wanted ? Main.NOT_CONVERGED : 0;
    }
}
