package dev.ettore.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** The Java examples of docs/library.md, which may import only the exported packages. */
class ManualExamplesTest {
    private static final Pattern EXAMPLE = Pattern.compile("(?s)```java\\R(.*?)```");

    @TempDir
    Path folder;

    @TestFactory
    List<DynamicTest> everyExampleCompilesAndItsAssertionsHold() throws IOException {
        List<DynamicTest> tests = EXAMPLE.matcher(Files.readString(Cli.ROOT.resolve("docs/library.md")))
                .results()
                .map(match -> match.group(1))
                .map(body -> dynamicTest(body.lines().toList().getLast(), () -> run(body)))
                .toList();
        assertTrue(tests.size() >= 5);
        return tests;
    }

    private void run(String body) throws Exception {
        Path own = Files.createTempDirectory(folder, "example");
        String placed =
                body.replace("Path.of(\"examples/", "root.resolve(\"examples/").replace("Path.of(", "own.resolve(");
        Path source = Cli.write(own, "Example.java", """
                import dev.ettore.*;
                import dev.ettore.files.*;
                import dev.ettore.problem.*;
                import dev.ettore.result.*;
                import java.nio.file.Path;
                import java.util.List;
                import java.util.Map;
                import java.util.concurrent.atomic.AtomicBoolean;
                public class Example { public static void run(Path root, Path own) throws Exception { %s } }
                """.formatted(placed));
        String classes = System.getProperty("java.class.path");
        assertEquals(
                0,
                ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-proc:none", "-cp", classes, source.toString()));
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {own.toUri().toURL()}, getClass().getClassLoader())) {
            loader.setDefaultAssertionStatus(true);
            loader.loadClass("Example").getMethod("run", Path.class, Path.class).invoke(null, Cli.ROOT, own);
        }
    }
}
