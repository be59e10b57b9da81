package dev.ettore.cli.bench;

import dev.ettore.files.ProblemFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The problems that speed is measured on, from bench/workloads. */
public final class Workloads {
    /** The problems that people bring, in the folder everyday. */
    public static final List<String> EVERYDAY = List.of(
            "kitaev-60",
            "neel-double",
            "neel-frustrated",
            "neel-spin-map",
            "neel-strong",
            "ring-quench",
            "ring-weak",
            "sea-double",
            "sea-momentum",
            "trap-release");

    private Workloads() {}

    public static ProblemFile load(String name) {
        try (InputStream in = Objects.requireNonNull(Workloads.class.getResourceAsStream(name + ".toml"), name)) {
            return ProblemFile.read(name + ".toml", Map.of("", in.readAllBytes()), Map.of(), () -> false);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
