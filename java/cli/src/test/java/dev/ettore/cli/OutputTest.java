package dev.ettore.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ettore.result.Estimate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OutputTest {
    @TempDir
    Path folder;

    @Test
    void usersTextStaysTextInEveryFormat() throws Exception {
        String name = "=1+1,\"<script>&";
        Path file = Cli.write(
                folder,
                "p.toml",
                Cli.CHAIN.replace("density =", "map = {kind='density', site='all'}\n'" + name + "' ="));
        Cli cli = Cli.of(
                "run",
                file,
                "--csv",
                "-o",
                folder.resolve("r.json"),
                "--plot",
                folder.resolve("r.svg"),
                "--plot",
                folder.resolve("r.png"));
        List<CSVRecord> rows = CSVParser.parse(
                        cli.out(), CSVFormat.DEFAULT.builder().setHeader().get())
                .getRecords();
        assertEquals(
                List.of("map[0]", "map[1]", "map[2]", "'" + name),
                rows.stream().map(row -> row.get("observable")).toList());
        assertEquals(Files.readString(file), rows.getFirst().get("problem"));
        assertEquals(
                cli.out(), Cli.of("show", folder.resolve("r.json"), "--csv").out());
        DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
        factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
        var svg = factory.newDocumentBuilder().parse(folder.resolve("r.svg").toFile());
        assertEquals(0, svg.getElementsByTagName("script").getLength());
        assertTrue(svg.getDocumentElement().getTextContent().contains(name));
        assertEquals(2080, ImageIO.read(folder.resolve("r.png").toFile()).getWidth());
    }

    @Test
    void theLocaleChangesNoOutput() throws IOException {
        Path file = Cli.write(
                folder,
                "p.toml",
                Cli.CHAIN.replace("kind", "KIND").replace("[0.5]", "[0.25, 0.5]\nexpansion = 'PLAIN'"));
        Locale before = Locale.getDefault();
        Set<String> outputs = new HashSet<>();
        try {
            for (String language : List.of("en", "de", "tr", "ar")) {
                Locale.setDefault(Locale.forLanguageTag(language));
                outputs.add(
                        Cli.of("run", file, "--plot", folder.resolve("r.svg")).out()
                                + Cli.of("run", file, "--json", "--method", "MONOMIAL", "--order", 1, "--samples", 1)
                                        .out()
                                + Cli.of("run", file, "--csv").out()
                                + Cli.of("certify", file).out()
                                + Files.readString(folder.resolve("r.svg")));
            }
        } finally {
            Locale.setDefault(before);
        }
        assertEquals(1, outputs.size());
    }

    @Test
    void plainJavaGivesTheSameAnswerWithOneWarning() throws Exception {
        Path file = Cli.write(folder, "p.toml", Cli.CHAIN.replace("neel", "ground"));
        Cli plain = Cli.finish(Cli.process(List.of("-Dettore.native=false"), "run", file, "--json")
                .start());
        assertEquals(
                Cli.run(file).getFirst().value(),
                plain.result().estimates().getFirst().value(),
                1e-8);
        assertEquals(1, plain.err().lines().count());
        assertTrue(plain.err().contains("plain Java") && plain.err().contains("jdk.incubator.vector"), plain.err());
    }

    @Test
    void anEvolvedOperatorCanBeReadBackAndEvaluated() {
        Path file = Cli.write(folder, "p.toml", Cli.CHAIN.replace("[0^ 0]", "[0^ 2]"));
        assertEquals(
                0,
                Cli.of("operator", file, "--error", "1e-6", "-o", folder.resolve("a.txt"))
                        .status());
        Path back = Cli.write(
                folder,
                "back.toml",
                Cli.CHAIN.replace("\"[0^ 0]\"", "{ file = 'a.txt' }").replace("[0.5]", "[0]"));
        assertArrayEquals(
                Cli.exact(file),
                Cli.run(back).stream().mapToDouble(Estimate::value).toArray(),
                1e-5);
    }

    @Test
    void checkForecastsAndNotConvergedAdvises() {
        Path strong = Cli.ROOT.resolve("bench/workloads/strong-coupling.toml");
        Cli run = Cli.of("run", strong, "--json");
        assertEquals(3, run.status());
        assertTrue(run.out().contains("\"converged\" : false") && run.err().contains("shorten the time"), run.err());
        assertTrue(Cli.of("check", strong).out().contains("will be missed"));
        assertTrue(Cli.of("check", Cli.write(folder, "p.toml", Cli.CHAIN)).out().contains("is reached in about"));
        assertTrue(Cli.of("completion").out().contains("--checkpoint"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"hubbard", "t-v", "kitaev", "operator", "fcidump", "wannier"})
    void everyTemplateRuns(String kind) {
        Cli.write(folder, "FCIDUMP", new Samples.Integrals(new Random(1)).pyscf());
        Cli.write(folder, "wannier90_hr.dat", Samples.wannier(0.2, 0));
        assertEquals(0, Cli.of("init", kind, folder.resolve("p.toml")).status());
        assertTrue(Cli.run(folder.resolve("p.toml"), "--error", 0.01).stream().allMatch(Estimate::converged));
    }

    @Test
    void dimersAndMixturesComeFromTheFile() {
        String chain = Cli.CHAIN
                .replace("[3]", "[4]")
                .replace("\"[0^ 0]\"", "{ kind = 'correlation', of = 'magnetisation', from = 0, to = 1 }")
                .replace("[0.5]", "[0]");
        assertEquals(-1, Cli.exact(Cli.write(folder, "d.toml", chain.replace("neel", "dimers")))[0], 1e-12);
        String mixture =
                "'mixture'\ncomponents = [{weight = 0.25, kind = 'neel'}, {weight = 0.75, kind = 'occupied', occupied = [0, 2]}]";
        assertEquals(
                0.5,
                Cli.run(Cli.write(folder, "m.toml", chain.replace("\"neel\"", mixture)))
                        .getFirst()
                        .value(),
                1e-12);
    }
}
