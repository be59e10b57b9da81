package dev.ettore.cli.input;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The integrals of an FCIDUMP file, on spin orbitals: mode {@code 2p} is orbital p with spin up. */
final class Fcidump {
    private static final int MAX_MODES = 48;
    private static final int MAX_HEADER = 1 << 16;
    private static final Pattern END = Pattern.compile("(?i)[&$]END|/|^\\s*+[&$]\\s*+$");

    /** How a record's indices name spin orbitals. */
    private enum Layout {
        RESTRICTED,
        /** Psi4's {@code UHF=.TRUE.}: up and down alternate. */
        INTERLEAVED,
        /** Molpro's {@code IUHF=1}: blocks ↑↑, ↓↓, ↑↓, then one-body ↑ and ↓, parted by zero records. */
        BLOCKS
    }

    final int modes;
    final int up;
    final int down;
    /** NaN where the file gives none. */
    final double[] orbitalEnergies;

    private final Layout layout;
    private final Lines lines;
    /** By the pair index of {@link #pair}, and by a pair of those; NaN until set. */
    private final double[] oneBody;

    private final double[] twoBody;
    private double core = Double.NaN;
    private int block;

    Fcidump(String file, String text) {
        lines = new Lines(file, text);
        String header = header();
        layout = flag(header, "IUHF") ? Layout.BLOCKS : flag(header, "UHF") ? Layout.INTERLEAVED : Layout.RESTRICTED;
        long orbitals =
                field(header, "NORB").map(lines::integer).orElseThrow(() -> lines.fault("the header has no NORB"));
        long spinOrbitals = layout == Layout.INTERLEAVED ? orbitals : 2 * orbitals;
        if (spinOrbitals < 2 || spinOrbitals > MAX_MODES || spinOrbitals % 2 == 1) {
            throw lines.fault(
                    "NORB gives " + spinOrbitals + " spin orbitals; it must be an even number up to the limit of "
                            + MAX_MODES + ", so choose an active space");
        }
        modes = (int) spinOrbitals;
        int electrons =
                field(header, "NELEC").map(lines::integer).orElseThrow(() -> lines.fault("the header has no NELEC"));
        int spin = field(header, "MS2").map(lines::integer).orElse(electrons & 1);
        up = (electrons + spin) / 2;
        down = electrons - up;
        if (up - down != spin || Math.min(up, down) < 0 || Math.max(up, down) > modes / 2) {
            throw lines.fault("NELEC = " + electrons + " and MS2 = " + spin + " do not fit " + modes / 2 + " orbitals");
        }
        orbitalEnergies = unset(modes);
        oneBody = unset(pair(modes, 0));
        twoBody = unset(pair(oneBody.length, 0));
        while (lines.hasNext()) record(Lines.words(lines.next("an integral")));
        if (Double.isNaN(core))
            throw lines.fault("there is no core energy, the record with indices 0 0 0 0; is the file cut short?");
    }

    private static double[] unset(int length) {
        double[] values = new double[length];
        Arrays.fill(values, Double.NaN);
        return values;
    }

    private static int pair(int a, int b) {
        return Math.max(a, b) * (Math.max(a, b) + 1) / 2 + Math.min(a, b);
    }

    private String header() {
        StringBuilder header = new StringBuilder();
        String line = lines.next("the header");
        if (!line.strip().matches("(?is)[&$]\\s*+FCI.*")) throw lines.fault("an FCIDUMP starts with &FCI");
        for (; ; line = lines.next("the header's &END")) {
            header.append(line).append(' ');
            if (header.length() > MAX_HEADER)
                throw lines.fault("the header has no &END or / within the limit of 64 KiB");
            if (END.matcher(line).find()) return header.toString().toUpperCase(Locale.ROOT);
        }
    }

    private static Optional<String> field(String header, String key) {
        return Pattern.compile("\\b" + key + "\\s*+=\\s*+([^\\s,/&$]++)")
                .matcher(header)
                .results()
                .map(match -> match.group(1))
                .findFirst();
    }

    private static boolean flag(String header, String key) {
        return field(header, key).filter(value -> value.matches("\\.?T.*|1")).isPresent();
    }

    private void record(List<String> words) {
        if (words.getFirst().startsWith("(")) throw lines.fault("complex integrals are not supported");
        double value = lines.real(words.getFirst());
        if (words.size() != 5)
            throw lines.fault("expected a value and four indices, but found " + words.size() + " fields");
        int[] index = words.stream().skip(1).mapToInt(lines::integer).toArray();
        int last = layout == Layout.INTERLEAVED ? modes : modes / 2;
        int used = (int) Arrays.stream(index).takeWhile(i -> i > 0).count();
        if (used == 3
                || Arrays.stream(index).anyMatch(i -> i > last)
                || Arrays.stream(index).skip(used).anyMatch(i -> i != 0)) {
            throw lines.fault("the indices must be i j k l, i j 0 0, i 0 0 0 or 0 0 0 0, from 1 to " + last);
        }
        if (used == 0) {
            if (layout == Layout.BLOCKS && block++ < 5 && value == 0) return;
            if (!Double.isNaN(core) || (layout == Layout.BLOCKS && block != 6))
                throw lines.fault(
                        "this 0 0 0 0 record does not fit the header; only IUHF=1 has blocks, five before the core energy");
            core = value;
            return;
        }
        if (layout == Layout.BLOCKS && used > 1 && (used == 4 ? block > 2 : block < 3 || block > 4))
            throw lines.fault("this record is in the wrong block for IUHF=1");
        for (int spins = 0; spins < 4; spins++) {
            int first = spins & 1;
            int second = spins >> 1;
            boolean given =
                    switch (layout) {
                        case RESTRICTED -> true;
                        case INTERLEAVED -> spins == 0;
                        case BLOCKS ->
                            used == 1 || spins == List.of(0, 3, 2, 0, 3).get(block);
                    };
            if (!given) continue;
            int[] mode = IntStream.range(0, used)
                    .map(n ->
                            layout == Layout.INTERLEAVED ? index[n] - 1 : 2 * (index[n] - 1) + (n < 2 ? first : second))
                    .toArray();
            if (used == 1) orbitalEnergies[mode[0]] = value;
            else if (used == 2) set(oneBody, pair(mode[0], mode[1]), value);
            else set(twoBody, pair(pair(mode[0], mode[1]), pair(mode[2], mode[3])), value);
        }
    }

    /** Equivalent entries may come more than once, so they are set and not added. */
    private void set(double[] integrals, int at, double value) {
        if (Math.abs(integrals[at] - value) > 1e-6)
            throw lines.fault("this integral differs from an equivalent one above; the orbitals must be real");
        integrals[at] = value;
    }

    double oneBody(int p, int q) {
        return Double.isNaN(oneBody[pair(p, q)]) ? 0 : oneBody[pair(p, q)];
    }

    /** {@code (pq|rs)}, in chemists' order. */
    double twoBody(int p, int q, int r, int s) {
        double value = twoBody[pair(pair(p, q), pair(r, s))];
        return Double.isNaN(value) ? 0 : value;
    }

    double core() {
        return core;
    }
}
