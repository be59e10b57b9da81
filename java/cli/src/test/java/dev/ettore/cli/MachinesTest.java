package dev.ettore.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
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
        String info = info("-Dettore.lapack=" + library);
        assertTrue(info.contains(expected), info);
    }

    @Test
    void withoutFusedMultiplyAddTheVectorKernelsStandDown() throws IOException, InterruptedException {
        String info = info("--add-modules=jdk.incubator.vector", "-XX:-UseFMA");
        assertTrue(info.contains("vector    plain Java"), info);
    }
}
