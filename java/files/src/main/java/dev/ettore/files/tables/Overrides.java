package dev.ettore.files.tables;

import dev.ettore.files.InputException;
import dev.ettore.files.text.JsonReader;
import dev.ettore.files.text.Node;
import dev.ettore.files.text.TomlReader;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The flags that stand in for keys of a problem file. A {@link Job} holds them as text: a key of {@code [run]} under its own name, and
 * any key that {@code --set} gave under {@link #SET} and its dotted path.
 */
public final class Overrides {
    public static final String SET = "set ";

    private static final Pattern WRITTEN = Pattern.compile("--set '([^=']++)=((?:[^']++|'\\\\'')*+)'");

    private Overrides() {}

    /** Those that a program gives, where a dotted path needs no {@link #SET}. */
    public static Map<String, String> of(Map<String, String> given) {
        Map<String, String> overrides = new HashMap<>();
        given.forEach(
                (key, value) -> overrides.put(key.contains(".") && !key.startsWith(SET) ? SET + key : key, value));
        return overrides;
    }

    /** As a shell would take them. The threads and the time limit are left out, since they change no digit of a converged result. */
    public static String written(Map<String, String> overrides) {
        StringJoiner line = new StringJoiner(" ");
        new TreeMap<>(overrides).forEach((key, value) -> {
            if (!key.matches("(set run\\.)?(threads|max_seconds)")) line.add(written(key, value));
        });
        return line.toString();
    }

    private static String written(String key, String value) {
        if (key.startsWith(SET)) return "--set " + quoted(key.substring(SET.length()) + "=" + value);
        if (value.equals("true")) return flag(key);
        return flag(key) + " " + (value.matches("[\\w.,:+-]*+") ? value : quoted(value));
    }

    private static String quoted(String text) {
        return "'" + text.replace("'", "'\\''") + "'";
    }

    /** Those of {@code --set}, back from {@link #written}. */
    static Map<String, String> setIn(String written) {
        Map<String, String> found = new HashMap<>();
        for (Matcher match = WRITTEN.matcher(written); match.find(); )
            found.put(SET + match.group(1), match.group(2).replace("'\\''", "'"));
        return found;
    }

    public static String flag(String key) {
        return key.startsWith(SET) ? "--" + key : "--" + key.replace('_', '-');
    }

    /** A document with what {@code --set} gave. */
    static Node applied(Node root, Map<String, String> overrides) {
        Node changed = root;
        for (Map.Entry<String, String> flag : new TreeMap<>(overrides).entrySet()) {
            if (!flag.getKey().startsWith(SET)) continue;
            String place = flag(flag.getKey()).replaceAll("\\p{Cntrl}", " ");
            List<String> path = List.of(flag.getKey().substring(SET.length()).split("\\.", -1));
            if (path.size() > Node.MAX_DEPTH || path.contains(""))
                throw new InputException(place, "write a key such as model.interaction");
            changed = with(changed, path, 0, value(flag.getValue(), place));
        }
        return changed;
    }

    private static Node with(Node table, List<String> path, int depth, Node value) {
        if (!table.isTable()) throw value.fault(String.join(".", path.subList(0, depth)) + " is not a table");
        Map<String, Node> entries = table.entries();
        String typed = path.get(depth);
        // Observables have names of the user's own, which differ by their case.
        boolean isName = depth == 1 && Node.normalised(path.getFirst()).equals("observables");
        String key = entries.keySet().stream()
                .filter(own -> !isName && Node.normalised(own).equals(Node.normalised(typed)))
                .findFirst()
                .orElse(typed);
        Node inner = entries.getOrDefault(key, new Node(Map.of(), value.file(), 0, ""));
        entries.put(key, depth + 1 == path.size() ? value : with(inner, path, depth + 1, value));
        return new Node(entries, table.file(), table.line(), table.path());
    }

    /** TOML or JSON if it is either, and else the text itself, so that a formula or a name needs no quotes. */
    public static Node value(String text, String place) {
        try {
            Node document = text.matches("(?s)\\s*+[\\[\\s]*+\\{\\s*+\".*")
                    ? JsonReader.read(place, "{\"value\": " + text + "}")
                    : TomlReader.read(place, "value = " + text);
            return placed(document.only(List.of("value")).get("value"), place);
        } catch (InputException neither) {
            if (text.stripLeading().startsWith("{"))
                throw new InputException(place, "this is not a table of TOML or JSON");
            return new Node(text, place, 0, "");
        }
    }

    /** A fault in any part of it names the flag. */
    private static Node placed(Node node, String place) {
        Object value = node.value();
        if (node.isList())
            value = node.items().stream().map(item -> placed(item, place)).toList();
        if (node.isTable()) {
            Map<String, Node> entries = node.entries();
            entries.replaceAll((_, entry) -> placed(entry, place));
            value = entries;
        }
        return new Node(value, place, 0, "");
    }

    /** The keys of {@code [run]} that have flags of their own. */
    static Map<String, Node> ofRun(Map<String, String> overrides) {
        Map<String, Node> flags = new TreeMap<>();
        overrides.forEach((key, given) -> {
            if (overrides.containsKey(SET + "run." + key))
                throw new InputException(flag(key), "--set gives this key too");
            if (!key.startsWith(SET)) flags.put(key, key.equals("times") ? times(given) : typed(given, flag(key)));
        });
        return flags;
    }

    /** A seed needs all 64 bits, which a double would lose. */
    private static Node typed(String text, String place) {
        if (text.matches("true|false|\\s*+\\[.*+")) return value(text, place);
        boolean isWhole = text.matches("-?\\d{1,19}") && new BigInteger(text).bitLength() < Long.SIZE;
        return new Node(isWhole ? Long.valueOf(text) : text, place, 0, "");
    }

    private static Node times(String text) {
        Function<Object, Node> node = value -> new Node(value, "--times", 0, "");
        List<Node> range = Arrays.stream(text.split(":", -1)).map(node).toList();
        if (range.size() == 1)
            return node.apply(
                    Arrays.stream(text.replaceAll("^\\s*+\\[|]\\s*+$", "").split(",", -1))
                            .map(node)
                            .toList());
        if (range.size() != 3) throw new InputException("--times", "write a list such as 0.5,1,2, or FROM:TO:STEP");
        return node.apply(Map.of("from", range.get(0), "to", range.get(1), "step", range.get(2)));
    }
}
