package dev.ettore;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

class JavadocExamplesTest {
    private static final Pattern SNIPPET = Pattern.compile("(?s)\\{@snippet :\\R(.*?)\\R\\s*\\* }");

    @TempDir
    Path folder;

    @TestFactory
    List<DynamicTest> everyExampleCompilesAndItsAssertionsHold() throws IOException {
        List<DynamicTest> tests = new ArrayList<>();
        try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                SNIPPET.matcher(Files.readString(file))
                        .results()
                        .forEach(match -> tests.add(dynamicTest(
                                file.toString(), () -> run(match.group(1).replaceAll("(?m)^\\s*\\*", "")))));
            }
        }
        assertTrue(tests.size() >= 4);
        return tests;
    }

    private void run(String body) throws Exception {
        Path source = Files.createTempDirectory(folder, "example").resolve("Example.java");
        Files.writeString(source, """
                import dev.ettore.*;
                import dev.ettore.problem.*;
                import dev.ettore.result.*;
                import java.util.List;
                public class Example { public static void run() { %s } }
                """.formatted(body));
        String classes = Path.of(Ettore.class
                        .getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .toURI())
                .toString();
        assertEquals(
                0,
                ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-proc:none", "-cp", classes, source.toString()));
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {source.getParent().toUri().toURL()}, Ettore.class.getClassLoader())) {
            loader.setDefaultAssertionStatus(true);
            loader.loadClass("Example").getMethod("run").invoke(null);
        }
    }
}
