package dev.ettore.numeric;

import dev.ettore.numeric.dense.BlasProductKernel;
import dev.ettore.numeric.dense.Eigensolver;
import dev.ettore.numeric.dense.LapackEigensolver;
import dev.ettore.numeric.dense.NativeLibraries;
import dev.ettore.numeric.dense.NativePfaffian;
import dev.ettore.numeric.dense.Pfaffian;
import dev.ettore.numeric.dense.PlainEigensolver;
import dev.ettore.numeric.dense.PlainPfaffian;
import dev.ettore.numeric.kernel.BitKernel;
import dev.ettore.numeric.kernel.BlockKernel;
import dev.ettore.numeric.kernel.ClosingKernel;
import dev.ettore.numeric.kernel.OrbitalKernel;
import dev.ettore.numeric.kernel.PlainBitKernel;
import dev.ettore.numeric.kernel.PlainBlockKernel;
import dev.ettore.numeric.kernel.PlainClosingKernel;
import dev.ettore.numeric.kernel.PlainOrbitalKernel;
import dev.ettore.numeric.kernel.PlainPolynomialKernel;
import dev.ettore.numeric.kernel.PlainProductKernel;
import dev.ettore.numeric.kernel.PlainRowKernel;
import dev.ettore.numeric.kernel.PolynomialKernel;
import dev.ettore.numeric.kernel.ProductKernel;
import dev.ettore.numeric.kernel.RowKernel;
import dev.ettore.numeric.kernel.VectorBitKernel;
import dev.ettore.numeric.kernel.VectorBlockKernel;
import dev.ettore.numeric.kernel.VectorClosingKernel;
import dev.ettore.numeric.kernel.VectorOrbitalKernel;
import dev.ettore.numeric.kernel.VectorPolynomialKernel;
import dev.ettore.numeric.kernel.VectorProductKernel;
import dev.ettore.numeric.kernel.VectorRowKernel;
import dev.ettore.numeric.kernel.VectorSpeciesChoice;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import jdk.incubator.vector.IntVector;
import org.jspecify.annotations.Nullable;

/** The one place that chooses between the tuned kernels and their plain Java twins. Its constants are chosen, and decide only speed. */
public final class Backend {
    /** Below this size the plain eigensolver is done before OpenBLAS has loaded. */
    private static final int LAPACK_FROM = 129;

    /** Smaller matrices cannot repay the copies that zgemm makes. */
    private static final int BLAS_FROM = 6;

    private static final int FMA_ATTEMPTS = 32;

    /** Between the time of the instruction and that of its emulation. */
    private static final long FMA_NANOSECONDS = 8000;

    private static final Backend PLAIN = new Backend(false);
    private static final Backend TUNED = new Backend(true);

    private final boolean tuned;
    private volatile boolean lapackAsked;
    private final @Nullable String vectorFailure;
    private final RowKernel rows;
    private final BitKernel bits;

    private Backend(boolean tuned) {
        this.tuned = tuned;
        vectorFailure = tuned ? vectorFailure() : "not asked for";
        rows = hasVectors() ? new VectorRowKernel() : new PlainRowKernel();
        bits = hasVectors() ? new VectorBitKernel() : new PlainBitKernel();
    }

    public static Backend plain() {
        return PLAIN;
    }

    /** The fastest paths that work in this JVM. */
    public static Backend tuned() {
        return TUNED;
    }

    private static @Nullable String vectorFailure() {
        if (System.getProperty("ettore.vector", "").equals("false")) return "ettore.vector is false";
        try {
            int lanes = VectorSpeciesChoice.DOUBLES.length();
            // On x86, 128 bits means no AVX2.
            boolean x86 = System.getProperty("os.arch").matches("amd64|x86_64");
            if (lanes < 2 || (x86 && IntVector.SPECIES_PREFERRED.length() < 8))
                return "this CPU's vectors are too narrow";
            return emulatesFma() ? "this CPU has no fused multiply-add" : null;
        } catch (LinkageError e) {
            return "start Java with --add-modules jdk.incubator.vector";
        }
    }

    /** Without the instruction, Java works in exact decimals: thousands of digits for these operands, and a thousand times the time. */
    private static boolean emulatesFma() {
        for (int attempt = 0; attempt < FMA_ATTEMPTS; attempt++) {
            long start = System.nanoTime();
            boolean right = Math.fma(1e-300, 1e-300 * (1 + attempt), 1e300) == 1e300;
            if (right && System.nanoTime() - start < FMA_NANOSECONDS) return false;
        }
        return true;
    }

    public RowKernel rows() {
        return rows;
    }

    /** Whether kernels may use the Vector API. */
    public boolean hasVectors() {
        return vectorFailure == null;
    }

    public OrbitalKernel orbitals() {
        return hasVectors() ? new VectorOrbitalKernel() : new PlainOrbitalKernel();
    }

    public BlockKernel blocks() {
        return hasVectors() ? new VectorBlockKernel() : new PlainBlockKernel();
    }

    public ClosingKernel closings() {
        return hasVectors() ? new VectorClosingKernel() : new PlainClosingKernel();
    }

    public PolynomialKernel polynomials() {
        return hasVectors() ? new VectorPolynomialKernel() : new PlainPolynomialKernel();
    }

    /** The fastest for matrices of this many rows. */
    public ProductKernel products(int rows) {
        ProductKernel own = hasVectors() ? new VectorProductKernel() : new PlainProductKernel();
        if (!tuned || rows < BLAS_FROM) return own;
        lapackAsked = true;
        return NativeLibraries.Lapack.FAILURE == null ? BlasProductKernel.find().orElse(own) : own;
    }

    public BitKernel bits() {
        return bits;
    }

    /** A new instance, for one thread, which the caller closes. */
    public Pfaffian pfaffian() {
        return tuned && NativeLibraries.Own.FAILURE == null ? new NativePfaffian() : new PlainPfaffian();
    }

    public Eigensolver eigensolver() {
        lapackAsked = true;
        return tuned && NativeLibraries.Lapack.FAILURE == null ? new LapackEigensolver() : new PlainEigensolver();
    }

    /** The eigensolver that gets the answer soonest at this size. */
    public Eigensolver eigensolver(int size) {
        return size < LAPACK_FROM ? new PlainEigensolver() : eigensolver();
    }

    /** Whether LAPACK is at work, perhaps for a run that was stopped. The JVM's exit waits for it. */
    public boolean isLapackBusy() {
        return lapackAsked && LapackEigensolver.isBusy();
    }

    /** What runs each kind of kernel; a fallback starts with "plain Java". */
    public Map<String, String> paths() {
        Map<String, String> paths = new LinkedHashMap<>();
        String own = NativeLibraries.Own.FAILURE;
        String lapack = NativeLibraries.Lapack.FAILURE;
        String library = NativeLibraries.Lapack.library();
        paths.put(
                "vector",
                vectorFailure != null
                        ? fallback(vectorFailure)
                        : "live (" + VectorSpeciesChoice.DOUBLES.vectorBitSize() + "-bit)");
        paths.put("pfaffian", own != null ? fallback(own) : "live (native, " + NativePfaffian.instructionSet() + ")");
        paths.put("lapack", lapack != null ? fallback(lapack) : "live (native, " + library + ")");
        return Collections.unmodifiableMap(paths);
    }

    private static String fallback(String reason) {
        return "plain Java (" + reason + ")";
    }

    /** One sentence on the paths that fell back, if any did. LAPACK counts once it has been needed, or if the user named a library. */
    public Optional<String> warning() {
        if (!tuned) return Optional.empty();
        boolean lapackCounts = lapackAsked || System.getProperty("ettore.lapack") != null;
        String lapack = lapackCounts ? NativeLibraries.Lapack.FAILURE : null;
        List<String> reasons = Stream.of(vectorFailure, NativeLibraries.Own.FAILURE, lapack)
                .filter(Objects::nonNull)
                .distinct()
                .toList();
        return reasons.isEmpty()
                ? Optional.empty()
                : Optional.of("some kernels run in slower plain Java: " + String.join("; ", reasons));
    }
}
