package dev.ettore.files.text;

import dev.ettore.files.InputException;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A value of a TOML or JSON document, with the place that it came from.
 *
 * @param value a String, Boolean, Long or Double, a List of nodes, or a Map of them in the document's order
 */
public record Node(Object value, String file, long line, String path) {
    public static final int MAX_DEPTH = 16;

    static String join(String path, String key) {
        return path.isEmpty() ? key : path + "." + key;
    }

    public InputException fault(String reason) {
        return path.isEmpty()
                ? new InputException(file, reason)
                : new InputException(file, line, path.replaceAll("\\p{Cntrl}", " ") + ": " + reason);
    }

    public boolean isTable() {
        return value instanceof Map;
    }

    public boolean isList() {
        return value instanceof List;
    }

    public boolean isText() {
        return value instanceof String;
    }

    private InputException expected(String what) {
        String found = isTable() ? "a table" : isList() ? "a list" : Text.quote(value.toString());
        return fault("expected " + what + ", but found " + found);
    }

    public String text() {
        if (value instanceof String text) return text;
        throw expected("text in quotes");
    }

    public boolean flag() {
        if (value instanceof Boolean flag) return flag;
        throw expected("true or false");
    }

    /** That of a key which may be left out. */
    public boolean flag(String key, boolean otherwise) {
        return find(key).map(Node::flag).orElse(otherwise);
    }

    public double number() {
        if (value instanceof String text) return Lines.real(text.strip(), this::fault);
        if (value instanceof Number number && !Double.isNaN(number.doubleValue())) return number.doubleValue();
        throw expected("a number");
    }

    public long whole() {
        if (value instanceof Long whole) return whole;
        double number = number();
        if (number == Math.rint(number) && Math.abs(number) <= 0x1p53) return (long) number;
        throw expected("a whole number");
    }

    public int integer() {
        long whole = whole();
        if (whole != (int) whole) throw fault(whole + " is too large");
        return (int) whole;
    }

    /** The items of a list; any other value is a list of one. */
    public List<Node> items() {
        return value instanceof List<?> list
                ? list.stream().map(Node.class::cast).toList()
                : List.of(this);
    }

    public List<Integer> integers() {
        return items().stream().map(Node::integer).toList();
    }

    public List<Double> numbers() {
        return items().stream().map(Node::number).toList();
    }

    public Map<String, Node> entries() {
        if (!(value instanceof Map<?, ?> map)) throw expected("a table");
        Map<String, Node> entries = new LinkedHashMap<>();
        map.forEach((key, node) -> entries.put((String) key, (Node) node));
        return entries;
    }

    /** Keys and choices are the same in any letter case, with hyphens or underscores, and in either spelling of English. */
    public static String normalised(String word) {
        return word.strip()
                .toLowerCase(Locale.ROOT)
                .replace('-', '_')
                .replace("neighbor", "neighbour")
                .replace("magnetiz", "magnetis")
                .replace("realis", "realiz")
                .replace("\u00e9", "e");
    }

    public Optional<Node> find(String key) {
        return entries().entrySet().stream()
                .filter(entry -> normalised(entry.getKey()).equals(key))
                .map(Map.Entry::getValue)
                .findFirst();
    }

    public boolean has(String key) {
        return find(key).isPresent();
    }

    public Node get(String key) {
        return find(key).orElseThrow(() -> fault("'" + key + "' is missing"));
    }

    /** Refuses any other key, and any key given twice. */
    public Node only(Collection<String> known) {
        Set<String> seen = new HashSet<>();
        entries().forEach((key, node) -> {
            if (!known.contains(normalised(key))) throw node.fault("unknown key; " + Suggestions.forWord(key, known));
            if (!seen.add(normalised(key))) throw node.fault("this key is given twice");
        });
        return this;
    }

    /** Which of the choices this text is, as it is spelt among them. */
    public String choice(Collection<String> choices) {
        return choices.stream()
                .filter(choice -> normalised(choice).equals(normalised(text())))
                .findFirst()
                .orElseThrow(() -> fault(Text.quote(text()) + " is unknown; " + Suggestions.forWord(text(), choices)));
    }

    public <E extends Enum<E>> E choice(Class<E> type) {
        List<String> names = Arrays.stream(type.getEnumConstants())
                .map(constant -> normalised(constant.name()))
                .toList();
        return Enum.valueOf(type, choice(names).toUpperCase(Locale.ROOT));
    }

    /** This table with another's keys in place of its own. */
    public Node overriddenBy(Node other) {
        Map<String, Node> merged = new LinkedHashMap<>();
        entries().forEach((key, node) -> merged.put(normalised(key), node));
        other.entries().forEach((key, node) -> merged.put(normalised(key), node));
        return new Node(merged, file, other.line, other.path);
    }
}
