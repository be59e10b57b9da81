package dev.ettore.files.fcidump;

import dev.ettore.files.text.Lines;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** The namelist at the top of an FCIDUMP. */
final class FcidumpHeader {
    private static final int MAX_LENGTH = 1 << 16;
    private static final Pattern END = Pattern.compile("(?i)[&$]END|/|^\\s*+[&$]\\s*+$");

    private final Lines lines;
    private final String text;

    FcidumpHeader(Lines lines) {
        this.lines = lines;
        StringBuilder header = new StringBuilder();
        String line = lines.next("the header");
        if (!line.strip().matches("(?is)[&$]\\s*+FCI.*")) throw lines.fault("an FCIDUMP starts with &FCI");
        for (; ; line = lines.next("the header's &END")) {
            header.append(line).append(' ');
            if (header.length() > MAX_LENGTH)
                throw lines.fault("the header has no &END or / within the limit of 64 KiB");
            if (END.matcher(line).find()) break;
        }
        text = header.toString().toUpperCase(Locale.ROOT);
    }

    private Optional<String> field(String key, String value) {
        return Pattern.compile("\\b" + key + "\\s*+=\\s*+(" + value + ")")
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .findFirst();
    }

    Optional<Integer> integer(String key) {
        return field(key, "[^\\s,/&$]++").map(lines::integer);
    }

    int required(String key) {
        return integer(key).orElseThrow(() -> lines.fault("the header has no " + key));
    }

    boolean flag(String key) {
        return field(key, "[^\\s,/&$]++")
                .filter(value -> value.matches("\\.?T.*|1"))
                .isPresent();
    }

    /** A list, in which Fortran writes {@code 3*0} for three zeros. It is cut at {@code most} + 1. */
    List<Integer> integers(String key, int most) {
        return Pattern.compile("(?:(\\d{1,4})\\*)?([+-]?\\d++)")
                .matcher(field(key, "[\\d\\s,*+-]*+").orElse(""))
                .results()
                .flatMap(item -> Collections.nCopies(
                        item.group(1) == null ? 1 : Integer.parseInt(item.group(1)), lines.integer(item.group(2)))
                        .stream())
                .limit(most + 1L)
                .toList();
    }
}
