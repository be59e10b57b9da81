package dev.ettore.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.networknt.schema.InputFormat;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import dev.ettore.files.tables.ModelReader;
import dev.ettore.files.tables.ObservableReader;
import dev.ettore.files.tables.RunReader;
import dev.ettore.files.tables.StateReader;
import dev.ettore.files.text.JsonReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.tomlj.Toml;

class SchemaTest {
    private static final Path ROOT = Path.of(System.getProperty("ettore.root"));
    private static final Path SCHEMA = ROOT.resolve("java/cli/src/main/resources/dev/ettore/cli/problem.schema.json");

    private static Set<String> keys(String definition) {
        return JsonReader.read(SCHEMA)
                .get("definitions")
                .get(definition)
                .get("properties")
                .entries()
                .keySet();
    }

    private static Set<String> union(Map<String, List<String>> byKind, String... more) {
        return Stream.concat(byKind.values().stream().flatMap(List::stream), Arrays.stream(more))
                .collect(Collectors.toSet());
    }

    @Test
    void theSchemaHasTheReadersKeys() {
        assertEquals(union(ModelReader.KEYS), keys("model"));
        assertEquals(union(StateReader.KEYS, "kind", "weight"), keys("state"));
        assertEquals(union(ObservableReader.KEYS), keys("observable"));
        assertEquals(Set.copyOf(RunReader.KEYS), keys("run"));
    }

    @Test
    void itAcceptsOurProblemsAndRejectsATypo() throws IOException {
        JsonSchema schema =
                JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V7).getSchema(Files.readString(SCHEMA));
        for (String folder : List.of("examples", "bench/workloads", "java/cli/src/test/resources/reference")) {
            try (Stream<Path> files = Files.list(ROOT.resolve(folder))) {
                for (Path file :
                        files.filter(path -> path.toString().endsWith(".toml")).toList()) {
                    String json = Toml.parse(file).toJson();
                    assertEquals(Set.of(), schema.validate(json, InputFormat.JSON), file.toString());
                    assertFalse(schema.validate(json.replace("\"times\"", "\"time\""), InputFormat.JSON)
                            .isEmpty());
                }
            }
        }
    }
}
