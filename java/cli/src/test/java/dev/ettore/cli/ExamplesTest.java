package dev.ettore.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ettore.Ettore;
import dev.ettore.files.ProblemFile;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Observable;
import dev.ettore.problem.Observables;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;
import dev.ettore.result.Estimate;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ExamplesTest {
    static List<Path> examples() throws IOException {
        try (Stream<Path> files = Files.list(Cli.ROOT.resolve("examples"))) {
            return files.filter(file -> file.toString().endsWith(".toml"))
                    .sorted()
                    .toList();
        }
    }

    /** A drive does work, and on an infinite lattice an impurity has no energy for each site. */
    static List<Path> conserving() throws IOException {
        return examples().stream()
                .filter(example -> ProblemFile.read(example).problem().model() instanceof LatticeModel model
                        && !model.isDriven()
                        && !model.lattice().infinite().contains(true))
                .toList();
    }

    /** Neither is conserved by the free evolution or by any one sample, so the orders have to conspire. */
    @ParameterizedTest
    @MethodSource("conserving")
    void energyAndParticleNumberAreConserved(Path example) {
        ProblemFile file = ProblemFile.read(example);
        LatticeModel model = (LatticeModel) file.problem().model();

        Problem problem = Problem.of(model, file.problem().state())
                .observe("energy", new Observable.Energy(1.0 / model.lattice().sites()));
        // Pairing changes the particle number.
        if (model.pairing() == 0)
            problem = problem.observe(
                    "number",
                    new Observables(model)
                            .number(Observables.Spin.BOTH)
                            .times(1.0 / model.lattice().sites()));
        List<Estimate> found = Ettore.prepare(problem)
                .run(Settings.at(0, Collections.max(file.settings().times())).withError(0.005))
                .estimates();
        for (int i = 0; i < found.size() / 2; i++) {
            Estimate last = found.get(found.size() / 2 + i);
            assertTrue(last.converged(), last.toString());
            assertEquals(found.get(i).value(), last.value(), last.error(), last.toString());
        }
    }

    @Test
    void theReadmesProgramCompilesAndGivesTheCommandsAnswer(@TempDir Path folder) throws Exception {
        Matcher program = Pattern.compile("```java\n(.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(Cli.ROOT.resolve("README.md")));
        assertTrue(program.find());
        assertTrue(program.group(1).lines().count() <= 10);
        String classes = System.getProperty("java.class.path");
        assertEquals(
                0,
                ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                null,
                                null,
                                "-cp",
                                classes,
                                Cli.write(folder, "Quench.java", program.group(1))
                                        .toString()));
        Cli run = Cli.finish(new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "--add-modules=jdk.incubator.vector",
                        "--enable-native-access=ALL-UNNAMED",
                        "-cp",
                        classes + File.pathSeparator + folder,
                        "Quench")
                .start());
        assertEquals(
                Cli.run(Cli.ROOT.resolve("bench/workloads/square-8.toml"))
                        .getFirst()
                        .value(),
                Double.parseDouble(run.out().split(" ", -1)[0]),
                1e-12);
    }
}
