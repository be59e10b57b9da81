package dev.ettore.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ettore.engine.Engine;
import dev.ettore.files.ProblemFile;
import dev.ettore.files.text.JsonReader;
import dev.ettore.files.text.Node;
import dev.ettore.method.Execution;
import dev.ettore.method.summed.SummedSolver;
import dev.ettore.method.summed.diagram.PfaffianPath;
import dev.ettore.numeric.Backend;
import dev.ettore.result.Estimate;
import dev.ettore.result.Monitor;
import dev.ettore.result.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Small problems whose exact values and orders come from an independent diagonalisation in Fock space. */
class ReferenceTest {
    private static final Path FOLDER = Cli.RESOURCES.resolve("reference");

    /** Their operators fill the whole algebra, so they have tests of their own. */
    private static final Set<String> SLOW_TO_PROPAGATE =
            Set.of("anderson-long-time", "hubbard-chain", "hubbard-plaquettes", "pair-hopping");

    static List<String> problems() throws IOException {
        try (Stream<Path> files = Files.list(FOLDER)) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(".toml"))
                    .map(name -> name.replace(".toml", ""))
                    .sorted()
                    .toList();
        }
    }

    private static void compare(String name, List<Estimate> found, BiConsumer<Node, Estimate> check)
            throws IOException {
        List<Node> exact = JsonReader.read(
                        name, "{\"all\": " + Files.readString(FOLDER.resolve(name + ".exact.json")) + "}")
                .get("all")
                .items();
        assertEquals(exact.size(), found.size());
        for (Node known : exact) {
            check.accept(
                    known,
                    found.stream()
                            .filter(e -> e.observable()
                                            .equals(known.get("observable").text())
                                    && e.time() == known.get("time").number())
                            .findFirst()
                            .orElseThrow());
        }
    }

    @ParameterizedTest
    @MethodSource("problems")
    void eachMethodMeetsTheExactAnswer(String name) throws IOException {
        for (String method : List.of("summed", "exact")) assertMeetsTheExactAnswer(name, method);
        if (!SLOW_TO_PROPAGATE.contains(name)) assertMeetsTheExactAnswer(name, "propagation");
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"hubbard-chain", "hubbard-plaquettes", "pair-hopping"})
    void propagationMeetsItThroughTheWholeAlgebra(String name) throws IOException {
        assertMeetsTheExactAnswer(name, "propagation");
    }

    @Tag("slow")
    @Test
    void propagationMeetsItAfterTwentyHoppingTimes() throws IOException {
        assertMeetsTheExactAnswer("anderson-long-time", "propagation");
    }

    private void assertMeetsTheExactAnswer(String name, String method) throws IOException {
        compare(
                name,
                Cli.run(FOLDER.resolve(name + ".toml"), "--method", method, "--max-seconds", 3600),
                (known, found) -> {
                    assertTrue(found.converged(), method + " " + found);
                    assertEquals(
                            known.get("value").number(),
                            found.value(),
                            (method.equals("summed") ? 2 : 1) * found.error() + 1e-11,
                            method + " " + found);
                });
    }

    @ParameterizedTest
    @MethodSource("problems")
    void bothPathsMatchEachOrder(String name) throws IOException {
        ProblemFile file = ProblemFile.read(
                FOLDER.resolve(name + ".toml"), Map.of("expansion", "plain", "order", "4", "samples", "32768"));
        for (SummedSolver solver : List.of(SummedSolver.STANDARD, SummedSolver.STANDARD.on(new PfaffianPath()))) {
            Result result = new Engine(file.problem(), Backend.tuned(), _ -> solver)
                    .run(file.settings(), Execution.local(file.settings(), Monitor.NONE));
            compare(name, result.estimates(), (known, found) -> {
                for (int k = 0; k <= 4; k++) {
                    Estimate.Order term =
                            k < found.orders().size() ? found.orders().get(k) : new Estimate.Order(k, 0, 0);
                    assertEquals(
                            known.get("orders").numbers().get(k),
                            term.value(),
                            2 * term.statistical() + 1e-6,
                            solver + " " + found.observable() + " " + term);
                }
            });
        }
    }

    @Test
    void monomialMatchesTheHubbardChainThroughOrderTwo(@TempDir Path folder) throws IOException {
        Path file = Cli.write(
                folder,
                "short.toml",
                Files.readString(FOLDER.resolve("hubbard-chain.toml"))
                        .replace("0.0, 0.5, 1.5", "0.2")
                        .replaceAll("(?m)^(double|spin).*$", ""));
        List<Estimate.Order> orders = Cli.run(file, "--method", "monomial", "--order", 2, "--samples", 5_000_000)
                .getFirst()
                .orders();
        // Odd orders vanish, and order 4 is a thousandth of order 2 at this time.
        double second = Cli.exact(file)[0] - orders.get(0).value();
        assertTrue(2 * orders.get(2).statistical() < second / 4, orders.toString());
        assertEquals(0, orders.get(1).value(), 2 * orders.get(1).statistical());
        assertEquals(second, orders.get(2).value(), 2 * orders.get(2).statistical());
    }
}
