package dev.ettore.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.ettore.cli.bench.SamplerSpeed;
import dev.ettore.cli.output.Json;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GateTest {
    @TempDir
    Path folder;

    private Path measured(String name, double speed, double variance) {
        Random random = new Random(name.hashCode());
        List<Double> relatives =
                random.doubles(5, 0.97 * speed, 1.03 * speed).boxed().toList();
        SamplerSpeed sampler =
                new SamplerSpeed("chain", relatives, relatives, List.of(variance, 1.1 * variance, 0.9 * variance));
        return Cli.write(folder, name, Json.write(Json.object("format", 1, "samplers", List.of(sampler.toJson()))));
    }

    @ParameterizedTest
    @CsvSource({"1, 1, 0", "0.96, 1, 0", "1.5, 1.3, 0", "0.8, 1, 1", "1, 1.25, 1"})
    void itFailsOnALossOfThroughputOrOfVarianceTimesTime(double speed, double variance, int status) {
        Cli gate =
                Cli.of("bench", "--baseline", measured("old", 1, 1), "--candidate", measured("new", speed, variance));
        assertEquals(status, gate.status(), gate.out());
        assertEquals(status == 1, gate.out().contains("LOSS"));
    }
}
