package dev.ettore.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One complex matrix, as NumPy, SciPy and pandas write it. Its transpose gives another answer. */
class MatrixFilesTest {
    private static final Path FOLDER = Cli.RESOURCES.resolve("matrices");

    /** From SciPy's matrix exponential. */
    private static final double OCCUPATION = 0.598288127084;

    @TempDir
    private Path folder;

    static List<String> files() throws IOException {
        try (Stream<Path> files = Files.list(FOLDER)) {
            return files.map(file -> file.getFileName().toString()).sorted().toList();
        }
    }

    private Cli run(String name, byte[] bytes) throws IOException {
        Files.write(folder.resolve(name), bytes);
        return Cli.of("run", Cli.write(folder, "p.toml", """
                model = { kind = "operator", hopping_matrix = "%s" }
                state = { kind = "occupied", occupied = [0] }
                observables = { n = "[1^ 1]" }
                run = { times = [1] }
                """.formatted(name)), "--json");
    }

    private Cli run(String text) throws IOException {
        return run("h.txt", text.getBytes(StandardCharsets.UTF_8));
    }

    private static double value(Cli cli) {
        assertEquals(0, cli.status(), cli.err());
        return cli.result().estimates().getFirst().value();
    }

    @ParameterizedTest
    @MethodSource("files")
    void eachGivesTheSameAnswer(String name) throws IOException {
        assertEquals(OCCUPATION, value(run(name, Files.readAllBytes(FOLDER.resolve(name)))), 1e-10);
    }

    @ParameterizedTest
    @ValueSource(strings = {"bsr.npz", "dia.npz", "hermitian.mtx", "array.mtx", "named-numbers.csv", "v6.mat"})
    void damageIsRefusedOrReadButNeverCrashes(String name) throws IOException {
        byte[] whole = Files.readAllBytes(FOLDER.resolve(name));
        Random random = new Random(1);
        for (int trial = 0; trial < 60; trial++) {
            byte[] bytes = trial % 2 == 0 ? Arrays.copyOf(whole, random.nextInt(whole.length)) : whole.clone();
            if (trial % 2 == 1) bytes[random.nextInt(bytes.length)] = (byte) ('0' + random.nextInt(12));
            Cli cli = run(name, bytes);
            if (cli.status() != 0) cli.assertRefused();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"streamed.npz", "streamed-csr.npz", "dia.npz", "v7-sparse.mat"})
    void damageUnderAChecksumNeverChangesTheValue(String name) throws IOException {
        byte[] whole = Files.readAllBytes(FOLDER.resolve(name));
        Random random = new Random(2);
        for (int trial = 0; trial < 60; trial++) {
            run(name, Arrays.copyOf(whole, random.nextInt(whole.length))).assertRefused(name);
            byte[] bytes = whole.clone();
            bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
            Cli cli = run(name, bytes);
            if (cli.status() == 0) assertEquals(OCCUPATION, value(cli), 1e-10);
            else cli.assertRefused(name);
        }
    }

    @Test
    void aFormatThatIsNotReadIsNamed() throws IOException {
        Map<String, String> starts = Map.of(
                "MATLAB 7.3 MAT-file, Platform: GLNXA64", "v7.3",
                "\u0089HDF\r\n\u001a\n", "HDF5",
                "\u0080\u0004\u0095", "pickle",
                "\u001f\u008b\b", "gzip",
                "# Created by Octave 9\n# name: h\n# type: diagonal matrix\n", "Octave");
        for (Map.Entry<String, String> start : starts.entrySet())
            run("h.mat", start.getKey().getBytes(StandardCharsets.ISO_8859_1))
                    .assertRefused("h.mat", start.getValue(), ".npz");
    }

    @Test
    void textIsReadUnderMatlabsExtension() throws IOException {
        assertEquals(
                value(run("0,1\n1,0\n")),
                value(run("h.mat", "   0.0e+00   1.0e+00\n   1.0e+00   0.0e+00\n".getBytes(StandardCharsets.UTF_8))));
    }

    @Test
    void matlabFilesLeaveStandardErrorClean() throws Exception {
        run("h.mat", Files.readAllBytes(FOLDER.resolve("v7-sparse.mat")));
        Cli cli = Cli.finish(
                Cli.process(List.of(), "run", folder.resolve("p.toml")).start());
        assertEquals(0, cli.status(), cli.err());
        assertFalse(cli.err().contains("Unsafe"), cli.err());
    }

    @Test
    void juliaAndMathematicaSpellComplexNumbersTheirOwnWay() throws IOException {
        double expected = value(run("0,0.3+0.4j\n0.3-0.4j,0.5\n"));
        for (String text : List.of(
                "0.0 + 0.0im,0.3 + 4.0e-1im\n0.3 - 0.4im,0.5 + 0.0im\n",
                "0.0f0 + 0.0f0im 0.3f0 + 4.0f-1im\n0.3f0 - 0.4f0im 0.5f0 + 0.0f0im\n",
                "0,0.3+0.4*I\n0.3-0.4*I,0.5\n")) assertEquals(expected, value(run(text)), text);
    }

    @Test
    void whatIsAmbiguousIsRefused() throws IOException {
        run(",a,b\nb,0,1\na,1,0.5\n").assertRefused("different orders");
        run(",0.5,1\n0.25,0,1\n2,1,0\n").assertRefused("line 1", "expected a finite number");
        run("0,1e-4,0\n0,0,1\n0,1,1e6\n").assertRefused("not Hermitian at row 0, column 1");
        run("0,0.01,0\n-0.01,0,0\n0,0,2000\n").assertRefused("not Hermitian at row 0, column 1");
        run("%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n2 1 1\n1 2 1\n")
                .assertRefused("line 4", "one triangle");
        run("%%MatrixMarket matrix coordinate unsigned-integer symmetric\n2 2 1\n2 1 -1\n")
                .assertRefused("line 3", "unsigned-integer");
        run("%%MatrixMarket matrix coordinate real general\n2 3 0\n").assertRefused("must be square");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "n/a", "about 0.25", "０.２５"})
    void aDamagedCornerDoesNotMakeLabelsOfTheFirstRow(String corner) throws IOException {
        run(corner + ",-1,0\n-1,0.5,-1\n0,-1,2\n").assertRefused("line 1", "expected a finite number");
        run(corner + ",1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0\n").assertRefused("line 1", "expected a finite number");
    }

    @Test
    void coordinatesAreLabels() throws IOException {
        double expected = value(run("0,1,0\n1,0.5,1\n0,1,0\n"));
        assertEquals(expected, value(run("x,-0.5,0.0,0.5\n-0.5,0,1,0\n0.0,1,0.5,1\n0.5,0,1,0\n")));
        assertEquals(expected, value(run(",3,7,8\n3,0,1,0\n7,1,0.5,1\n8,0,1,0\n")));
    }

    @Test
    void roundingIsNotTakenForAFault() throws IOException {
        assertEquals(value(run("0,1,0\n1,0,1\n0,1,0\n")), value(run("0,1.000001,1e-17\n1,0,1\n0,1,0\n")), 1e-5);
    }
}
