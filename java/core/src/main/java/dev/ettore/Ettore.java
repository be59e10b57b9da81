package dev.ettore;

import dev.ettore.numeric.Backend;
import dev.ettore.problem.Problem;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;

/** The way in to the library. It prints nothing; warnings come back in each result. */
public final class Ettore {
    private Ettore() {}

    /**
     * Checks a problem and prepares its state.
     *
     * @throws dev.ettore.problem.ProblemException if it is malformed, unphysical or past a limit
     */
    public static Simulation prepare(Problem problem) {
        return new Simulation(problem);
    }

    /** What runs the {@code vector}, {@code pfaffian} and {@code lapack} kernels: "live (…)", or "plain Java (why)". */
    public static Map<String, String> paths() {
        return Backend.tuned().paths();
    }

    /** The release, such as {@code 3.0.0}. */
    public static String version() {
        try (InputStream resource = Ettore.class.getResourceAsStream("version.txt")) {
            return new String(Objects.requireNonNull(resource).readAllBytes(), StandardCharsets.UTF_8).strip();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
