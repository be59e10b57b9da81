package dev.ettore.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ettore.files.text.JsonReader;
import dev.ettore.files.text.Node;
import dev.ettore.result.Estimate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Drives, infinite lattices and spectra, as problem files. */
class DrivenFilesTest {
    private static final Path FOLDER = Cli.RESOURCES.resolve("driven");

    /** The exact values are given to eight decimals. */
    private static final double ROUNDING = 5e-9;

    @TempDir
    Path folder;

    static List<String> problems() throws IOException {
        try (Stream<Path> files = Files.list(FOLDER)) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(".toml"))
                    .sorted()
                    .toList();
        }
    }

    private Path problem(String model, String state, String observables, String run) {
        return Cli.write(
                folder,
                "p.toml",
                "model = {%s}\nstate = {%s}\nobservables = {%s}\nrun = {%s}\n"
                        .formatted(model, state, observables, run));
    }

    @ParameterizedTest
    @MethodSource("problems")
    void bothMethodsMeetTheExactAnswer(String name) throws IOException {
        List<Node> exact = JsonReader.read(
                        name,
                        "{\"all\":" + Files.readString(FOLDER.resolve(name.replace(".toml", ".exact.json"))) + "}")
                .get("all")
                .items();
        for (String method : List.of("summed", "exact")) {
            Cli run = Cli.of("run", FOLDER.resolve(name), "--json", "--method", method);
            assertEquals(0, run.status(), run.err());
            for (Node known : exact) {
                Estimate found = run.result()
                        .estimate(
                                known.get("observable").text(),
                                known.get("time").number());
                assertEquals(
                        known.get("value").number(), found.value(), 2 * found.error() + ROUNDING, method + " " + found);
            }
        }
    }

    @Test
    void shardsOfADrivenTwoTimeFunctionGiveTheWholeRunsDigits() {
        Path file = FOLDER.resolve("pump-probe.toml");
        for (int shard = 0; shard < 2; shard++)
            assertEquals(
                    0,
                    Cli.of(
                                    "run",
                                    file,
                                    "--order",
                                    4,
                                    "--samples",
                                    4096,
                                    "--shard",
                                    shard + "/2",
                                    "--checkpoint",
                                    folder.resolve("s" + shard))
                            .status());
        assertEquals(
                Cli.run(file, "--order", 4, "--samples", 4096),
                Cli.of("merge", folder.resolve("s0"), folder.resolve("s1"), "--json")
                        .result()
                        .estimates());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "hopping = '1 + * t'|model.hopping|column 5",
                "potential = '1 / (x - 2)'|model.potential|not finite at the site [2]",
                "interaction = '1 / (t - 0.25)'|model.interaction|not finite at t = 0.25",
                "phase = 'sin(1e7 * t)'|model.|too fast",
                "phase = 'sqrt(0.2 - t)'|model.phase|not finite",
                "hopping = 'x'|model.hopping|t alone",
                "field = 'y'|model.field|only the coordinate x",
                "flux = 1|model.flux|square",
                "hopping = {times = [1, 0], values = [1, 2]}|model.hopping|must increase",
                "interaction = [1, 2]|model.interaction|each of the 4 sites",
                "drives = [{operator = '[0^ 1]', strength = 't'}]|model.drives|not Hermitian",
                "drives = [{operator = '[0^ 0 1^ 1 2^ 2]', strength = 't'}]|model.drives|degree 2 or 4"
            },
            quoteCharacter = '`')
    void aBadStrengthIsRefusedWithItsPlace(String key, String place, String cause) {
        Cli.of("run", problem("kind = 'hubbard', size = [4], " + key, "kind = 'neel'", "n = '[0^ 0]'", "times = [0.5]"))
                .assertRefused("p.toml", place, cause);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "kind = 'density', site = 'all'|within",
                "kind = 'density', site = 3|2 coordinates",
                "kind = 'energy', per_site = false|for each site",
                "kind = 'momentum', k = [0.123456, 0]|simpler fractions",
                "kind = 'structure_factor', k = [1, 1], connected = false|must be connected",
                "kind = 'two_time', left = '[0]', right = '[0^ 0]'|both even or both odd",
                "kind = 'green', k = [0, 0], site = [0, 0]|say where",
                "kind = 'spectrum', site = [0, 0], frequencies = [0], window = 1e6|limit"
            },
            quoteCharacter = '`')
    void aBadObservableIsRefusedWithItsName(String observable, String cause) {
        Cli.of(
                        "run",
                        problem(
                                "kind = 'hubbard', size = [inf, 'infinite']",
                                "kind = 'neel'",
                                "mine = {" + observable + "}",
                                "times = [0.5]"))
                .assertRefused("observables.mine", cause);
    }

    @Test
    void orbitalsTakeTheNamesOfSites() {
        String observables =
                "d = {kind = 'double_occupancy', site = 1}, m = {kind = 'magnetisation', site = 'all'}, g = {kind = 'green', from = 0, to = 1, spin = 'up'}";
        double[] lattice = Cli.exact(problem(
                "kind = 'hubbard', size = [2], interaction = '2 * t'", "kind = 'neel'", observables, "times = [0.8]"));
        String operators =
                "kind = 'operator', spinful = true, interaction = '2 * t', interacting = '[0^ 0 1^ 1] + [2^ 2 3^ 3]', "
                        + "free = '-1 [0^ 2] + -1 [2^ 0] + -1 [1^ 3] + -1 [3^ 1]'";
        assertArrayEquals(lattice, Cli.exact(problem(operators, "kind = 'neel'", observables, "times = [0.8]")), 1e-12);
    }

    @Test
    void anInfiniteWannierModelIsItsLattice() throws IOException {
        Files.copy(Cli.ROOT.resolve("examples/honeycomb_hr.dat"), folder.resolve("honeycomb_hr.dat"));
        Function<String, Estimate> energy = size -> Cli.run(problem(
                        "kind = 'wannier', file = 'honeycomb_hr.dat', periodic = true, size = " + size,
                        "kind = 'thermal', beta = 0.5",
                        "E = {kind = 'energy', per_site = true}",
                        "times = [0]"))
                .getFirst();
        Estimate infinite = energy.apply("[inf, inf]");
        assertTrue(infinite.converged());
        assertEquals(energy.apply("[12, 12]").value(), infinite.value(), infinite.error() + 1e-6);
    }

    @Test
    void aSpectrumKeepsItsLabelsThroughJsonCsvAndFigures() throws IOException {
        Path file = problem(
                "kind = 't-v', size = [inf], hopping = '1 + t / 9'",
                "kind = 'ground'",
                "A = {kind = 'spectrum', k = [[0], [1]], points = 2, frequencies = [-1, 0.5], resolution = 3}, n = {kind = 'momentum', k = 'all', points = 4}, "
                        + "c = {kind = 'correlation', from = [-1], to = 'all', within = 2}, E = 'energy'",
                "times = [0, 0.5]");
        Cli run = Cli.of("run", file, "--csv", "-o", folder.resolve("r.json"), "--plot", folder.resolve("first.svg"));
        assertEquals(0, run.status(), run.err());
        assertTrue(run.out().lines().findFirst().orElseThrow().endsWith(",x,kx,frequency,window,resolution"));
        Node row =
                JsonReader.read(folder.resolve("r.json")).get("results").items().get(3);
        assertEquals("A[1]", row.get("observable").text());
        assertEquals(
                List.of(0.5, 0.5, 3.0),
                Stream.of("kx", "frequency", "resolution")
                        .map(key -> row.get(key).number())
                        .toList());
        assertEquals(
                run.out(),
                Cli.of("show", folder.resolve("r.json"), "--csv", "--plot", folder.resolve("second.svg"))
                        .out());
        String figure = Files.readString(folder.resolve("second.svg"));
        assertEquals(Files.readString(folder.resolve("first.svg")), figure);
        assertTrue(Stream.of("hopping", "A at time 0.5, resolution 3")
                .allMatch(text -> figure.contains(">" + text + "<")));
    }
}
