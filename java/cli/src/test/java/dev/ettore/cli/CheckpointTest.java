package dev.ettore.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ettore.files.run.AtomicFile;
import dev.ettore.files.run.Checkpoint;
import dev.ettore.result.Estimate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CheckpointTest {
    private static final List<String> VECTOR = List.of("--add-modules=jdk.incubator.vector");

    @TempDir
    Path folder;

    private Path problem() {
        return Cli.write(
                folder,
                "p.toml",
                Cli.CHAIN.replace("[3]", "[6]").replace("= 0.5", "= 1.0").replace("[0.5]", "{ to = 1.3, count = 21 }"));
    }

    @Test
    void aRunStoppedAgainAndAgainEndsInTheSameDigits() {
        Path file = problem();
        Cli unbroken = Cli.of("run", file, "--json", "--error", "2e-4");
        Cli resumed;
        int stops = 0;
        do {
            resumed = Cli.of(
                    "run",
                    file,
                    "--json",
                    "--error",
                    "2e-4",
                    "--checkpoint",
                    folder.resolve("c"),
                    "--max-seconds",
                    0.02 * ++stops,
                    "--threads",
                    1 + stops % 3);
        } while (resumed.status() == 3 && stops < 100);
        assertTrue(stops > 1);
        assertEquals(unbroken.out(), resumed.out());
    }

    @Test
    void aSmallerErrorAddsToTheSamples() {
        Path file = problem();
        long first = Cli.of("run", file, "--json", "--error", "3e-3", "--checkpoint", folder.resolve("c"))
                .result()
                .samples();
        long second = Cli.of("run", file, "--json", "--error", "5e-4", "--checkpoint", folder.resolve("c"))
                .result()
                .samples();
        assertTrue(second > first);
        assertEquals(
                second,
                Cli.of("run", file, "--json", "--error", "3e-3", "--checkpoint", folder.resolve("c"))
                        .result()
                        .samples());
    }

    @Test
    void sigtermSavesAndPrintsWhileASecondRunIsRefused() throws Exception {
        Path file = problem();
        Path saved = folder.resolve("c");
        Process process = Cli.process(
                        VECTOR,
                        "run",
                        file,
                        "--json",
                        "--error",
                        "1e-5",
                        "--checkpoint",
                        saved,
                        "--checkpoint-every",
                        0.5)
                .start();
        while (!Files.exists(saved) && process.isAlive()) Thread.sleep(50);
        Cli.of("run", file, "--checkpoint", saved).assertRefused("another run");
        process.toHandle().destroy();
        Cli stopped = Cli.finish(process);
        assertEquals(3, stopped.status(), stopped.err());
        assertEquals(Checkpoint.read(saved).ledger().samples(), stopped.result().samples());
    }

    @Test
    void aDamagedOrForeignCheckpointIsLeftAsItIs() throws IOException {
        Path file = Cli.write(folder, "p.toml", Cli.CHAIN);
        Path saved = folder.resolve("c");
        assertEquals(0, Cli.of("run", file, "--checkpoint", saved).status());
        assertEquals(
                0,
                Cli.of(
                                "run",
                                Cli.write(folder, "same.toml", Cli.CHAIN.replace("-1.0e-1", "-0.1 # again")),
                                "--checkpoint",
                                saved)
                        .status());
        byte[] bytes = Files.readAllBytes(saved);
        Cli.of("run", file, "--checkpoint", saved, "--seed", 2).assertRefused("another problem");
        Cli.of("run", Cli.write(folder, "other.toml", Cli.CHAIN.replace("= 0.5", "= 0.6")), "--checkpoint", saved)
                .assertRefused("another problem");
        assertArrayEquals(bytes, Files.readAllBytes(saved));
        bytes[200] ^= 1;
        Cli.of("run", file, "--checkpoint", Files.write(saved, bytes)).assertRefused("damaged");
        assertArrayEquals(bytes, Files.readAllBytes(saved));
    }

    @Test
    void aWriteThatFailsHalfWayKeepsTheEarlierFile() throws IOException {
        Path file = Cli.write(folder, "c", "earlier");
        assertThrows(
                IOException.class,
                () -> AtomicFile.write(file, out -> {
                    out.write(new byte[100_000]);
                    throw new IOException("No space left on device");
                }));
        assertEquals("earlier", Files.readString(file));
        assertArrayEquals(new String[] {"c"}, folder.toFile().list());
    }

    @Test
    void mergedShardsGiveTheDigitsOfOneProcess() throws IOException {
        Path file = Cli.write(
                folder,
                "p.toml",
                Cli.CHAIN.replace("periodic = true", "disorder = {strength = 1}")
                        + "order = 4\nsamples = 200000\nrealizations = 2");
        Cli whole = Cli.of("run", file, "--json", "--seed", 5);
        Path[] shards =
                IntStream.range(0, 4).mapToObj(i -> folder.resolve("s" + i)).toArray(Path[]::new);
        for (int i = 0; i < 3; i++)
            assertEquals(
                    0,
                    Cli.of("run", file, "--seed", 5, "--shard", i + "/4", "--checkpoint", shards[i])
                            .status());
        assertEquals(
                3,
                Cli.of("run", file, "--seed", 5, "--shard", "3/4", "--checkpoint", shards[3], "--max-seconds", 0.01)
                        .status());
        Cli.of("merge", shards[0], shards[1], shards[2], shards[3]).assertRefused("shard 3 has not finished");
        assertEquals(
                0,
                Cli.of("run", file, "--seed", 5, "--shard", "3/4", "--checkpoint", shards[3])
                        .status());
        Cli.of("run", file, "--seed", 6, "--shard", "3/4", "--checkpoint", folder.resolve("foreign"));
        Files.delete(file);
        assertEquals(
                whole.out(),
                Cli.of("merge", shards[2], shards[0], shards[3], shards[1], "--json")
                        .out());
        Cli.of("merge", shards[0], shards[2]).assertRefused("missing: 1, 3");
        Cli.of("merge", shards[0], shards[0]).assertRefused("twice");
        Cli.of("merge", shards[0], folder.resolve("foreign")).assertRefused("differ");
    }

    /** These files were written by the second release, and the two checkpoints of kinetic have format 2. They are never regenerated. */
    @ParameterizedTest
    @CsvSource({"series, series", "kinetic, kinetic", "kinetic, kinetic-stopped"})
    void whatReleaseTwoWroteStillOpens(String problem, String checkpoint) throws IOException {
        Path kept = Cli.RESOURCES.resolve("release-2");
        Cli shown = Cli.of("show", kept.resolve(problem + ".json"), "--json");
        assertEquals(Files.readString(kept.resolve(problem + ".json")), shown.out());
        Path copy = Files.copy(kept.resolve(checkpoint + ".checkpoint"), folder.resolve("c"));
        assertEquals(problem.equals("kinetic"), Checkpoint.read(copy).ledger().hasArrays());
        Cli resumed = Cli.of("run", kept.resolve(problem + ".toml"), "--checkpoint", copy, "--json");
        assertEquals(0, resumed.status(), resumed.err());
        // The series' checkpoint has four times the samples that its file asks for, so they cannot have been drawn
        // anew.
        assertEquals(shown.result().samples(), resumed.result().samples());
        for (int i = 0; i < shown.result().estimates().size(); i++)
            assertEquals(
                    shown.result().estimates().get(i).value(),
                    resumed.result().estimates().get(i).value(),
                    1e-7);
    }

    /** These files were written by the first release. They are never regenerated. */
    @Test
    void formatOneStillOpens() throws IOException {
        Path kept = Cli.RESOURCES.resolve("format-1");
        Cli shown = Cli.of("show", kept.resolve("result.json"), "--json");
        assertEquals(Files.readString(kept.resolve("result.json")), shown.out());
        Estimate stored = shown.result().estimates().getFirst();
        Path copy = Files.copy(kept.resolve("run.checkpoint"), folder.resolve("c"));
        for (Cli opened : List.of(
                Cli.of("run", kept.resolve("problem.toml"), "--checkpoint", copy, "--json"),
                Cli.of("merge", kept.resolve("shard-0.checkpoint"), kept.resolve("shard-1.checkpoint"), "--json"))) {
            assertEquals(shown.result().samples(), opened.result().samples());
            assertEquals(stored.value(), opened.result().estimates().getFirst().value(), 1e-12);
        }
    }
}
