package dev.ettore.files.text;

import dev.ettore.files.InputException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseOptions;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** Reads TOML, and also the spellings of numbers and booleans that physicists' other tools use. */
public record TomlReader(String file) {
    /** Strings and comments, which stay as they are, or else a bare word or bracket. */
    private static final Pattern TOKEN = Pattern.compile(
            "\"\"\"(?:[^\"\\\\]++|\\\\.|\"(?!\"\"))*+(?:\"{3,5})?|'''(?:[^']++|'(?!''))*+(?:'{3,5})?|\"(?:[^\"\\\\\\n]++|\\\\.)*+\"?|'[^'\\n]*+'?|#[^\\n]*+|([\\w.+-]++)|([\\[{])|([\\]}])",
            Pattern.DOTALL);

    private static final Pattern LOOSE_REAL =
            Pattern.compile("([+-]?)(?=\\.?\\d)(\\d*+)(?:\\.(\\d*+))?(?:[eEdD]([+-]?\\d++))?");
    private static final Pattern DECIMAL_COMMA = Pattern.compile("=\\s*+([+-]?\\d++,\\d++)");

    public static Node read(String file, String text) {
        TomlReader reader = new TomlReader(file);
        TomlParseResult parsed = Toml.parse(
                reader.respelt(text),
                TomlParseOptions.defaults().withMaxNestingDepth(Node.MAX_DEPTH).withoutSource());
        if (!parsed.hasErrors()) return reader.node(parsed, 1, "");
        TomlParseError error = parsed.errors().getFirst();
        int line = error.position().line();
        Matcher comma =
                DECIMAL_COMMA.matcher(text.lines().skip(line - 1L).findFirst().orElse(""));
        throw new InputException(
                file,
                line,
                comma.find()
                        ? Text.quote(comma.group(1)) + " has a decimal comma; write a decimal point"
                        : "this is not valid TOML at column " + error.position().column() + ": "
                                + String.valueOf(error.getMessage()).replaceAll("\\p{Cntrl}", " "));
    }

    /** Turns {@code 1.0D-3}, {@code .5}, {@code 2.} and {@code True} into TOML, and refuses deep nesting before the parser meets it. */
    private String respelt(String text) {
        StringBuilder out = new StringBuilder();
        Matcher token = TOKEN.matcher(text);
        int depth = 0;
        int copied = 0;
        while (token.find()) {
            depth += token.group(2) != null ? 1 : token.group(3) != null && depth > 0 ? -1 : 0;
            if (depth > Node.MAX_DEPTH)
                throw new InputException(
                        file,
                        Text.lineAt(text, token.start()),
                        "the nesting is deeper than the limit of " + Node.MAX_DEPTH);
            if (token.group(1) == null || isKey(text, token.end())) continue;
            out.append(text, copied, token.start()).append(respeltValue(token.group()));
            copied = token.end();
        }
        return out.append(text, copied, text.length()).toString();
    }

    private static boolean isKey(String text, int end) {
        int next = end;
        while (next < text.length() && (text.charAt(next) == ' ' || text.charAt(next) == '\t')) next++;
        return text.startsWith("=", next);
    }

    private static String respeltValue(String word) {
        String lower = word.toLowerCase(Locale.ROOT);
        if (Set.of("true", "false", "nan", "inf").contains(lower)) return lower;
        Matcher real = LOOSE_REAL.matcher(word);
        if (!real.matches() || (real.group(3) == null && real.group(4) == null)) return word;
        return real.group(1) + (real.group(2).isEmpty() ? "0" : real.group(2)) + "."
                + Objects.requireNonNullElse(real.group(3), "") + "0"
                + (real.group(4) == null ? "" : "e" + real.group(4));
    }

    private static long lineOf(@Nullable TomlPosition position, long otherwise) {
        return position == null ? otherwise : position.line();
    }

    private Node node(Object value, long line, String path) {
        if (value instanceof TomlTable table) {
            Map<String, Node> entries = new LinkedHashMap<>();
            for (String key : table.keySet()) {
                long own = lineOf(table.inputPositionOf(List.of(key)), line);
                entries.put(key, node(Objects.requireNonNull(table.get(List.of(key))), own, Node.join(path, key)));
            }
            return new Node(entries, file, line, path);
        }
        if (!(value instanceof TomlArray array)) return new Node(value, file, line, path);
        List<Node> items = IntStream.range(0, array.size())
                .mapToObj(i -> node(array.get(i), lineOf(array.inputPositionOf(i), line), path))
                .toList();
        return new Node(items, file, line, path);
    }
}
