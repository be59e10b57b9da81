package dev.ettore.numeric.dense;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Where clusters, distributions and conda keep a LAPACK, for a machine that cannot load the bundled one. */
final class SystemLapack {
    private static final List<String> NAMES =
            List.of("libopenblas.so.0", "libopenblas.dylib", "libflexiblas.so.3", "liblapack.so.3", "liblapack.dylib");

    private SystemLapack() {}

    /** The files that exist, the fastest kind first. */
    static List<Path> candidates() {
        String machine = System.getProperty("os.arch").replace("amd64", "x86_64");
        List<String> folders = Stream.of(
                        // This one starts with LD_LIBRARY_PATH, which environment modules set.
                        Arrays.stream(
                                System.getProperty("java.library.path", "").split(File.pathSeparator, -1)),
                        Stream.ofNullable(System.getenv("CONDA_PREFIX")).map(prefix -> prefix + "/lib"),
                        Stream.of(
                                "/usr/lib/" + machine + "-linux-gnu",
                                "/usr/lib64",
                                "/usr/local/lib",
                                "/opt/homebrew/opt/openblas/lib",
                                "/usr/local/opt/openblas/lib"))
                .flatMap(some -> some)
                // No library is ever taken from the working folder.
                .filter(folder -> Path.of(folder).isAbsolute())
                .toList();
        return NAMES.stream()
                .flatMap(name -> folders.stream().map(folder -> Path.of(folder, name)))
                .filter(Files::isRegularFile)
                .toList();
    }
}
