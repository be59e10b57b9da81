package dev.ettore.cli.input;

import dev.ettore.problem.State;
import java.util.Locale;
import java.util.function.Consumer;

/** A square complex matrix from a file. */
final class Matrix {
    static final int MAX_SIZE = 8192;

    final int size;
    final State.Entries real;
    final State.Entries imaginary;

    Matrix(int size, State.Entries real, State.Entries imaginary) {
        this.size = size;
        this.real = real;
        this.imaginary = imaginary;
    }

    /** From NumPy's format if the file starts like it, and otherwise from CSV. */
    static Matrix read(Sources sources, String name, Consumer<String> notes) {
        String file = sources.path(name).toString();
        boolean binary = name.toLowerCase(Locale.ROOT).endsWith(".npy");
        byte[] bytes = sources.bytes(name, binary ? Sources.BINARY_BYTES : Sources.TEXT_BYTES);
        return binary || NpyReader.recognises(bytes)
                ? NpyReader.read(file, bytes)
                : CsvReader.read(file, Text.decode(file, bytes, notes));
    }

    /** Refuses a matrix that is not Hermitian to the precision that files are saved in. */
    Matrix hermitian(String file) {
        double largest = 0;
        for (int i = 0; i < size; i++)
            for (int j = 0; j < size; j++)
                largest = Math.max(largest, Math.abs(real.at(i, j)) + Math.abs(imaginary.at(i, j)));
        for (int i = 0; i < size; i++) {
            for (int j = i; j < size; j++) {
                if (Math.abs(real.at(i, j) - real.at(j, i)) + Math.abs(imaginary.at(i, j) + imaginary.at(j, i))
                        > 1e-5 * largest) {
                    throw new InputException(
                            file, "the matrix is not Hermitian at row " + i + ", column " + j + " (counted from 0)");
                }
            }
        }
        return new Matrix(
                size,
                (i, j) -> (real.at(i, j) + real.at(j, i)) / 2,
                (i, j) -> (imaginary.at(i, j) - imaginary.at(j, i)) / 2);
    }
}
