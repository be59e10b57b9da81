package dev.ettore.bench;

import dev.ettore.files.ProblemFile;
import dev.ettore.lattice.hamiltonian.Hamiltonian;
import dev.ettore.lattice.hamiltonian.Majoranas;
import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.state.Covariance;
import dev.ettore.method.InitialStates;
import dev.ettore.method.propagation.Circuit;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Model;
import dev.ettore.problem.Operator;
import dev.ettore.problem.model.Description;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A Majorana-propagation program outside this repository, behind the plain-text protocol of docs/performance.md.
 *
 * @param capSeconds when to stop it
 */
record Peer(Path executable, int capSeconds) {
    private static final long CAP_KIBIBYTES = 12L << 20;

    /** Trotter steps, the most Majoranas of a term, and the smallest coefficient. */
    record Setting(int steps, int degree, double cut) {}

    /** The peer's own timing leaves out its start-up and reading. */
    record Outcome(double value, double seconds, double processSeconds, long terms) {}

    /** One problem as a circuit on all of its modes. */
    record Task(int modes, Covariance state, List<Summand> observable, Circuit circuit, Setting setting, int threads) {
        static Task of(ProblemFile file, Setting setting) {
            Model model = file.problem().model();
            Region whole = Region.whole(
                    Hamiltonian.of(Description.of(model), 0, model.interaction(), Deadline.never()), "model");
            Covariance state = (Covariance) InitialStates.of(
                            file.problem().state(),
                            Description.of(model),
                            0,
                            Backend.tuned(),
                            _ -> {},
                            Deadline.never())
                    .on(whole.modes(), Deadline.never());
            Operator observable =
                    (Operator) file.problem().observables().values().iterator().next();
            return new Task(
                    whole.size(),
                    state,
                    Majoranas.of(observable, whole.size(), "observables", Deadline.never())
                            .realPart(),
                    Circuit.trotter(whole.terms().all(), file.settings().times().getLast(), setting.steps),
                    setting,
                    file.settings().threads());
        }

        String text() {
            StringBuilder text = new StringBuilder(
                    "modes " + modes + "\nthreads " + threads + "\ndegree " + setting.degree + "\ncut " + setting.cut);
            text.append("\noccupied"
                    + list(IntStream.range(0, modes)
                            .filter(j -> state.get(2 * j, 2 * j + 1) > 0)
                            .toArray()));
            text.append("observable " + observable.size() + "\n");
            observable.forEach(term ->
                    text.append(term.coefficient() + list(term.monomial().indices())));
            text.append("gates " + circuit.gates().size() + "\n");
            circuit.gates()
                    .forEach(gate ->
                            text.append(gate.angle() + list(gate.generator().indices())));
            return text.toString();
        }

        private static String list(int[] items) {
            return " " + items.length
                    + Arrays.stream(items).mapToObj(item -> " " + item).collect(Collectors.joining()) + "\n";
        }
    }

    /** Nothing, if it was stopped at the cap on time; a value of NaN, if it failed before that. */
    Optional<Outcome> run(Task task) throws IOException, InterruptedException {
        Path file = Files.writeString(Files.createTempFile("ettore-peer", ".txt"), task.text());
        try {
            long start = System.nanoTime();
            Process process = new ProcessBuilder(
                            "sh",
                            "-c",
                            "ulimit -d " + CAP_KIBIBYTES + " && exec \"$0\" \"$1\"",
                            executable.toString(),
                            file.toString())
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            if (!process.waitFor(capSeconds, TimeUnit.SECONDS)) {
                process.destroyForcibly().waitFor();
                return Optional.empty();
            }
            if (process.exitValue() != 0) {
                System.err.println(
                        "the peer ended with status " + process.exitValue() + "; it may have met the cap of 12 GiB");
                double seconds = (System.nanoTime() - start) * 1e-9;
                return Optional.of(new Outcome(Double.NaN, seconds, seconds, 0));
            }
            String[] words = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
                    .strip()
                    .split("\\s+", -1);
            return Optional.of(new Outcome(
                    Double.parseDouble(words[0]),
                    Double.parseDouble(words[1]),
                    (System.nanoTime() - start) * 1e-9,
                    Long.parseLong(words[2])));
        } finally {
            Files.delete(file);
        }
    }
}
