package dev.ettore.files.matrix;

import dev.ettore.files.text.Lines;
import dev.ettore.files.text.Text;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the Matrix Market exchange format, as coordinates or as an array, with any of its symmetries. */
record MatrixMarketReader(Lines lines, String field, String symmetry) {
    private static final Pattern START = Pattern.compile("(?i)\\s*+%%?MatrixMarket");
    private static final Pattern BANNER = Pattern.compile(
            "%%?matrixmarket\\s++matrix\\s++(coordinate|array)\\s++(real|double|integer|unsigned-integer|complex|pattern)\\s++(general|symmetric|skew-symmetric|hermitian)");

    static boolean recognises(String text) {
        return START.matcher(text).lookingAt();
    }

    static Matrix read(String file, String text) {
        Lines lines = new Lines(file, text);
        Matcher banner = BANNER.matcher(lines.next("the banner").strip().toLowerCase(Locale.ROOT));
        if (!banner.matches())
            throw lines.fault("expected a banner such as %%MatrixMarket matrix coordinate real symmetric");
        MatrixMarketReader reader = new MatrixMarketReader(lines, banner.group(2), banner.group(3));
        Matrix matrix = banner.group(1).equals("array") ? reader.array() : reader.coordinates();
        while (lines.hasNext()) {
            if (!isComment(lines.next(""))) throw lines.fault("there are more entries than the header promises");
        }
        return matrix;
    }

    private static boolean isComment(String line) {
        return line.stripLeading().startsWith("%");
    }

    private List<String> next(String expected, int count) {
        String line = lines.next(expected);
        while (isComment(line)) line = lines.next(expected);
        List<String> words = Lines.words(line);
        if (words.size() != count)
            throw lines.fault("expected " + expected + " in " + count + " fields, but found " + words.size());
        return words;
    }

    private int valueFields() {
        return field.equals("pattern") ? 0 : field.equals("complex") ? 2 : 1;
    }

    private Matrix coordinates() {
        List<Integer> sizes = next("the sizes", 3).stream().map(lines::integer).toList();
        Matrix.Sparse matrix = new Matrix.Sparse(sizes.get(0), sizes.get(1), lines::fault);
        int side = 0;
        for (int left = sizes.get(2); left > 0; left--) {
            List<String> words = next("an entry", 2 + valueFields());
            int row = lines.integer(words.get(0)) - 1;
            int column = lines.integer(words.get(1)) - 1;
            if (!symmetry.equals("general") && side * Integer.compare(row, column) < 0)
                throw lines.fault("a " + symmetry + " matrix lists one triangle, but this entry is in the other");
            if (row != column) side = Integer.compare(row, column);
            add(row, column, words.subList(2, words.size()), matrix);
        }
        return matrix.build();
    }

    /** By columns, and under a symmetry the lower triangle alone. */
    private Matrix array() {
        List<Integer> sizes = next("the sizes", 2).stream().map(lines::integer).toList();
        Matrix.Sparse matrix = new Matrix.Sparse(sizes.get(0), sizes.get(1), lines::fault);
        for (int column = 0; column < sizes.get(0); column++) {
            int first = symmetry.equals("general") ? 0 : symmetry.equals("skew-symmetric") ? column + 1 : column;
            for (int row = first; row < sizes.get(0); row++) add(row, column, next("an entry", valueFields()), matrix);
        }
        return matrix.build();
    }

    private void add(int row, int column, List<String> value, Matrix.Sparse matrix) {
        double re = value.isEmpty() ? 1 : lines.real(value.getFirst());
        double im = value.size() == 2 ? lines.real(value.getLast()) : 0;
        if (field.equals("unsigned-integer") && (re < 0 || re != Math.rint(re)))
            throw lines.fault("the banner says unsigned-integer, but this entry is " + Text.quote(value.getFirst()));
        matrix.add(row, column, re, im);
        if (row == column || symmetry.equals("general")) return;
        double sign = symmetry.equals("skew-symmetric") ? -1 : 1;
        matrix.add(column, row, sign * re, symmetry.equals("hermitian") ? -im : sign * im);
    }
}
