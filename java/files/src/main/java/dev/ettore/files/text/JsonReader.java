package dev.ettore.files.text;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.ettore.files.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Reads JSON. A null counts as a key that was left out. */
public final class JsonReader {
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(
                    JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
                    JsonReadFeature.ALLOW_TRAILING_COMMA,
                    JsonReadFeature.ALLOW_JAVA_COMMENTS)
            .build();

    private JsonReader() {}

    /** A file that this program wrote. */
    public static Node read(Path file) {
        return read(file.toString(), Text.decode(file.toString(), Sources.read(file, Sources.BINARY_BYTES), _ -> {}));
    }

    public static Node read(String file, String text) {
        return read(file, text, _ -> {});
    }

    /** {@code nulls} is told the path of each key that is null. */
    public static Node read(String file, String text, Consumer<String> nulls) {
        try (JsonParser parser = FACTORY.createParser(text)) {
            try {
                if (parser.nextToken() != JsonToken.START_OBJECT)
                    throw new InputException(file, 1, "expected a JSON object");
                Node root = node(parser, file, "", 0, nulls);
                if (parser.nextToken() != null)
                    throw new InputException(
                            file, parser.currentLocation().getLineNr(), "there is more text after the JSON object");
                return root;
            } catch (JacksonException e) {
                String cause = e.getOriginalMessage()
                        .replaceAll("(?s) \\((start marker|for ).*|: enable `.*", "")
                        .replaceAll("\\p{Cntrl}", " ");
                throw new InputException(
                        file,
                        parser.currentLocation().getLineNr(),
                        "this is not valid JSON at column "
                                + parser.currentLocation().getColumnNr() + ": " + cause);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Node node(JsonParser parser, String file, String path, int depth, Consumer<String> nulls)
            throws IOException {
        long line = parser.currentTokenLocation().getLineNr();
        if (depth > Node.MAX_DEPTH)
            throw new InputException(file, line, "the nesting is deeper than the limit of " + Node.MAX_DEPTH);
        Object value =
                switch (parser.currentToken()) {
                    case START_OBJECT -> {
                        Map<String, Node> entries = new LinkedHashMap<>();
                        for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
                            if (parser.nextToken() == JsonToken.VALUE_NULL) nulls.accept(Node.join(path, key));
                            else entries.put(key, node(parser, file, Node.join(path, key), depth + 1, nulls));
                        }
                        yield entries;
                    }
                    case START_ARRAY -> {
                        List<Node> items = new ArrayList<>();
                        while (parser.nextToken() != JsonToken.END_ARRAY)
                            items.add(node(parser, file, path, depth + 1, nulls));
                        yield items;
                    }
                    case VALUE_NUMBER_INT -> parser.getLongValue();
                    case VALUE_NUMBER_FLOAT -> parser.getDoubleValue();
                    case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
                    default -> parser.getText();
                };
        return new Node(value, file, line, path);
    }
}
