package dev.ettore.cli.output;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A plain-text table with aligned columns. */
public final class Columns {
    private final List<List<String>> rows = new ArrayList<>();

    public Columns(List<String> header) {
        add(header);
    }

    /** Control characters in users' names could move the cursor, so they are shown as spaces. */
    public static String printable(String text) {
        return text.replaceAll("\\p{Cc}", " ");
    }

    /** Formats numbers the same way in every locale. */
    public static String number(double value, int digits) {
        if (!Double.isFinite(value)) return value > 0 ? "infinite" : "-";
        BigDecimal rounded =
                new BigDecimal(value).round(new java.math.MathContext(digits)).stripTrailingZeros();
        boolean plain = value == 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7);
        return plain
                ? rounded.toPlainString()
                : String.format(Locale.ROOT, "%." + (rounded.precision() - 1) + "e", value);
    }

    public void add(List<String> row) {
        rows.add(row.stream().map(Columns::printable).toList());
    }

    @Override
    public String toString() {
        int[] widths = IntStream.range(0, rows.getFirst().size())
                .map(c ->
                        rows.stream().mapToInt(row -> row.get(c).length()).max().orElseThrow())
                .toArray();
        StringBuilder text = new StringBuilder();
        for (List<String> row : rows) {
            String line = IntStream.range(0, widths.length)
                    .mapToObj(
                            c -> row.get(c) + " ".repeat(widths[c] - row.get(c).length()))
                    .collect(Collectors.joining("  "));
            text.append(line.stripTrailing()).append('\n');
        }
        return text.toString();
    }
}
