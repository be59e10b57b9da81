package dev.ettore.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Libraries and CPUs unlike the one that built the product. */
class MachinesTest {
    private static String info(String... options) throws IOException, InterruptedException {
        return Cli.finish(Cli.process(List.of(options), "info").start()).out();
    }

    @ParameterizedTest
    @CsvSource({"long, 'was refused, since it takes 64-bit integers'", "int, 'lapack    live'"})
    void aLapackIsTakenOnlyWithShortIntegers(String integer, String expected, @TempDir Path folder)
            throws IOException, InterruptedException {
        String info = info("-Dettore.lapack=" + lapack(integer, folder));
        assertTrue(info.contains(expected), info);
    }

    private static String lapack(String integer, Path folder) throws IOException, InterruptedException {
        Path source = Cli.write(folder, "lapack.c", """
                void zheev_(void) {}
                void dgetrf_(I *m, I *n, double *a, I *lda, I *pivots, I *info) { *pivots = 1; *info = 0; }
                """);
        String library = folder.resolve("liblapack.so").toString();
        assertEquals(
                0,
                Cli.finish(new ProcessBuilder(
                                        "cc", "-DI=" + integer, "-shared", "-fPIC", "-o", library, source.toString())
                                .start())
                        .status());
        return library;
    }

    @Test
    void withoutFusedMultiplyAddTheVectorKernelsStandDown() throws IOException, InterruptedException {
        String info = info("--add-modules=jdk.incubator.vector", "-XX:-UseFMA");
        assertTrue(info.contains("vector    plain Java"), info);
    }

    @Test
    void aTemporaryFolderThatIsOfNoUseIsNamedAndCostsNoFigure(@TempDir Path folder)
            throws IOException, InterruptedException {
        Path absent = folder.resolve("absent");
        ProcessBuilder info = Cli.process(List.of("-Djava.io.tmpdir=/tmp"), "info");
        info.environment().put("TMPDIR", absent.toString());
        String paths = Cli.finish(info.start()).out();
        assertTrue(paths.contains(absent + " cannot be written; set TMPDIR"), paths);
        Path figure = folder.resolve("f.png");
        Cli run = Cli.finish(Cli.process(
                        List.of("-Djava.io.tmpdir=" + absent),
                        "run",
                        Cli.write(folder, "p.toml", Cli.CHAIN),
                        "--plot",
                        figure)
                .start());
        assertEquals(0, run.status(), run.err());
        assertTrue(Files.size(figure) > 1000);
    }

    @Test
    void aSystemLapackIsTriedBeforePlainJava(@TempDir Path folder) throws IOException, InterruptedException {
        Path library = Files.move(Path.of(lapack("int", folder)), folder.resolve("libopenblas.so.0"));
        String info = info("-Djava.io.tmpdir=" + folder.resolve("absent"), "-Djava.library.path=" + folder);
        assertTrue(info.contains("live (native, " + library + ")"), info);
    }

    /** The file is sparse, and larger than the heap. */
    @Test
    void aNpyHeaderIsCheckedBeforeItsData(@TempDir Path folder) throws IOException, InterruptedException {
        byte[] header = "{'descr': '<f4', 'fortran_order': False, 'shape': (9000, 9000), }\n"
                .getBytes(StandardCharsets.US_ASCII);
        try (java.io.RandomAccessFile file =
                new java.io.RandomAccessFile(folder.resolve("h.npy").toFile(), "rw")) {
            file.write(new byte[] {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0, (byte) header.length, 0});
            file.write(header);
            file.setLength(file.length() + 4L * 9000 * 9000);
        }
        Path problem = Cli.write(folder, "p.toml", Cli.CHAIN);
        Cli.finish(Cli.process(
                                List.of("-Xmx64m"),
                                "run",
                                problem,
                                "--set",
                                "model={kind='operator', hopping_matrix='h.npy'}")
                        .start())
                .assertRefused("h.npy", "9000 rows");
    }
}
