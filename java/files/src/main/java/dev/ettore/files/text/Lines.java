package dev.ettore.files.text;

import dev.ettore.files.InputException;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The lines of a numeric text file, without the blank ones, and the numbers on them. Faults name the current line. */
public final class Lines {
    private static final int MAX_LINE = 1 << 20;
    /** Fortran drops the letter from an exponent of three digits. */
    private static final Pattern REAL =
            Pattern.compile("([+-]?(?:\\d++\\.?+\\d*+|\\.\\d++))(?:[eEdD]([+-]?\\d++)|([+-]\\d{3}))?");

    private static final Pattern INTEGER = Pattern.compile("[+-]?\\d{1,9}");
    private static final Pattern DECIMAL_COMMA = Pattern.compile("[+-]?\\d*+,\\d++(?:[eEdD][+-]?\\d++)?");
    private static final Pattern BLANKS = Pattern.compile("\\s++");

    private final String file;
    private final String text;
    private int position;
    private long number;

    public Lines(String file, String text) {
        this.file = file;
        this.text = text;
    }

    /** A second reader at the same place. */
    public Lines ahead() {
        Lines copy = new Lines(file, text);
        copy.position = position;
        copy.number = number;
        return copy;
    }

    public boolean hasNext() {
        for (int i = position; i < text.length(); i++) if (text.charAt(i) > ' ') return true;
        return false;
    }

    /** The next line that is not blank. */
    public String next(String expected) {
        while (position < text.length()) {
            int end = text.indexOf('\n', position);
            int start = position;
            position = end < 0 ? text.length() : end + 1;
            number++;
            if (position - start > MAX_LINE) throw fault("the line is longer than the limit of 1 MiB");
            String line = text.substring(start, position).stripTrailing();
            if (!line.isEmpty()) return line;
        }
        throw fault("the file ends where " + expected + " should follow; is it cut short?");
    }

    public static List<String> words(String line) {
        return List.of(BLANKS.split(line.strip(), -1));
    }

    public static boolean isInteger(String word) {
        return INTEGER.matcher(word).matches();
    }

    public int integer(String word) {
        if (!isInteger(word)) throw fault("expected a whole number, but found " + Text.quote(word));
        return Integer.parseInt(word);
    }

    public double real(String word) {
        return real(word, this::fault);
    }

    /** A finite number as C, Python or Fortran write it. */
    static double real(String word, Function<String, InputException> fault) {
        Matcher match = REAL.matcher(word);
        if (!match.matches()) {
            throw fault.apply(
                    DECIMAL_COMMA.matcher(word).matches()
                            ? Text.quote(word) + " has a decimal comma; write a decimal point"
                            : "expected a finite number, but found " + Text.quote(word));
        }
        String exponent = match.group(2) != null ? match.group(2) : match.group(3);
        double value = Double.parseDouble(exponent == null ? word : match.group(1) + "e" + exponent);
        if (!(Math.abs(value) < 1e29)) throw fault.apply(Text.quote(word) + " is too large");
        return value;
    }

    /** The current line, from 1. */
    public long number() {
        return Math.max(number, 1);
    }

    public InputException fault(String reason) {
        return faultAt(number(), reason);
    }

    public InputException faultAt(long line, String reason) {
        return new InputException(file, line, reason);
    }
}
