package dev.ettore.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BadInputTest {
    @TempDir
    Path folder;

    private Cli run(String text, Object... flags) {
        return Cli.of(Stream.concat(Stream.of("run", Cli.write(folder, "p.toml", text)), Arrays.stream(flags))
                .toArray());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "interaction =|interacton =|6|nearest is 'interaction'",
                "kind = \"hub|knid = \"hub|3|nearest is 'kind'",
                "\"hubbard\"|\"hubard\"|3|nearest is 'hubbard'",
                "= 0.5|= 0,5|6|decimal comma",
                "= 0.5|= nan|6|NaN",
                "= 0.5|= inf|6|finite",
                "[3]|[3, 0]|4|from 1",
                "[3]|[3|4|not valid TOML",
                "[3]|[2.5]|4|whole number",
                "[3]|[99999, 99999]|4|limit",
                "[0^ 0]|[6^ 6]|13|mode 6 is out of range",
                "[0^ 0]|[0^ 0|13|end of the text",
                "[0.5]|[]|16|at least one",
                "[0.5]|[1e9]|16|limit",
                "[0.5]|{ to = 1, step = -1 }|16|range",
                "-1.0e-1|[1, 2]|7|3 sites",
                "true|[true, false]|5|directions",
                "\"[0^ 0]\"|{ kind = \"density\", site = [3] }|13|out of range",
                "[3]|[[[[[[[[[[[[[[[[[[[[3]]]]]]]]]]]]]]]]]]]]|4|nesting"
            })
    void aFaultNamesTheFileTheLineAndTheCause(String good, String bad, int line, String cause) {
        Cli cli = run(Cli.CHAIN.replace(good, bad));
        cli.assertRefused("p.toml, line " + line + ":", cause);
        assertEquals(1, cli.err().lines().count());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "[0^ 1]|[0^ 0 1^ 1]|not Hermitian",
                "[0^] + [0]|[0^ 0 1^ 1]|odd",
                "[0^ 0]|1j [0^ 0 1^ 1]|not Hermitian",
                "[0^ 0 1^ 1]|0|not quadratic",
                "[0^ 0]|[0^ 0 1^ 1 2^ 2]|at most four",
                "[4^ 4]|0|out of range"
            })
    void anUnphysicalHamiltonianIsRefused(String free, String interacting, String cause) {
        run("[model]\nkind='operator'\nmodes=3\nfree='%s'\ninteracting='%s'\n[state]\nkind='occupied'\noccupied=[0]\n[observables]\nn='[0^ 0]'\n[run]\ntimes=1"
                        .formatted(free, interacting))
                .assertRefused("p.toml, line", cause);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "0 1.1;-1.1 0|unphysical",
                "0 1;1 0|antisymmetric",
                "0 nan;0 0|finite",
                "0|has 2 rows",
                "0 1;-1|row has 1"
            })
    void anUnphysicalCovarianceIsRefused(String rows, String cause) {
        Cli.write(folder, "g.csv", rows.replace(';', '\n'));
        run(Cli.CHAIN.replace("hubbard", "t-v").replace("[3]", "[1]").replace("\"neel\"", "'covariance'\nfile='g.csv'"))
                .assertRefused(cause);
    }

    @Test
    void badFlagsAreNamed() {
        run(Cli.CHAIN, "--error", "0,1").assertRefused("--error", "decimal comma");
        run(Cli.CHAIN, "--threads", "0").assertRefused("--threads");
        run(Cli.CHAIN, "--method", "sumed").assertRefused("--method", "'summed'");
        run(Cli.CHAIN, "--shard", "0/2").assertRefused("--checkpoint");
        run(Cli.CHAIN.replace("[3]", "[30]"), "--method", "exact").assertRefused("GiB");
        Cli.of("run", folder.resolve("none.toml")).assertRefused("none.toml", "no such file");
        Cli.of("run", folder).assertRefused("folder");
    }

    @Test
    void nothingIsOverwrittenByARefusedRun() throws IOException {
        Path earlier = Cli.write(folder, "result.json", "earlier");
        run("[model", "-o", earlier).assertRefused("TOML");
        Cli.of("init", "hubbard", earlier).assertRefused("exists");
        Cli.of("run", Cli.write(folder, "p.toml", Cli.CHAIN), "--checkpoint", earlier)
                .assertRefused("not a checkpoint");
        Cli.of("operator", folder.resolve("p.toml"), "-o", folder.resolve("p.toml"))
                .assertRefused("another name");
        assertEquals("earlier", Files.readString(earlier));
        assertEquals(Cli.CHAIN, Files.readString(folder.resolve("p.toml")));
    }

    @Test
    void filesPastTheLimitsAreRefusedInASmallHeap() throws Exception {
        Path terms = Cli.write(folder, "terms.txt", "1.0 [0^ 0] +\n".repeat(4_000_000) + "[]");
        Path file = Cli.write(
                folder, "p.toml", Cli.CHAIN.replace("\"[0^ 0]\"", "{ file = '" + terms.getFileName() + "' }"));
        Cli.finish(Cli.process(List.of("-Xmx256m"), "run", file).start())
                .assertRefused("terms.txt, line 1000000", "limit");
        run(Cli.CHAIN + "#".repeat(1 << 20)).assertRefused("limit of 1 MiB");
        run("{\"model\":" + "[".repeat(100_000)).assertRefused("nesting");
    }

    @Test
    void aFileReadsTheSameHoweverItWasSaved() throws IOException {
        double[] clean = Cli.exact(Cli.write(folder, "clean.toml", Cli.CHAIN));
        String loose = Cli.CHAIN
                .replace("-1.0e-1", "\u22121.D\u22121")
                .replace("0.5\n", ".5\n")
                .replace("true", "True")
                .replace("hubbard", "Hubbard")
                .replace("[model]", "[MODEL]")
                .replace("size", "Size")
                .replace(" = ", "\t=\t")
                .replace("\n", "\r\n\r\n");
        String json =
                "{\"model\": {\"kind\": \"hubbard\", \"size\": [3], \"periodic\": true, \"interaction\": 0.5, \"potential\": -0.1}, \"state\": {\"kind\": \"neel\"},"
                        + " \"observables\": {\"density\": {\"kind\": \"density\", \"site\": [0], \"spin\": \"up\"}}, \"run\": {\"times\": {\"from\": 0.5, \"to\": 0.5, \"step\": 1}}}";
        for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE")) {
            for (String text : List.of(loose, "\uFEFF" + loose, "\uFEFF" + json)) {
                assertArrayEquals(
                        clean,
                        Cli.exact(Files.write(folder.resolve("saved"), text.getBytes(Charset.forName(charset)))),
                        charset);
            }
        }
        assertArrayEquals(
                clean,
                Cli.exact(Files.write(folder.resolve("saved"), Cli.CHAIN.getBytes(StandardCharsets.ISO_8859_1))));
    }
}
