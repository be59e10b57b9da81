package dev.ettore.cli.bench;

import dev.ettore.Ettore;
import dev.ettore.cli.output.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a measurement was made on. */
public final class Machine {
    private Machine() {}

    public static Map<String, Object> describe() {
        Map<String, Object> facts = Json.object(
                "version",
                Ettore.version(),
                "java",
                Runtime.version() + " (" + System.getProperty("java.vendor") + ")",
                "cpu",
                cpu(),
                "cores",
                Runtime.getRuntime().availableProcessors());
        facts.putAll(Ettore.paths());
        return facts;
    }

    public static String table() {
        return describe().entrySet().stream()
                .map(fact -> String.format(Locale.ROOT, "%-9s %s\n", fact.getKey(), fact.getValue()))
                .collect(Collectors.joining());
    }

    private static String cpu() {
        String architecture = System.getProperty("os.arch");
        try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
            return lines.filter(line -> line.startsWith("model name"))
                    .map(line -> line.substring(line.indexOf(':') + 1).strip())
                    .findFirst()
                    .orElse(architecture);
        } catch (IOException e) {
            return architecture;
        }
    }
}
