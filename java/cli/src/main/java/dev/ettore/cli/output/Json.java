package dev.ettore.cli.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes maps, lists and plain values as JSON. What is absent or not finite becomes null. */
public final class Json {
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .build();

    private Json() {}

    /** A map that keeps the order of its keys and values, given in turn. */
    public static Map<String, Object> object(Object... keysAndValues) {
        Map<String, Object> object = new LinkedHashMap<>();
        for (int i = 0; i < keysAndValues.length; i += 2) object.put((String) keysAndValues[i], keysAndValues[i + 1]);
        return object;
    }

    public static String write(Object value) {
        StringWriter text = new StringWriter();
        write(value, text);
        return text.toString();
    }

    /** A stream stands for a list that is too long to hold at once. */
    static void write(Object value, Writer text) {
        try {
            try (JsonGenerator out = FACTORY.createGenerator(text).useDefaultPrettyPrinter()) {
                write(value, out);
            }
            text.append('\n').flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void write(@Nullable Object value, JsonGenerator out) throws IOException {
        switch (value) {
            case Double number when Double.isFinite(number) -> out.writeNumber(number);
            case Map<?, ?> map -> {
                out.writeStartObject();
                for (Map.Entry<?, ?> entry : map.entrySet()) {
                    out.writeFieldName(String.valueOf(entry.getKey()));
                    write(entry.getValue(), out);
                }
                out.writeEndObject();
            }
            case List<?> list -> write(list.stream(), out);
            case Stream<?> stream -> {
                out.writeStartArray();
                for (Iterator<?> items = stream.iterator(); items.hasNext(); ) write(items.next(), out);
                out.writeEndArray();
            }
            case OptionalInt optional -> write(optional.isPresent() ? optional.getAsInt() : null, out);
            case OptionalDouble optional -> write(optional.orElse(Double.NaN), out);
            case Double _ -> out.writeNull();
            case null, default -> out.writeObject(value);
        }
    }
}
