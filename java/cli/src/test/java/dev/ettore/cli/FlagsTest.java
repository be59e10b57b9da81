package dev.ettore.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ettore.files.text.JsonReader;
import dev.ettore.result.Estimate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The flags and suggestions that save editing a file. */
class FlagsTest {
    @TempDir
    Path folder;

    private Path chain() {
        return Cli.write(folder, "p.toml", Cli.CHAIN);
    }

    @Test
    void setGivesWhatTheFileWould() {
        String edited = Cli.CHAIN
                .replace("= 0.5\n", "= 0.25\nhopping = '1 + t'\n")
                .replace("[3]", "[4]")
                .replace("[run]", "d = {kind = 'double_occupancy', site = 1}\n[run]");
        assertEquals(
                Cli.run(Cli.write(folder, "edited.toml", edited)),
                Cli.run(
                        chain(),
                        "--set",
                        "model.Interaction=.25",
                        "--set",
                        "model.hopping=1 + t",
                        "--set",
                        "model.size=[4]",
                        "--set",
                        "observables.d={kind='double_occupancy', site=1}"));
    }

    @Test
    void aResultRecordsWhatWasSet() throws IOException {
        Path saved = folder.resolve("r.json");
        Cli.of("run", chain(), "--set", "model.phase='sin(t)'", "--times", "0.1,0.2", "-o", saved);
        assertEquals(
                "--set 'model.phase='\\''sin(t)'\\''' --times 0.1,0.2",
                JsonReader.read(saved).get("flags").text());
        Cli.of("show", saved, "--plot", folder.resolve("r.svg"));
        assertTrue(Files.readString(folder.resolve("r.svg")).contains(">phase<"));
        Path checkpoint = folder.resolve("c.ck");
        Cli.of("run", chain(), "--checkpoint", checkpoint);
        Cli.of("run", chain(), "--checkpoint", checkpoint, "--set", "model.interaction=1")
                .assertRefused("another problem");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"0.3|[0.3]", "-1, 0.5|[-1.0, 0.5]", "[1,2]|[1.0, 2.0]", "0:0.3:0.1|[0.0, 0.1, 0.2, 0.3]"})
    void timesAreAListOrARange(String flag, String expected) {
        Path noRun = Cli.write(folder, "q.toml", Cli.CHAIN.substring(0, Cli.CHAIN.indexOf("[run]")));
        assertEquals(
                expected,
                Cli.run(noRun, "--method", "exact", "--times=" + flag).stream()
                        .map(Estimate::time)
                        .toList()
                        .toString());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "--times|0:1|FROM:TO:STEP",
                "--times|a,b|--times",
                "--set|model.size=[0]|--set model.size",
                "--set|model.kind.x=1|model.kind is not a table",
                "--set|model..x=1|write a key",
                "--set|observables.a={kind|not a table",
                "--set|model.U=1|perhaps you mean 'interaction'",
                "--set|model.tilt=1|perhaps you mean 'potential'",
                "--set|model.trap=1|perhaps you mean 'potential'",
                "--set|model.colour=1|unknown key; known here",
                "--set|model.hoping=1|the nearest is 'hopping'",
                "--set|run.tol=1|perhaps you mean 'error'"
            })
    void aFaultNamesItsFlagAndWhatWasMeant(String flag, String value, String words) {
        Cli.of("run", chain(), flag, value).assertRefused(flag, words);
    }

    @Test
    void aProblemCanBePiped() throws IOException, InterruptedException {
        Cli piped = Cli.finish(Cli.process(List.of(), "run", "-", "--json", "--method", "exact")
                .redirectInput(chain().toFile())
                .start());
        assertArrayEquals(
                Cli.exact(chain()),
                piped.result().estimates().stream().mapToDouble(Estimate::value).toArray(),
                1e-12);
    }

    @ParameterizedTest
    @ValueSource(strings = {"drive", "infinite", "spectrum", "kinetic"})
    void eachTemplateRuns(String kind) {
        Path file = folder.resolve("new.toml");
        Cli.of("init", kind, file);
        Cli run = Cli.of("run", file, "--times", "0.2", "--error", "0.05");
        assertEquals(0, run.status(), run.err());
    }

    @Test
    void aReplacedFileKeepsItsPermissions() throws IOException {
        Path result = Cli.write(folder, "r.csv", "old");
        Files.setPosixFilePermissions(result, PosixFilePermissions.fromString("rw-r-----"));
        Cli.of("run", chain(), "-o", result);
        assertTrue(Files.readString(result).startsWith("observable"));
        assertEquals("rw-r-----", PosixFilePermissions.toString(Files.getPosixFilePermissions(result)));
    }
}
