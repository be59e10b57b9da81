package dev.ettore.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ettore.Ettore;
import dev.ettore.Simulation;
import dev.ettore.engine.Engine;
import dev.ettore.engine.Run;
import dev.ettore.files.FileRun;
import dev.ettore.files.Imported;
import dev.ettore.files.InputException;
import dev.ettore.files.ProblemFile;
import dev.ettore.files.run.Checkpoint;
import dev.ettore.method.Execution;
import dev.ettore.method.sampling.Ledger;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Label;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.Method;
import dev.ettore.problem.Model;
import dev.ettore.problem.Operator;
import dev.ettore.problem.Places;
import dev.ettore.problem.Problem;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import dev.ettore.result.Estimate;
import dev.ettore.result.Monitor;
import dev.ettore.result.Outcome;
import dev.ettore.result.Result;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a Java program gets from the exported classes, against what the command gets and against known answers. */
class PublicClassesTest {
    private static final Settings EXACT = Settings.at(1).withMethod(Method.EXACT);

    @TempDir
    Path folder;

    private Path chain() {
        return Cli.write(folder, "p.toml", Cli.CHAIN);
    }

    private static double value(Model model, State state, String operator) {
        Problem problem = Problem.of(model, state).observe("n", Operator.parse(operator));
        return Ettore.prepare(problem).run(EXACT).estimate("n", 1).value();
    }

    @Test
    void overridesAreThoseOfTheFlagsAndFaultsNameTheirLine() throws IOException {
        ProblemFile file = ProblemFile.read(chain(), Map.of("seed", "7", "model.interaction", "0.8"));
        assertEquals(0.8, file.problem().model().interaction());
        assertEquals(
                Cli.run(chain(), "--seed", 7, "--set", "model.interaction=0.8"),
                new FileRun(file).compute().result().estimates());
        String refusal = assertThrows(InputException.class, () -> ProblemFile.parse(Cli.CHAIN.replace("size", "sise")))
                .getMessage();
        assertTrue(refusal.contains("line 4"), refusal);
    }

    @Test
    void theCommandResumesAProgramsCheckpointAndAProgramMergesShards() throws IOException {
        Map<String, String> plan = Map.of("order", "4", "samples", "4096");
        ProblemFile file = ProblemFile.read(chain(), plan);
        Path saved = folder.resolve("whole");
        FileRun run = new FileRun(file).savingTo(saved);
        Result whole = run.compute().result();
        assertTrue(run.finished() && run.unsaved().isEmpty());
        assertTrue(whole.samples() > 0);
        assertEquals(whole.samples(), Checkpoint.read(saved).ledger().samples());
        assertEquals(whole.estimates(), Cli.run(chain(), "--order", 4, "--samples", 4096, "--checkpoint", saved));
        FileRun other = new FileRun(ProblemFile.read(chain(), Map.of("seed", "9"))).savingTo(saved);
        assertThrows(InputException.class, other::compute);

        List<Path> shards = List.of(folder.resolve("0"), folder.resolve("1"));
        for (int i = 0; i < 2; i++)
            new FileRun(file).savingTo(shards.get(i)).asShard(i, 2).compute();
        assertEquals(
                whole.estimates(),
                FileRun.merging(shards, Map.of(), () -> false)
                        .compute()
                        .result()
                        .estimates());
        InputException refused =
                assertThrows(InputException.class, () -> FileRun.merging(shards, Map.of("error", "0.1"), () -> false));
        assertTrue(refused.getMessage().contains("only max_seconds and threads"), refused.getMessage());
        assertThrows(InputException.class, () -> FileRun.merging(List.of(), Map.of(), () -> false));
        FileRun merged = FileRun.merging(shards, Map.of(), () -> false);
        assertThrows(InputException.class, () -> merged.savingTo(folder.resolve("merged")));
    }

    @Test
    void anOverrideOfRunTakesEveryTypeOfValue() {
        Settings settings = ProblemFile.read(
                        chain(), Map.of("resum", "true", "certified", "false", "couplings", "[1, 2]"))
                .settings();
        assertTrue(settings.resummed() && !settings.certified());
        assertEquals(List.of(1.0, 2.0), settings.couplings());
    }

    @Test
    void whatCannotBeHonouredIsRefused() {
        Places places = new Places(Lattice.square(4));
        assertThrows(
                ProblemException.class, () -> places.site(places.momenta("k").get(2)));
        assertThrows(ProblemException.class, () -> places.path("k", List.of(List.of(Double.NaN)), 1));
        FileRun run = new FileRun(ProblemFile.read(chain()));
        assertThrows(InputException.class, () -> run.savingTo(folder.resolve("saved"), -1, _ -> {}));
        assertThrows(InputException.class, () -> run.compare(Double.NaN));
        Path wannier = Cli.ROOT.resolve("examples/honeycomb_hr.dat");
        assertThrows(InputException.class, () -> Imported.wannier(wannier, Map.of("size", "[3, 3]", "kind", "t-v")));
    }

    @Test
    void detailsAreTheFreeValueOrTheClosures() {
        Simulation simulation = Ettore.prepare(ProblemFile.read(chain()).problem());
        Outcome series = simulation.runInDetail(Settings.at(1), Monitor.NONE);
        Outcome.Detail free = series.detail(series.result().estimate("density", 1));
        Problem without =
                ProblemFile.read(chain(), Map.of("model.interaction", "0")).problem();
        assertEquals(
                value(without.model(), without.state(), "[0^ 0]"), free.free().orElseThrow(), 1e-9);
        assertFalse(series.approximate());

        Outcome kinetic = simulation.runInDetail(Settings.at(1).withMethod(Method.KINETIC), Monitor.NONE);
        Estimate estimate = kinetic.result().estimate("density", 1);
        Map<String, Double> closures = kinetic.detail(estimate).closures();
        assertTrue(kinetic.approximate());
        assertEquals(2 * estimate.value(), closures.get("damped_3") + closures.get("undamped_3"), 1e-12);
    }

    @Test
    void closuresThatComeTooLateAreMissedAloud() throws InterruptedException {
        AtomicBoolean stop = new AtomicBoolean();
        Deadline deadline = new Deadline(Double.POSITIVE_INFINITY, stop::get);
        Run run = new Engine(ProblemFile.read(chain()).problem())
                .start(Settings.at(1).withMethod(Method.KINETIC), Execution.silent(new Ledger(), deadline));
        Result result = run.result();
        assertEquals(result, run.detailed(result).result());
        stop.set(true);
        while (!deadline.withGrace().passed()) Thread.sleep(50);
        Outcome late = run.detailed(result);
        assertTrue(late.approximate());
        assertEquals(Map.of(), late.detail(result.estimates().getFirst()).closures());
        assertTrue(late.result().warnings().getLast().startsWith("the closures' values are left out"));
    }

    @Test
    void mapsHaveTheirSitesAndMomenta() {
        Lattice honeycomb = Lattice.honeycomb(3, 2);
        Places places = new Places(honeycomb);
        List<Label> sites = places.sites("n", 0);
        assertEquals(
                IntStream.range(0, 12).boxed().toList(),
                sites.stream().map(places::site).toList());
        assertEquals("n[2,0,1]", sites.get(5).name());
        assertEquals(List.of(2.0 / 3, 1.0), places.momenta("n").get(4).k());
        List<Label> path = places.path("p", List.of(List.of(0.0, 0.0), List.of(1.0, 0.0), List.of(1.0, 1.0)), 2);
        assertEquals(5, path.size());
        assertEquals(List.of(Math.PI, Math.PI / 2), path.get(3).radians());
        Places line = new Places(Lattice.square(1).withInfinite(List.of(true)));
        assertEquals(
                List.of("n[-1]", "n[0]", "n[1]"),
                line.sites("n", 1).stream().map(Label::name).toList());
        assertThrows(ProblemException.class, () -> line.sites("n", 3000));
        assertThrows(ProblemException.class, () -> line.momenta("n", 0));
    }

    @Test
    void otherToolsFilesAreReadAlone() {
        // The occupation is from SciPy's matrix exponential.
        Model hopping = Imported.hoppingMatrix(Cli.RESOURCES.resolve("matrices/csr.npz"), Map.of())
                .value();
        assertEquals(0.598288127084, value(hopping, new State.Occupied(List.of(0)), "[1^ 1]"), 1e-10);
        State first = Imported.correlation(Cli.write(folder, "c.csv", "1,0,0,0\n0,0,0,0\n0,0,0,0\n0,0,0,0\n"))
                .value();
        assertEquals(0.598288127084, value(hopping, first, "[1^ 1]"), 1e-10);
        Path mixed = Cli.write(folder, "g.csv", "0,0,0,0,0,0,0,0\n".repeat(8));
        assertEquals(0.5, value(hopping, Imported.covariance(mixed, 4).value(), "[1^ 1]"), 1e-10);
        assertThrows(InputException.class, () -> Imported.covariance(mixed, 3));
        assertEquals(
                Operator.parse("2 [0^ 1]"),
                Imported.operator(Cli.write(folder, "a.txt", "2 [0^ 1]")).value());

        Path dump = Cli.RESOURCES.resolve("faults/files/fcidump-irrep-order/FCIDUMP");
        Imported<Problem> molecule = Imported.fcidump(dump, Map.of());
        ProblemFile whole = ProblemFile.read(dump.resolveSibling("problem.toml"));
        assertEquals(whole.problem().model(), molecule.value().model());
        assertEquals(whole.problem().state(), molecule.value().state());
        assertTrue(molecule.notes().getLast().contains("reference determinant"));

        Path examples = Cli.ROOT.resolve("examples");
        assertEquals(
                ProblemFile.read(examples.resolve("honeycomb-wannier.toml"))
                        .problem()
                        .model(),
                Imported.wannier(
                                examples.resolve("honeycomb_hr.dat"),
                                Map.of("size", "[5, 5]", "periodic", "true", "interaction", "3"))
                        .value());
        assertThrows(
                InputException.class, () -> Imported.wannier(folder.resolve("none_hr.dat"), Map.of("size", "[2]")));
    }
}
