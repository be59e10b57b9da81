package dev.ettore.files.matrix;

import dev.ettore.files.text.ComplexText;
import dev.ettore.files.text.Lines;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.hipparchus.complex.Complex;

/**
 * Reads a square matrix from numbers parted by commas, semicolons, tabs or spaces. It passes over comments, lines of text
 * above the numbers, and the row and column labels that pandas and R write.
 */
final class CsvReader {
    private static final Pattern NUMERIC = Pattern.compile("(?i)[(+-]*+(\\.?\\d|nan|inf).*");
    private static final Pattern COMMA_IN_NUMBER = Pattern.compile("\\d,\\d++[ \\t]++[+-]?\\d");

    /** Julia sets the sign of the imaginary part between spaces. */
    private static final Pattern SPACED_SIGN = Pattern.compile("(?<=[\\d.]) ([+-]) (?=[\\d.][\\w.+-]{0,40}im\\b)");

    private final Lines lines;

    /** The last line above the first row of numbers, which may hold the labels of the columns. */
    private List<String> heading = List.of();

    /** The first row is kept as text, since only the shape of the whole says whether it is a heading too. */
    private List<String> firstRow = List.of();

    private long firstLine;

    /** For each later row: its first field, which may be a label, with its line, and the numbers after it. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Row(String first, long line, double[] rest) {
        int width() {
            return 1 + rest.length / 2;
        }
    }

    private final List<Row> rows = new ArrayList<>();

    private CsvReader(Lines lines) {
        this.lines = lines;
    }

    static Matrix read(String file, String text) {
        CsvReader reader = new CsvReader(new Lines(file, text));
        reader.gather();
        return reader.matrix();
    }

    private void gather() {
        while (lines.hasNext()) {
            String line = lines.next("a row");
            if (line.strip().startsWith("#")) continue;
            List<String> fields =
                    fields(line.contains("im") ? SPACED_SIGN.matcher(line).replaceAll("$1") : line);
            if (fields.isEmpty()) continue;
            if (fields.size() > Matrix.MAX_SIZE + 1)
                throw lines.fault("a row needs from 1 to " + Matrix.MAX_SIZE + " numbers, not " + fields.size());
            if (!firstRow.isEmpty()) {
                add(fields);
            } else if (fields.stream().noneMatch(field -> NUMERIC.matcher(field).matches())) {
                heading = fields;
            } else {
                firstRow = fields;
                firstLine = lines.number();
                // A row that starts with a number is no heading of words, so its faults can be named in their turn.
                if (isNumber(fields.getFirst().replace(',', '.'))) numbers(fields, firstLine);
            }
        }
        if (firstRow.isEmpty()) throw lines.fault("there are no numbers in the file");
    }

    private void add(List<String> fields) {
        // A heading may leave out the corner above the labels of the rows.
        int width = rows.isEmpty() ? firstRow.size() : rows.getFirst().width();
        boolean followsHeading = rows.isEmpty()
                && fields.size() == width + 1
                && fields.getFirst().equals(firstRow.getFirst());
        if (fields.size() != width && !followsHeading)
            throw lines.fault("this row has " + fields.size() + " numbers, but the first has " + width);
        if (rows.size() > width)
            throw lines.fault("the matrix must be square, but it has more rows than its " + width + " columns");
        rows.add(new Row(fields.getFirst(), lines.number(), numbers(fields.subList(1, fields.size()), lines.number())));
    }

    private Matrix matrix() {
        int width = rows.isEmpty() ? firstRow.size() : rows.getFirst().width();
        List<String> later = rows.stream().map(row -> row.first).toList();
        boolean cornerless = firstRow.size() < width;
        // A row of labels over labelled rows has an empty or named corner.
        if (cornerless || (rows.size() == width - 1 && !rows.isEmpty() && !isNumber(firstRow.getFirst())))
            return labelled(firstRow.subList(cornerless ? 0 : 1, firstRow.size()), later, rows);
        if (rows.size() == width && areLabels(firstRow)) return unlabelled(rows);
        List<Row> all = new ArrayList<>(rows);
        all.addFirst(new Row(firstRow.getFirst(), firstLine, numbers(firstRow.subList(1, width), firstLine)));
        List<String> firsts = all.stream().map(row -> row.first).toList();
        boolean headed = heading.size() == width || heading.size() == width - 1;
        if (all.size() == width - 1
                && (areLabels(firsts) || (headed && heading.getFirst().isEmpty())))
            return labelled(
                    headed ? heading.subList(heading.size() - all.size(), heading.size()) : firsts, firsts, all);
        return unlabelled(all);
    }

    private static boolean isNumber(String field) {
        return ComplexText.isWellFormed(field);
    }

    /** Words, or a count from 0 or 1. */
    private static boolean areLabels(List<String> fields) {
        return fields.stream().noneMatch(CsvReader::isNumber)
                || IntStream.of(0, 1)
                        .anyMatch(first -> (first == 0 || fields.size() > 1)
                                && IntStream.range(0, fields.size())
                                        .allMatch(i -> fields.get(i).matches((first + i) + "(\\.0*+)?")));
    }

    /** Numbers that are more likely to name sites than to be hops: whole ones that rise, or three or more in equal steps. */
    private static boolean areCoordinates(List<String> fields) {
        if (!fields.stream().allMatch(field -> field.matches("-?\\d{1,9}(\\.\\d++)?"))) return false;
        double[] x = fields.stream().mapToDouble(Double::parseDouble).toArray();
        if (IntStream.range(1, x.length).anyMatch(i -> x[i] <= x[i - 1])) return false;
        return (x.length > 2
                        && IntStream.range(2, x.length)
                                .allMatch(i -> Math.abs((x[i] - x[i - 1]) / (x[1] - x[0]) - 1) < 1e-6))
                || (x.length > 1 && x[0] >= 0 && fields.stream().allMatch(Lines::isInteger));
    }

    private Matrix labelled(List<String> columns, List<String> labels, List<Row> body) {
        boolean alike = columns.equals(labels);
        if (!alike && Set.copyOf(columns).equals(Set.copyOf(labels)))
            throw lines.fault("the rows and the columns have their labels in different orders; sort both alike");
        // A symmetric matrix whose corner is damaged also has a first row that equals its first column.
        boolean plausible = (alike && !columns.stream().allMatch(CsvReader::isNumber))
                || areLabels(columns)
                || areCoordinates(columns);
        if (!plausible) {
            numbers(firstRow, firstLine);
            throw lines.faultAt(
                    firstLine,
                    "this row lacks a number, or has labels that look like entries; label with words or a count");
        }
        return square(body.stream().map(row -> row.rest).toList());
    }

    private Matrix unlabelled(List<Row> body) {
        return square(body.stream().map(this::whole).toList());
    }

    /** With its first field as a number too. */
    private double[] whole(Row row) {
        int size = row.width();
        double[] first = numbers(List.of(row.first), row.line);
        double[] whole = new double[2 * size];
        for (int part = 0; part < 2; part++) {
            whole[part * size] = first[part];
            System.arraycopy(row.rest, part * (size - 1), whole, part * size + 1, size - 1);
        }
        return whole;
    }

    private Matrix square(List<double[]> body) {
        int size = body.getFirst().length / 2;
        if (body.size() != size)
            throw lines.fault("the matrix must be square, but it has " + body.size() + " rows of " + size + " numbers");
        return new Matrix(size, (i, j) -> body.get(i)[j], (i, j) -> body.get(i)[size + j]);
    }

    private List<String> fields(String line) {
        if (COMMA_IN_NUMBER.matcher(line).find())
            throw lines.fault("this row has decimal commas; write decimal points");
        int delimiter =
                ";,|\t".chars().filter(c -> line.indexOf(c) >= 0).findFirst().orElse(' ');
        // Tabs may only indent or pad numbers, but labels can hold spaces.
        if (delimiter == ' '
                || (delimiter == '\t'
                        && line.indexOf('"') < 0
                        && Arrays.stream(line.split("\t", -1)).allMatch(CsvReader::staysWhole)))
            return Lines.words(line).stream()
                    .map(word -> word.length() > 1 && word.startsWith("\"") && word.endsWith("\"")
                            ? word.substring(1, word.length() - 1)
                            : word)
                    .toList();
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter((char) delimiter)
                .setIgnoreSurroundingSpaces(delimiter != '\t')
                .setTrim(true)
                .get();
        try (CSVParser parser = CSVParser.parse(line, format)) {
            List<String> fields = new ArrayList<>(parser.getRecords().getFirst().toList());
            while (!fields.isEmpty() && fields.getLast().isEmpty()) fields.removeLast();
            return fields;
        } catch (IOException | UncheckedIOException e) {
            throw lines.fault("the quotation marks of this row do not match");
        }
    }

    /** Whether splitting at every blank does this field no harm. */
    private static boolean staysWhole(String field) {
        return field.strip().indexOf(' ') < 0 || Lines.words(field).stream().allMatch(CsvReader::isNumber);
    }

    /** Real parts, then imaginary parts. */
    private double[] numbers(List<String> fields, long line) {
        double[] row = new double[2 * fields.size()];
        for (int j = 0; j < fields.size(); j++) {
            Complex value = ComplexText.read(fields.get(j), reason -> lines.faultAt(line, reason));
            row[j] = value.getReal();
            row[fields.size() + j] = value.getImaginary();
        }
        return row;
    }
}
