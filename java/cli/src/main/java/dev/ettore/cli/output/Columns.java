package dev.ettore.cli.output;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A plain-text table with aligned columns. */
public final class Columns {
    private final List<List<String>> rows = new ArrayList<>();

    public Columns(List<String> header) {
        add(header);
    }

    /** Control characters in users' names could move the cursor, so they are shown as spaces. */
    public static String printable(String text) {
        for (int i = 0; i < text.length(); i++)
            if (Character.isISOControl(text.charAt(i))) return text.replaceAll("\\p{Cc}", " ");
        return text;
    }

    /** Formats numbers the same way in every locale. */
    public static String number(double value, int digits) {
        if (!Double.isFinite(value)) return value > 0 ? "infinite" : "-";
        BigDecimal rounded =
                BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
        if (value == 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7)) return rounded.toPlainString();
        // By hand, since String.format would take seconds over a large table.
        int exponent = rounded.precision() - rounded.scale() - 1;
        return rounded.movePointLeft(exponent).toPlainString()
                + (exponent < 0 ? "e-" : "e+")
                + (Math.abs(exponent) < 10 ? "0" : "")
                + Math.abs(exponent);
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
            for (int c = 0; c < widths.length; c++)
                text.append(row.get(c)).repeat(' ', widths[c] - row.get(c).length() + 2);
            while (!text.isEmpty() && text.charAt(text.length() - 1) == ' ') text.setLength(text.length() - 1);
            text.append('\n');
        }
        return text.toString();
    }
}
