package dev.ettore.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RoundedAnglesTest {
    private static final Path PROBLEM = Cli.RESOURCES.resolve("faults/files/rounded-flux/problem.toml");

    private static Cli run(String... settings) {
        return Cli.of(Stream.concat(
                        Stream.of("run", PROBLEM, "--json"),
                        Arrays.stream(settings).flatMap(setting -> Stream.of("--set", setting)))
                .toArray());
    }

    @ParameterizedTest
    @CsvSource({
        "2.1, 2*pi/3",
        "2.0943951, 2*pi/3",
        "-1.571, -pi/2",
        "3.14, pi",
        "2.513, 4*pi/5",
        "0.8491, 10*pi/37",
        "'\"2*pi*0.333\"', 2*pi/3",
        "0.01, pi/20"
    })
    void aRoundedFluxIsNamedWithItsFraction(String flux, String fraction) {
        run("model.flux=" + flux).assertRefused("model.flux", '"' + fraction + '"');
    }

    /** The lowest band of Harper's matrix, on 120 × 120 momenta. */
    @Test
    void theAdviceGivesTheValue() {
        assertEquals(
                -0.810181,
                run("model.flux=\"2*pi/3\"").result().estimates().getFirst().value(),
                1e-3);
    }

    @Test
    void itIsNamedOnALargeLatticeAndBeforeAQuench() {
        run("model.size=[300,300]", "model.periodic=true").assertRefused("line 4", "model.flux", "\"2*pi/3\"");
        run("model.size=[1000,1000]", "model.periodic=true").assertRefused("\"2*pi/3\"", "a multiple of 3");
        run("model.flux=0", "state.model.flux=1.5708").assertRefused("state.model.flux", "\"pi/2\"");
    }

    @Test
    void soIsARoundedWaveNumber() {
        run("model.flux=0", "model.potential=\"0.5 * cos(1.2566 * y + 0.3)\"")
                .assertRefused("model.potential", "wave number of 1.2566", "\"2*pi/5\"");
    }

    @Test
    void anotherCauseIsNotBlamedOnTheFlux() {
        Cli trapped = run("model.flux=\"2*pi/3\"", "model.potential=\"0.1 * x^2\"");
        trapped.assertRefused();
        assertFalse(trapped.err().contains("flux of"), trapped.err());
    }
}
