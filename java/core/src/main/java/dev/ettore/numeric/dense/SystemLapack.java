package dev.ettore.numeric.dense;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Where clusters, distributions and conda keep a LAPACK, for a machine that cannot load the bundled one. */
final class SystemLapack {
    private static final List<String> NAMES =
            List.of("libopenblas.so.0", "libopenblas.dylib", "libflexiblas.so.3", "liblapack.so.3", "liblapack.dylib");

    private SystemLapack() {}

    /** The files that exist, the fastest kind first. */
    static List<Path> candidates() {
        String machine = System.getProperty("os.arch").replace("amd64", "x86_64");
        // This one starts with LD_LIBRARY_PATH, which environment modules set.
        String searched = System.getProperty("java.library.path", "");
        List<String> folders = new ArrayList<>(List.of(searched.split(File.pathSeparator, -1)));
        String conda = System.getenv("CONDA_PREFIX");
        if (conda != null) folders.add(conda + "/lib");
        folders.addAll(List.of("/usr/lib/" + machine + "-linux-gnu", "/usr/lib64", "/usr/local/lib"));
        folders.addAll(List.of("/opt/homebrew/opt/openblas/lib", "/usr/local/opt/openblas/lib"));
        // No library is ever taken from the working folder.
        folders.removeIf(folder -> !Path.of(folder).isAbsolute());
        return NAMES.stream()
                .flatMap(name -> folders.stream().map(folder -> Path.of(folder, name)))
                .filter(Files::isRegularFile)
                .toList();
    }
}
