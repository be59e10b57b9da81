package dev.ettore.files.wannier;

import dev.ettore.files.text.Lines;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The lines of a file that Fortran reads list-directed: values parted by blanks or commas, {@code 3*1} for three ones, then any remark. */
final class FortranRecords {
    private static final int MAX_VALUES = 1 << 20;
    private static final Pattern COMMENT = Pattern.compile("[!#].*|/\\s*+$", Pattern.DOTALL);
    private static final Pattern REPEATED = Pattern.compile("([1-9]\\d{0,5})\\*([^*]++)");
    private static final Pattern NUMERIC = Pattern.compile("[+-]?\\.?\\d");
    private static final Pattern BLANK_ALONE = Pattern.compile("[^\\s,]\\s++[^\\s,]");
    private static final Pattern COMMA = Pattern.compile("\\s*+,\\s*+");
    private static final Pattern BLANK_OR_LOOSE_COMMA = Pattern.compile("\\s++,?\\s*+|,\\s++");

    final Lines lines;
    private String line = "";

    FortranRecords(Lines lines) {
        this.lines = lines;
    }

    /** A second reader at the same place. */
    FortranRecords ahead() {
        return new FortranRecords(lines.ahead());
    }

    static String withoutComment(String line) {
        return COMMENT.matcher(line).replaceFirst("").stripTrailing();
    }

    /** How many records are left, counted up to {@code most}. */
    int left(long most) {
        Lines rest = lines.ahead();
        int count = 0;
        while (count < most && rest.hasNext())
            if (!withoutComment(rest.next("")).isEmpty()) count++;
        return count;
    }

    boolean hasNext() {
        return left(1) > 0;
    }

    /** The current record, with its columns where they were. */
    String line() {
        return line;
    }

    /** The values of the next record. Past the first {@code needed}, a word that is no number starts a remark. */
    List<String> next(String expected, int needed) {
        do line = withoutComment(lines.next(expected));
        while (line.isEmpty());
        String listed = (line.endsWith(",") ? line.substring(0, line.length() - 1) : line).strip();
        // Where blanks part the values, a comma between digits is a decimal comma, and is left to be refused.
        Pattern separator = BLANK_ALONE.matcher(listed).find() ? BLANK_OR_LOOSE_COMMA : COMMA;
        List<String> values = new ArrayList<>();
        for (String word : separator.split(listed, -1)) {
            if (values.size() >= needed
                    && !word.isEmpty()
                    && !NUMERIC.matcher(word).lookingAt()) break;
            Matcher repeated = REPEATED.matcher(word);
            if (repeated.matches())
                values.addAll(Collections.nCopies(Integer.parseInt(repeated.group(1)), repeated.group(2)));
            else values.add(word);
            if (values.size() > MAX_VALUES)
                throw lines.fault("the line has more values than the limit of " + MAX_VALUES);
        }
        return values;
    }

    List<String> exactly(int count, String expected) {
        List<String> values = next(expected, count);
        if (values.size() != count)
            throw lines.fault("expected " + expected + ", but found " + values.size() + " fields");
        return values;
    }

    List<Integer> integers(int count, String expected) {
        return exactly(count, expected).stream().map(lines::integer).toList();
    }

    /** The first value of the next record. Fortran drops the rest. */
    int count(String expected) {
        return lines.integer(next(expected, 1).getFirst());
    }
}
