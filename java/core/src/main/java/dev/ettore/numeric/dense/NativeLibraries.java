package dev.ettore.numeric.dense;

import dev.ettore.numeric.bindings.LapackC;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.foreign.ValueLayout;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Loads the shared libraries, each on first use. A failure is kept as the reason to show the user. */
public final class NativeLibraries {
    private NativeLibraries() {}

    public static final class Own {
        public static final @Nullable String FAILURE = attempt(() -> {
            String name = System.mapLibraryName("ettore");
            extractAndLoad("META-INF/native/" + platform() + "/", name, List.of());
        });

        private Own() {}
    }

    public static final class Lapack {
        public static final String CHOSEN = System.getProperty("ettore.lapack", "");
        public static final @Nullable String FAILURE = attempt(Lapack::load);

        private Lapack() {}

        private static void load() throws IOException {
            if (CHOSEN.isEmpty()) {
                List<String> runtime = List.of("libgfortran.so.5", "libquadmath.so.0", "libgcc_s.so.1");
                extractAndLoad("org/bytedeco/openblas/" + platform() + "/", "libopenblas.so.0", runtime);
            } else {
                System.load(Path.of(CHOSEN).toAbsolutePath().toString());
            }
            SymbolLookup symbols = SymbolLookup.loaderLookup();
            if (symbols.find("zheev_").isEmpty()) throw new IOException(CHOSEN + " has no zheev");
            if (!CHOSEN.isEmpty() && hasLongIntegers())
                throw new IOException(
                        CHOSEN + " was refused, since it takes 64-bit integers; name a LAPACK with 32-bit ones");
            // One BLAS thread leaves the cores to the pool, and keeps the digits independent of their number.
            if (symbols.find("openblas_set_num_threads").isPresent()) LapackC.openblas_set_num_threads(1);
            if (CHOSEN.isEmpty()) LapackC.blas_thread_shutdown_();
        }

        /** Factorises a 1 × 1 matrix, with 8 bytes for each integer so that either kind is safe, and sees how many it writes. */
        private static boolean hasLongIntegers() throws IOException {
            if (SymbolLookup.loaderLookup().find("dgetrf_").isEmpty()) throw new IOException(CHOSEN + " has no dgetrf");
            try (Arena arena = Arena.ofConfined()) {
                MemorySegment one = arena.allocateFrom(ValueLayout.JAVA_INT, 1, 0);
                MemorySegment pivot = arena.allocateFrom(ValueLayout.JAVA_INT, -1, -1);
                MemorySegment info = arena.allocateFrom(ValueLayout.JAVA_INT, -1, -1);
                LapackC.dgetrf_(one, one, arena.allocateFrom(ValueLayout.JAVA_DOUBLE, 1), one, pivot, info);
                return info.getAtIndex(ValueLayout.JAVA_INT, 1) != -1;
            }
        }
    }

    private interface Loader {
        void load() throws IOException;
    }

    private static @Nullable String attempt(Loader loader) {
        if (System.getProperty("ettore.native", "").equals("false")) return "ettore.native is false";
        try {
            loader.load();
            return null;
        } catch (IOException | LinkageError | IllegalCallerException e) {
            return String.valueOf(e.getMessage());
        }
    }

    private static String platform() {
        String system = System.getProperty("os.name").toLowerCase(Locale.ROOT).replace(" ", "");
        return system + "-"
                + System.getProperty("os.arch").replace("amd64", "x86_64").replace("aarch64", "arm64");
    }

    /** The directory is new, has a random name and is private to this user, so nobody can plant a file in it. */
    private static void extractAndLoad(String folder, String library, List<String> companions) throws IOException {
        ClassLoader loader = NativeLibraries.class.getClassLoader();
        if (loader.getResource(folder + library) == null) {
            throw new IOException("this build has no " + library + " for " + platform());
        }
        Path directory = Files.createTempDirectory("ettore");
        List<String> names =
                Stream.concat(Stream.of(library), companions.stream()).toList();
        try {
            for (String name : names) {
                try (InputStream resource = loader.getResourceAsStream(folder + name)) {
                    if (resource != null) Files.copy(resource, directory.resolve(name));
                }
            }
            System.load(directory.resolve(library).toAbsolutePath().toString());
        } finally {
            for (String name : names) Files.deleteIfExists(directory.resolve(name));
            Files.delete(directory);
        }
    }
}
