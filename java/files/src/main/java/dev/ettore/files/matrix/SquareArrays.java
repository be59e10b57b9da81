package dev.ettore.files.matrix;

import dev.ettore.files.InputException;
import dev.ettore.files.text.Remarks;
import dev.ettore.files.text.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Finds the matrix among the arrays of a file that holds several. */
final class SquareArrays {
    private static final int MAX_NAMED = 12;

    /** By name, the rows of an array that could be the matrix, and 0 for any other. */
    private final Map<String, Integer> rows = new LinkedHashMap<>();

    void add(String name, List<Integer> shape, boolean mayHoldNumbers) {
        rows.put(name, mayHoldNumbers && isSquare(shape) ? shape.getFirst() : 0);
    }

    static boolean isSquare(List<Integer> shape) {
        return shape.size() == 2 && shape.getFirst() > 0 && shape.getFirst().equals(shape.getLast());
    }

    /** The name of the only one. Beside a larger matrix, a 1 × 1 array is a parameter. */
    String only(String file, String cure, Remarks remarks) {
        int least = rows.values().stream().anyMatch(count -> count > 1) ? 2 : 1;
        List<String> square = rows.entrySet().stream()
                .filter(array -> array.getValue() >= least)
                .map(Map.Entry::getKey)
                .toList();
        if (square.size() != 1) {
            List<String> named = rows.keySet().stream()
                    .filter(name -> square.isEmpty() || square.contains(name))
                    .limit(MAX_NAMED)
                    .map(Text::quote)
                    .toList();
            throw new InputException(
                    file,
                    "the file must hold one square matrix, but it has "
                            + (square.isEmpty() ? "none among " : square.size() + ": ") + named + "; " + cure);
        }
        if (rows.size() > 1) remarks.note("the matrix is the array " + Text.quote(square.getFirst()) + " of " + file);
        return square.getFirst();
    }
}
