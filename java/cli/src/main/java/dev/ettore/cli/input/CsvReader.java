package dev.ettore.cli.input;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;

/**
 * Reads a square matrix from numbers parted by commas, semicolons, tabs or spaces. It passes over comments, lines of
 * text above the numbers, and the row and column labels that pandas writes.
 */
final class CsvReader {
    private static final Pattern IMAGINARY =
            Pattern.compile("(.*?)((?:^|(?<![eEdD])[+-])(?:[^ijJ+-]|(?<=[eEdD])[+-])++)[ijJ]");
    private static final Pattern NUMERIC = Pattern.compile("(?i)[(+-]*+(\\.?\\d|nan|inf).*");
    private static final Pattern COMMA_IN_NUMBER = Pattern.compile("\\d,\\d++[ \\t]++[+-]?\\d");
    private static final int MAX_FIELD = 100;

    private CsvReader() {}

    static Matrix read(String file, String text) {
        Lines lines = new Lines(file, text);
        List<double[]> rows = new ArrayList<>();
        boolean labelled = false;
        while (lines.hasNext()) {
            String line = lines.next("a row");
            if (line.strip().startsWith("#")) continue;
            List<String> fields = fields(line, lines);
            if (fields.isEmpty()) continue;
            if (rows.isEmpty()
                    && fields.stream().noneMatch(field -> NUMERIC.matcher(field).matches())) {
                labelled = fields.getFirst().isEmpty();
                continue;
            }
            if (rows.isEmpty()
                    && !labelled
                    && fields.getFirst().isEmpty()
                    && counts(fields.subList(1, fields.size()))) {
                labelled = true;
                continue;
            }
            rows.add(row(fields.subList(labelled ? 1 : 0, fields.size()), lines));
            int width = rows.getFirst().length / 2;
            if (rows.getLast().length != 2 * width)
                throw lines.fault("this row has " + rows.getLast().length / 2 + " numbers, but the first has " + width);
            if (rows.size() > width + 1)
                throw lines.fault("the matrix must be square, but it has more rows than its " + width + " columns");
        }
        if (rows.isEmpty()) throw lines.fault("there are no numbers in the file");
        int size = rows.getFirst().length / 2;
        // Without its index, pandas still writes the column numbers as a header.
        if (rows.size() == size + 1 && IntStream.range(0, size).allMatch(j -> rows.getFirst()[j] == j))
            rows.removeFirst();
        if (rows.size() != size)
            throw lines.fault("the matrix must be square, but it has " + rows.size() + " rows of " + size + " numbers");
        return new Matrix(size, (i, j) -> rows.get(i)[j], (i, j) -> rows.get(i)[size + j]);
    }

    private static boolean counts(List<String> fields) {
        return IntStream.range(0, fields.size()).allMatch(i -> fields.get(i).equals(Integer.toString(i)));
    }

    private static List<String> fields(String line, Lines lines) {
        if (COMMA_IN_NUMBER.matcher(line).find())
            throw lines.fault("this row has decimal commas; write decimal points");
        int delimiter =
                ";,|\t".chars().filter(c -> line.indexOf(c) >= 0).findFirst().orElse(' ');
        if (delimiter == ' ' || (delimiter == '\t' && line.indexOf('"') < 0 && !line.startsWith("\t0\t1")))
            return Lines.words(line);
        try (CSVParser parser = CSVParser.parse(
                line,
                CSVFormat.DEFAULT
                        .builder()
                        .setDelimiter((char) delimiter)
                        .setIgnoreSurroundingSpaces(delimiter != '\t')
                        .setTrim(true)
                        .get())) {
            List<String> fields = new ArrayList<>(parser.getRecords().getFirst().toList());
            while (!fields.isEmpty() && fields.getLast().isEmpty()) fields.removeLast();
            return fields;
        } catch (IOException | UncheckedIOException e) {
            throw lines.fault("the quotation marks of this row do not match");
        }
    }

    /** Real parts, then imaginary parts. Complex numbers are as Python or MATLAB write them. */
    private static double[] row(List<String> fields, Lines lines) {
        if (fields.isEmpty() || fields.size() > Matrix.MAX_SIZE)
            throw lines.fault("a row needs from 1 to " + Matrix.MAX_SIZE + " numbers, not " + fields.size());
        double[] row = new double[2 * fields.size()];
        for (int j = 0; j < fields.size(); j++) {
            String field = fields.get(j);
            if (field.startsWith("(") && field.endsWith(")"))
                field = field.substring(1, field.length() - 1).replace("+-", "-");
            Matcher complex = IMAGINARY.matcher(field);
            if (field.length() <= MAX_FIELD
                    && !field.isEmpty()
                    && "ijJ".indexOf(field.charAt(field.length() - 1)) >= 0
                    && complex.matches()) {
                row[j] = complex.group(1).isEmpty() ? 0 : lines.real(complex.group(1));
                row[fields.size() + j] = lines.real(complex.group(2));
            } else {
                row[j] = lines.real(field);
            }
        }
        return row;
    }
}
