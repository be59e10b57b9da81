package dev.ettore.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ettore.files.run.Checkpoint;
import dev.ettore.files.text.JsonReader;
import dev.ettore.files.text.Node;
import dev.ettore.result.Estimate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The method kinetic through the command line. */
class KineticFilesTest {
    @TempDir
    Path folder;

    private Path problem() {
        return Cli.write(folder, "p.toml", Cli.CHAIN.replace("[0.5]", "[0.5, 1, 7]\nerror = 0.6"));
    }

    @Test
    void everyFormatMarksItAndKeepsItsClosures() {
        Path saved = folder.resolve("r.json");
        Cli csv = Cli.of("run", problem(), "--method", "kinetic", "--csv", "-o", saved);
        assertEquals(0, csv.status(), csv.err());
        assertTrue(csv.err().contains("approximation"));
        assertTrue(csv.out()
                .lines()
                .findFirst()
                .orElseThrow()
                .endsWith(",approximate,undamped_2,damped_2,undamped_3,damped_3"));
        Node row = JsonReader.read(saved).get("results").items().getFirst();
        assertTrue(row.get("approximate").flag());
        assertEquals(
                2 * row.get("value").number(),
                row.get("closures").get("damped_3").number()
                        + row.get("closures").get("undamped_3").number(),
                1e-12);
        assertEquals(csv.out(), Cli.of("show", saved, "--csv").out());
        assertTrue(Cli.of("show", saved).out().contains("converged, approximate"));
    }

    @Test
    void compareDrawsTheSeriesWhereItHolds() throws IOException {
        Cli run = Cli.of("compare", problem(), "--json", "--plot", folder.resolve("both.svg"));
        assertEquals(0, run.status(), run.err());
        List<Node> rows = JsonReader.read("output", run.out()).get("results").items();
        assertEquals(
                Cli.exact(problem())[1],
                rows.get(1).get("series").get("value").number(),
                2 * rows.get(1).get("series").get("error").number());
        assertTrue(rows.getLast().find("series").isEmpty());
        String figure = Files.readString(folder.resolve("both.svg"));
        assertTrue(figure.contains(">series<") && figure.contains(">kinetic (approximate)<"));
        Cli.of("compare", problem(), "--method", "exact").assertRefused("--method");
    }

    @Test
    void aCheckpointResumesToTheSameDigits() {
        Path checkpoint = folder.resolve("k.ck");
        List<Estimate> whole = Cli.run(problem(), "--method", "kinetic");
        for (String seconds : List.of("0.05", "0.1", "600"))
            Cli.of("run", problem(), "--method", "kinetic", "--checkpoint", checkpoint, "--max-seconds", seconds);
        assertTrue(Checkpoint.read(checkpoint).ledger().hasArrays());
        assertEquals(whole, Cli.run(problem(), "--method", "kinetic", "--checkpoint", checkpoint));
        Cli.of("run", problem(), "--method", "kinetic", "--checkpoint", checkpoint, "--shard", "0/2")
                .assertRefused("--shard");
    }
}
