package dev.ettore.cli.output;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;

/** A plain-text table with aligned columns. */
public final class Columns {
    private final List<String[]> rows = new ArrayList<>();
    private final int[] widths;

    public Columns(List<String> header) {
        widths = new int[header.size()];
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
        String[] cells = new String[widths.length];
        for (int c = 0; c < cells.length; c++) {
            cells[c] = printable(row.get(c));
            widths[c] = Math.max(widths[c], cells[c].length());
        }
        rows.add(cells);
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        for (String[] row : rows) {
            for (int c = 0; c < widths.length; c++) text.append(row[c]).repeat(' ', widths[c] - row[c].length() + 2);
            while (!text.isEmpty() && text.charAt(text.length() - 1) == ' ') text.setLength(text.length() - 1);
            text.append('\n');
        }
        return text.toString();
    }
}
