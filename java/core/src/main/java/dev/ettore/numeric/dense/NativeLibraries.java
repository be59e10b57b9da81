package dev.ettore.numeric.dense;

import dev.ettore.numeric.bindings.LapackC;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.foreign.ValueLayout;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Loads the shared libraries, each on first use. A failure is kept as the reason to show the user. */
public final class NativeLibraries {
    private NativeLibraries() {}

    public static final class Own {
        public static final @Nullable String FAILURE =
                attempt(() -> BundledLibrary.load("META-INF/native", System.mapLibraryName("ettore"), List.of()));

        private Own() {}
    }

    public static final class Lapack {
        private static final String BUNDLED = "bundled OpenBLAS";

        /** It is set while {@link #FAILURE} is found. */
        private static String library = BUNDLED;

        public static final @Nullable String FAILURE = attempt(Lapack::load);

        private Lapack() {}

        /** Which one was loaded. */
        public static String library() {
            return library;
        }

        private static void load() throws IOException {
            library = System.getProperty("ettore.lapack", "");
            if (library.isEmpty()) library = loadAny();
            else System.load(Path.of(library).toAbsolutePath().toString());
            SymbolLookup symbols = SymbolLookup.loaderLookup();
            if (symbols.find("zheev_").isEmpty()) throw new IOException(library + " has no zheev");
            if (!library.equals(BUNDLED) && hasLongIntegers())
                throw new IOException(
                        library + " was refused, since it takes 64-bit integers; name a LAPACK with 32-bit ones");
            // One BLAS thread leaves the cores to the pool, and keeps the digits independent of their number.
            if (symbols.find("openblas_set_num_threads").isPresent()) LapackC.openblas_set_num_threads(1);
            if (library.equals(BUNDLED) && symbols.find("blas_thread_shutdown_").isPresent())
                LapackC.blas_thread_shutdown_();
        }

        private static String loadAny() throws IOException {
            try {
                boolean isMac = BundledLibrary.platform().startsWith("macosx");
                List<String> companions = isMac
                        ? List.of("libgfortran.5.dylib", "libquadmath.0.dylib", "libgcc_s.1.1.dylib")
                        : List.of("libgfortran.so.5", "libquadmath.so.0", "libgcc_s.so.1");
                BundledLibrary.load(
                        "org/bytedeco/openblas", isMac ? "libopenblas.0.dylib" : "libopenblas.so.0", companions);
                return BUNDLED;
            } catch (IOException unusable) {
                for (Path candidate : SystemLapack.candidates())
                    if (attempt(() -> System.load(candidate.toString())) == null) return candidate.toString();
                throw new IOException(unusable.getMessage() + ", and the system has no LAPACK", unusable);
            }
        }

        /** Factorises a 1 × 1 matrix, with 8 bytes for each integer so that either kind is safe, and sees how many it writes. */
        private static boolean hasLongIntegers() throws IOException {
            if (SymbolLookup.loaderLookup().find("dgetrf_").isEmpty())
                throw new IOException(library + " has no dgetrf");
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
}
