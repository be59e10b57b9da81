package dev.ettore.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ettore.files.run.Backstop;
import dev.ettore.files.text.JsonReader;
import dev.ettore.files.text.Node;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.result.Estimate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs whose numbers were right, but whose tables, figures or advice led astray. */
class MisleadingRunsTest {
    private static final Path RUNS = Cli.RESOURCES.resolve("faults/runs");

    @TempDir
    private Path folder;

    private static List<Node> rows(Cli cli) {
        return JsonReader.read("output", cli.out()).get("results").items();
    }

    @Test
    void aTimeThatWasNeverReachedHasNoValueInAnyFormat() throws IOException {
        Path saved = folder.resolve("r.json");
        Cli table = Cli.of(
                "run",
                RUNS.resolve("unknown-looks-known.toml"),
                "--times",
                "0,0.5,12",
                "--max-seconds",
                1,
                "-o",
                saved);
        assertEquals(3, table.status(), table.err());
        assertTrue(table.out().lines().toList().getLast().matches("E +12 +- +NOT CONVERGED, no value.*"), table.out());
        Cli json = Cli.of("show", saved, "--json");
        assertEquals(Files.readString(saved), json.out());
        assertFalse(rows(json).get(4).get("known").flag());
        assertEquals(0.5, rows(json).get(4).get("value").number());
        assertFalse(json.result().estimates().get(4).known());
        assertTrue(Cli.of("show", saved, "--csv").out().contains("n,12.0,2.0,NaN,NaN,"));
        Cli.of("show", saved, "--plot", folder.resolve("r.svg"));
        assertFalse(Files.readString(folder.resolve("r.svg")).contains("not converged"));
    }

    /** Some sites' bars reach below 0, and the middle of what is left of them would add atoms. */
    @Test
    void aCloudThatDidNotConvergeKeepsItsAtoms() {
        List<Estimate> sites = Cli.run(Cli.write(folder, "p.toml", """
                model = { kind = "hubbard", size = [12], interaction = 2 }
                state = { kind = "thermal", beta = 1, particles = 3, model = { potential = "0.8 * (x - 5.5)^2" } }
                observables = { n = { kind = "density", site = "all" } }
                run = { times = [5], method = "kinetic", error = 1e-4 }
                """));
        assertTrue(sites.stream().anyMatch(e -> !e.converged() && e.known() && e.error() > e.value()));
        assertEquals(3, sites.stream().mapToDouble(Estimate::value).sum(), 1e-3);
    }

    @Test
    void theFreeCurveHasNoMeanField() throws IOException {
        Cli cli = Cli.of("run", RUNS.resolve("free-is-not-free.toml"), "--json", "--plot", folder.resolve("r.svg"));
        assertEquals(0.634877, rows(cli).get(7).get("free").number(), 1e-6);
        assertTrue(Files.readString(folder.resolve("r.svg")).contains("free (\u03bb = 0)"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "size = [4], disorder = { strength = 1 }|realizations = 3",
                "size = [4], phase = 'sin(t)', interaction = '1 + t'|seed = 2",
                "size = ['infinite'], neighbour_interaction = 0.3|seed = 2"
            })
    void itIsWhatARunWithNoInteractionGives(String model, String run) {
        Path file = Cli.write(folder, "p.toml", """
                model = { kind = "hubbard", %s }
                state = { kind = "thermal", beta = 1, filling = 0.6, model = { potential = "cos(pi * x)", interaction = 0, neighbour_interaction = 0 } }
                observables = { E = "energy", G = { kind = "green", site = 1 }, c = { kind = "correlation", from = 0, to = 1, of = "density", connected = true } }
                run = { times = [0.4], error = 0.05, %s }
                """.formatted(
                        model + (model.contains(" interaction") ? "" : ", interaction = 1"), run));
        List<Node> interacting = rows(Cli.of("run", file, "--json"));
        List<Estimate> free = Cli.run(file, "--set", "model.interaction=0", "--set", "model.neighbour_interaction=0");
        for (int i = 0; i < free.size(); i++)
            assertEquals(
                    free.get(i).value(),
                    interacting.get(i).get("free").number(),
                    1e-4,
                    free.get(i).toString());
    }

    @ParameterizedTest
    @CsvSource({
        "advice-omits-exact.toml, summed, exact",
        "advice-omits-exact.toml, propagation, exact summed kinetic",
        "free-is-not-free.toml, exact, summed kinetic"
    })
    void adviceNamesJustTheMethodsThatRun(String name, String method, String named) {
        Cli cli = Cli.of("run", RUNS.resolve(name), "--method", method, "--max-seconds", 4);
        List<String> advised = Pattern.compile("; the method (\\w+)")
                .matcher(cli.err())
                .results()
                .map(found -> found.group(1))
                .toList();
        assertTrue(advised.containsAll(List.of(named.split(" ", -1))), cli.err());
        for (String other : advised)
            assertNotEquals(
                    2,
                    Cli.of("run", RUNS.resolve(name), "--method", other, "--max-seconds", 1)
                            .status(),
                    other);
    }

    @Test
    void aMethodThatWouldNotFitIsNotNamed() {
        Cli cli = Cli.of(
                "run",
                RUNS.resolve("free-is-not-free.toml"),
                "--method",
                "exact",
                "--set",
                "run.max_mebibytes=1",
                "--times",
                4);
        assertEquals(2, cli.status());
        assertFalse(cli.err().contains("kinetic"), cli.err());
    }

    /** A Green's function is put together from parts, whose errors meet this target. */
    @Test
    void aDoubtedErrorIsDoubtedInWhatIsMadeOfIt() {
        Path file = Cli.write(
                folder,
                "p.toml",
                Cli.CHAIN
                        .replace("\"[0^ 0]\"", "{ kind = 'green', site = 0 }")
                        .replace("interaction = 0.5", "interaction = 3"));
        for (Estimate e : Cli.run(file, "--method", "kinetic", "--error", 10))
            assertTrue(e.reason().contains("stronger than"), e.toString());
    }

    @Test
    void longHopsHaveTheirValue() {
        Estimate found = Cli.run(RUNS.resolve("wannier-long-hops-stall/problem.toml"), "--max-seconds", 100)
                .getFirst();
        assertTrue(found.converged(), found.toString());
        assertEquals(0.824733, found.value(), 3e-6);
    }

    @ParameterizedTest
    @CsvSource({
        "many-times.toml, summed, 180000",
        "many-spectra.toml, kinetic, 98400",
        "many-frequencies.toml, exact, 50000"
    })
    void manyResultsConverge(String name, String method, int results) {
        Cli cli = Cli.of("run", RUNS.resolve(name), "--method", method);
        assertEquals(0, cli.status(), cli.err());
        assertEquals(1 + results, cli.out().lines().count());
    }

    @Test
    void theBackstopEndsWorkThatNeverLooksAtTheClock() {
        Semaphore never = new Semaphore(0);
        Backstop backstop = new Backstop(new Deadline(0, () -> false));
        assertEquals(
                3,
                Main.status(assertThrows(
                        CancellationException.class,
                        () -> backstop.run(() -> {
                            never.acquireUninterruptibly();
                            return never;
                        }))));
        never.release();
    }

    /** These heaps lie on both sides of five times the table of contractions. */
    @Test
    void theHeapChangesNoDigitAndCanOnlyRefuse() throws IOException, InterruptedException {
        Path file = Cli.write(folder, "p.toml", """
                model = { kind = "hubbard", size = [8, 8], interaction = 0.5, disorder = { strength = 1 } }
                state = { kind = "thermal", beta = 1, model = { potential = "cos(pi * x)" } }
                observables = { n = "[54^ 54]" }
                run = { times = [2], order = 2, samples = 512, error = 1 }
                """);
        List<Cli> runs = new ArrayList<>();
        for (String heap : List.of("2g", "120m", "48m"))
            runs.add(Cli.finish(
                    Cli.process(List.of("-Xmx" + heap), "run", file, "--json").start()));
        assertEquals(0, runs.getFirst().status(), runs.getFirst().err());
        assertEquals(runs.getFirst().out(), runs.get(1).out());
        runs.getLast().assertRefused("heap", "max_mebibytes");
    }
}
