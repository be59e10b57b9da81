package dev.ettore.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ettore.files.text.JsonReader;
import dev.ettore.files.text.Node;
import dev.ettore.result.Estimate;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Inputs that once gave a wrong number with exit status 0, or gave up for no reason. The right values are from exact evolution. */
class FaultsTest {
    private static final Path FOLDER = Cli.RESOURCES.resolve("faults");

    /** The exact values are stored to nine decimals or more. */
    private static final double PRINTED_DIGITS = 5e-10;

    private static Path problem(String name) {
        return FOLDER.resolve("files").resolve(name).resolve(name.startsWith("json") ? "problem.json" : "problem.toml");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "cone-first-order",
                "current-with-drive",
                "curve-alias",
                "dilute-filling",
                "far-impurity-missed",
                "filling-mu-momentum",
                "kinetic-green-half-filling",
                "kinetic-weak-link",
                "structure-factor-tail",
                "easy-frozen-not-converged",
                "easy-monomial-not-converged",
                "propagation-false-zero",
                "propagation-weak-coupling",
                "propagation-weak-hopping",
                "realizations-skew",
                "resum-error"
            })
    void theBarCoversTheExactValue(String name) throws IOException {
        Path numbers = FOLDER.resolve("numbers");
        List<Node> exact = JsonReader.read(
                        name, "{\"all\": " + Files.readString(numbers.resolve(name + ".exact.json")) + "}")
                .get("all")
                .items();
        List<Estimate> found = Cli.run(numbers.resolve(name + ".toml"));
        assertEquals(exact.size(), found.size());
        for (int i = 0; i < found.size(); i++) {
            Estimate e = found.get(i);
            double value = exact.get(i).get("value").number();
            assertTrue(e.converged() || name.startsWith("kinetic"), e.toString());
            // One of a curve's many 95% bars may just miss.
            assertEquals(value, e.value(), (found.size() > 20 ? 1.5 : 1) * e.error() + PRINTED_DIGITS, e.toString());
            e.resummation().ifPresent(sum -> assertEquals(value, sum.value(), sum.error(), e.toString()));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "fcidump-complex-orbitals, 1.0, SYMLZ",
        "fcidump-ground-ignores-nelec, -1.25, NELEC",
        "fcidump-igeneral-spatial, 0.5, show no spin",
        "fcidump-irrep-order, -3.8, '[0, 1, 4, 5]'",
        "fcidump-no-core-energy, 0.792358, no core energy",
        "fcidump-offset-beta, -1.5, twice NORB",
        "fcidump-spin-orbitals, -0.9, IGENERAL",
        "json-null-default, 0.291927, model.interaction is null",
        "matlab-matrix, 0.49023572, ''",
        "matrix-julia-complex, 0.469328, ''",
        "matrix-market, 0.640144, ''",
        "matrix-npz, 0.640144, ''",
        "mtx-unsigned-integer, 0.58498357, ''",
        "npz-bool-duplicates, 0.58498357, count once",
        "npz-other-members, 0.58498357, the matrix is the array",
        "npz-streamed, 0.58498357, ''",
        "openfermion-interaction-operator, 0.291927, ''",
        "pandas-labels, 0.640144, ''",
        "pandas-named-index, 0.640144, ''",
        "thermal-of-empty-free, -2.670760, free is empty",
        "wannier-spin-blocks, 0.344478, spin_order",
        "wannier-wsvec, 0.050127, was applied"
    })
    void theFileGivesItsValueAndItsRemarkEverywhere(String name, double value, String remark) {
        Cli json = Cli.of("run", problem(name), "--method", "exact", "--json");
        assertEquals(0, json.status(), json.err());
        assertEquals(value, json.result().estimates().getLast().value(), 1e-6);
        assertTrue(String.join("\n", json.result().warnings()).contains(remark), json.out());
        assertEquals(json.result().warnings().size(), json.err().lines().count(), json.err());
        assertTrue(Cli.of("run", problem(name), "--csv").out().contains(remark));
    }

    @ParameterizedTest
    @CsvSource({
        "csv-bracket-negatives, is in brackets",
        "formula-comma-in-min, decimal comma",
        "matrix-triangle-halved, 'not Hermitian at row 0, column 1'",
        "openfermion-binary, plain_text=True",
        "rounded-flux, 'model.flux: a flux of 2.0944'",
        "state-interaction-ignored, the state cannot be interacting"
    })
    void theFileIsRefused(String name, String cause) {
        Cli.of("run", problem(name)).assertRefused(name, cause);
    }

    /** These are free, and have too many modes for the exact method. */
    @ParameterizedTest
    @CsvSource({
        "hr-header-comments, 0.78402635, hbar/eV",
        "hr-spare-degeneracies, 0.78402635, 5 degeneracies for 3",
        "hr-sparse, 0.78402635, sparse layout",
        "wannier-ndegen-applied, 0.32651400, write_ndegen_applied"
    })
    void theWannierFileGivesItsDensity(String name, double density, String remark) {
        Cli cli = Cli.of("run", problem(name), "--json");
        assertEquals(density, cli.result().estimates().getFirst().value(), 1e-8);
        assertTrue(cli.err().contains(remark), cli.err());
    }

    @Test
    void spatialOrbitalsUnderIgeneralGiveTheHubbardEnergy() {
        assertEquals(1 - 2 * Math.sqrt(5), Cli.exact(problem("fcidump-igeneral-spatial"))[0], 1e-8);
    }

    /** SciPy's {@code toarray()} makes [[0, 1], [1, 0]] of each. */
    @ParameterizedTest
    @CsvSource({
        "bool-csr, count once",
        "bool-csc, count once",
        "bool-bsr, count once",
        "uint8-wraps, overflows",
        "int8-wraps, overflows",
        "int16-adds, ''",
        "../npz-other-members/half, ''"
    })
    void entriesAreSummedInTheirOwnType(String name, String remark) {
        Cli cli = Cli.of(
                "run", problem("npz-bool-duplicates"), "--set", "model.hopping_matrix='" + name + ".npz'", "--json");
        assertEquals(
                Math.pow(Math.cos(0.7), 2), cli.result().estimates().getFirst().value(), 1e-10);
        assertTrue(remark.isEmpty() ? cli.err().isEmpty() : cli.err().contains(remark), cli.err());
    }

    @ParameterizedTest
    @CsvSource({
        "v4.mat, format v4",
        "two.mat, but it has 2",
        "nan.mat, 'row 1, column 1'",
        "../npz-other-members/two.npz, but it has 2"
    })
    void aFileWithoutOneClearMatrixIsRefused(String name, String cause) {
        Cli.of("run", problem("matlab-matrix"), "--set", "state.file='" + name + "'")
                .assertRefused(name, cause);
    }

    @Test
    void aCommaThatMayBeDecimalIsWarnedOf(@TempDir Path folder) {
        Path file = Cli.write(folder, "p.toml", Cli.CHAIN.replace("= 0.5", "= 'min(t,0,5)'"));
        Cli cli = Cli.of("run", file, "--method", "exact");
        assertTrue(cli.status() == 0 && cli.err().contains("model.interaction has a comma between digits"), cli.err());
    }

    @Test
    void aRunOutOfReachStaysInRangeAndNamesTheCause() throws IOException {
        Cli cli = Cli.of("run", FOLDER.resolve("runs/out-of-reach.toml"), "--order", 6, "--samples", 512, "--csv");
        assertEquals(3, cli.status());
        for (CSVRecord row : CSVFormat.DEFAULT.builder().setHeader().get().parse(new StringReader(cli.out()))) {
            double lowest = row.get("observable").equals("m") ? -1 : 0;
            double value = Double.parseDouble(row.get("value"));
            assertTrue(
                    value >= lowest && value <= 1 && Double.parseDouble(row.get("error")) <= 1 - lowest + 1e-12,
                    row.toString());
            assertEquals(row.get("converged").equals("true"), row.get("reason").isEmpty());
            assertTrue(row.get("reason").isEmpty() || row.get("reason").contains("up to about time"), row.toString());
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "times = [0.5]|times = [0.5]\\nmethod = 'exact'\\norder = 2|order has no effect with the method exact",
                "times = [0.5]|times = [0.5]\\ndelta = 0.01|delta has no effect",
                "times = [0.5]|times = [0.5]\\nmax_mebibytes = 9\\nmethod = 'exact'|max_mebibytes has no effect",
                "times = [0.5]|times = [0.5]\\ncouplings = [0.1]\\nexpansion = 'mean-field'|expansion has no effect in a sweep",
                "times = [0.5]|times = { to = 0.5, step = 0.2 }|run.times ends at 0.4",
                "size = [3]|size = [2]\\nnext_hopping = 0.2|model.next_hopping has no effect",
                "size = [3]|size = [1, 3]\\nphase = 0.2|model.phase has no effect",
                "[observables]|[observables]\\ns = { kind = 'correlation', of = 'magnetisation', from = 0, to = 1, spin = 'up' }|spin has no effect"
            },
            quoteCharacter = '`')
    void aValueThatChangesNothingIsNamed(String old, String changed, String warning, @TempDir Path folder) {
        Cli cli = Cli.of(
                "run", Cli.write(folder, "p.toml", Cli.CHAIN.replace(old, changed.replace("\\n", "\n"))), "--json");
        assertEquals(1, cli.result().warnings().size(), cli.err());
        assertTrue(cli.result().warnings().getFirst().contains(warning), cli.err());
    }
}
