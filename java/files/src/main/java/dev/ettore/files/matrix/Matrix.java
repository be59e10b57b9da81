package dev.ettore.files.matrix;

import dev.ettore.files.InputException;
import dev.ettore.files.text.Remarks;
import dev.ettore.files.text.Sources;
import dev.ettore.problem.State;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;

/** A square complex matrix from a file. */
public final class Matrix {
    static final int MAX_SIZE = 8192;
    static final int MAX_SPARSE_SIZE = 1_000_000;
    public static final int MAX_SPARSE_ENTRIES = 1_000_000;

    /** Receives the place of one entry. */
    public interface Places {
        void accept(int row, int column);
    }

    /** Gathers a sparse matrix. Entries at one place add up. */
    static final class Sparse {
        private static final double[] ZERO = new double[2];

        private final int size;
        private final Function<String, InputException> fault;
        private final Map<Long, double[]> entries = new TreeMap<>();

        Sparse(long rows, long columns, Function<String, InputException> fault) {
            if (rows != columns)
                throw fault.apply(
                        "the matrix must be square, but it has " + rows + " rows and " + columns + " columns");
            if (rows < 1 || rows > MAX_SPARSE_SIZE)
                throw fault.apply(
                        "the matrix must have from 1 to " + MAX_SPARSE_SIZE + " rows, the limit, not " + rows);
            size = (int) rows;
            this.fault = fault;
        }

        /** The indices count from 0. */
        void add(long row, long column, double re, double im) {
            if (Math.min(row, column) < 0 || Math.max(row, column) >= size)
                throw fault.apply("an entry lies outside the " + size + " rows and columns");
            if (re == 0 && im == 0) return;
            double[] sum = entries.computeIfAbsent(row * size + column, _ -> new double[2]);
            sum[0] += re;
            sum[1] += im;
            if (entries.size() > MAX_SPARSE_ENTRIES)
                throw fault.apply("the matrix has more non-zero entries than the limit of " + MAX_SPARSE_ENTRIES);
        }

        /** Applies it to the sum at each place, and tells whether any changed. */
        boolean replaceRealParts(DoubleUnaryOperator replacement) {
            boolean changed = false;
            for (double[] sum : entries.values()) {
                double replaced = replacement.applyAsDouble(sum[0]);
                changed |= replaced != sum[0];
                sum[0] = replaced;
            }
            return changed;
        }

        Matrix build() {
            IntFunction<State.Entries> part = which -> (i, j) -> entries.getOrDefault((long) i * size + j, ZERO)[which];
            return new Matrix(
                    size,
                    part.apply(0),
                    part.apply(1),
                    places -> entries.keySet().forEach(key -> {
                        int i = (int) (key / size);
                        int j = (int) (key % size);
                        places.accept(i, j);
                        if (!entries.containsKey((long) j * size + i)) places.accept(j, i);
                    }));
        }
    }

    public final int size;
    public final State.Entries real;
    public final State.Entries imaginary;
    private final Consumer<Places> pattern;

    Matrix(int size, State.Entries real, State.Entries imaginary) {
        this(size, real, imaginary, places -> {
            for (int i = 0; i < size; i++) for (int j = 0; j < size; j++) places.accept(i, j);
        });
    }

    private Matrix(int size, State.Entries real, State.Entries imaginary, Consumer<Places> pattern) {
        this.size = size;
        this.real = real;
        this.imaginary = imaginary;
        this.pattern = pattern;
    }

    static void requireDenseSize(int rows, String file) {
        if (rows > MAX_SIZE)
            throw new InputException(file, "the matrix has " + rows + " rows, past the limit of " + MAX_SIZE);
    }

    /** The format goes by how the file starts. */
    public static Matrix read(Sources sources, String name, Remarks remarks) {
        String file = sources.path(name).toString();
        String lower = name.toLowerCase(Locale.ROOT);
        sources.peek(name, NpyHeader.HEAD_BYTES).ifPresent(head -> refuseByHead(file, lower.endsWith(".npy"), head));
        byte[] bytes = sources.bytes(
                name, lower.matches("(?s).*\\.(npy|npz|mat)") ? Sources.BINARY_BYTES : Sources.TEXT_BYTES);
        if (ZipMembers.recognises(bytes)) return NpzReader.read(file, bytes, remarks);
        if (MatlabReader.recognises(bytes)) return MatlabReader.read(file, bytes, remarks);
        ForeignFormats.refuse(file, bytes);
        if (lower.endsWith(".npy") || NpyHeader.recognises(bytes)) return new NpyArray(file, bytes).matrix();
        if (lower.endsWith(".npz"))
            throw new InputException(
                    file, "this is not a .npz file; save it with numpy.savez or scipy.sparse.save_npz");
        String text = sources.text(name, Sources.TEXT_BYTES, remarks::note);
        return MatrixMarketReader.recognises(text) ? MatrixMarketReader.read(file, text) : CsvReader.read(file, text);
    }

    /** Spares reading a large file whose first bytes rule it out. */
    private static void refuseByHead(String file, boolean isNamedNpy, byte[] head) {
        if (ZipMembers.recognises(head) || MatlabReader.recognises(head)) return;
        ForeignFormats.refuse(file, head);
        if (isNamedNpy || NpyHeader.recognises(head)) new NpyArray(file, head).requireMatrix();
    }

    /** Visits each place once at which the matrix or its transpose may not be zero. */
    public void forEach(Places places) {
        pattern.accept(places);
    }

    public double magnitude(int i, int j) {
        return Math.abs(real.at(i, j)) + Math.abs(imaginary.at(i, j));
    }

    /** How far an entry is from the conjugate of its mirror image. */
    double mismatch(int i, int j) {
        return Math.abs(real.at(i, j) - real.at(j, i)) + Math.abs(imaginary.at(i, j) + imaginary.at(j, i));
    }

    Matrix hermitianPart() {
        return new Matrix(
                size,
                (i, j) -> (real.at(i, j) + real.at(j, i)) / 2,
                (i, j) -> (imaginary.at(i, j) - imaginary.at(j, i)) / 2,
                pattern);
    }
}
