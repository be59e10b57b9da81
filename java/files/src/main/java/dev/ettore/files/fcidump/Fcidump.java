package dev.ettore.files.fcidump;

import dev.ettore.files.text.Lines;
import dev.ettore.files.text.Remarks;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The integrals of an FCIDUMP file, on spin orbitals: mode {@code 2p} is orbital p with spin up. */
public final class Fcidump {
    private static final int MAX_MODES = 48;
    /** The keys that settle what a header leaves open. */
    public record Reading(Optional<Boolean> spinOrbitals, Optional<Boolean> complexOrbitals) {}

    /** How a record's indices name spin orbitals. */
    private enum Layout {
        RESTRICTED,
        /** Psi4's {@code UHF=.TRUE.}: up and down alternate. */
        INTERLEAVED,
        /** Qiskit's: the indices of spin down are shifted by NORB. */
        OFFSET,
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
    /** Whether the orbitals are complex, so that {@code (pq|rs)} and {@code (qp|rs)} are different integrals. */
    private final boolean complex;

    /** By mode, the L_z of a complex orbital; empty if the file gives none. */
    private final int[] momenta;

    /** By the {@link #pair} of modes, and by a pair of those; NaN until set. */
    private final double[] oneBody;

    private final double[] twoBody;
    private double core = Double.NaN;
    private int block;
    private boolean hasSpin = true;

    public Fcidump(String file, String text, Reading reading, Remarks remarks) {
        lines = new Lines(file, text);
        FcidumpHeader header = new FcidumpHeader(lines);
        int orbitals = header.required("NORB");
        int electrons = header.required("NELEC");
        layout = layout(header, text, reading, remarks);
        long spinOrbitals = layout == Layout.INTERLEAVED ? orbitals : 2L * orbitals;
        if (spinOrbitals < 2 || spinOrbitals > MAX_MODES || spinOrbitals % 2 == 1) {
            throw lines.fault(
                    "NORB gives " + spinOrbitals + " spin orbitals; it must be an even number up to the limit of "
                            + MAX_MODES + ", so choose an active space");
        }
        modes = (int) spinOrbitals;
        int spin = header.integer("MS2")
                .filter(given -> hasSpin || (electrons + given) % 2 == 0)
                .orElse(electrons & 1);
        up = (electrons + spin) / 2;
        down = electrons - up;
        if (up - down != spin || Math.min(up, down) < 0 || Math.max(up, down) > modes / 2) {
            throw lines.fault("NELEC = " + electrons + " and MS2 = " + spin + " do not fit " + modes / 2 + " orbitals");
        }
        momenta = reading.complexOrbitals.orElse(true) ? momenta(header, orbitals) : new int[0];
        complex = reading.complexOrbitals.orElse(
                momenta.length > 0 || (!hasSpin && header.flag("TREL")) || header.flag("IGENERAL"));
        if (complex) remarks.corrected("complex orbitals");
        if (momenta.length > 0)
            remarks.note("SYMLZ gives the orbitals an angular momentum, so they are read as complex");
        orbitalEnergies = unset(modes);
        oneBody = unset(modes * modes);
        twoBody = unset(oneBody.length * oneBody.length);
        while (lines.hasNext()) record(Lines.words(lines.next("an integral")));
        if (Double.isNaN(core)) withoutCore(file, remarks);
    }

    private Layout layout(FcidumpHeader header, String text, Reading reading, Remarks remarks) {
        if (header.flag("IUHF") || header.flag("UHF")) {
            if (reading.spinOrbitals.isPresent())
                remarks.warn("model.spin_orbitals has no effect, since the header says how the spins are laid out");
            return header.flag("IUHF") ? Layout.BLOCKS : Layout.INTERLEAVED;
        }
        int orbitals = header.required("NORB");
        if (reading.spinOrbitals.orElseGet(() -> countsSpinOrbitals(header, remarks))) {
            hasSpin = false;
            return Layout.INTERLEAVED;
        }
        if (!reachesTwice(text, orbitals)) return Layout.RESTRICTED;
        remarks.note("the indices run to twice NORB, so those above NORB are read as spin down, as Qiskit writes them");
        return Layout.OFFSET;
    }

    private boolean countsSpinOrbitals(FcidumpHeader header, Remarks remarks) {
        int orbitals = header.required("NORB");
        boolean relativistic = header.flag("TREL");
        if (!(relativistic || header.flag("IGENERAL")) || orbitals % 2 != 0 || header.required("NELEC") > orbitals)
            return false;
        // Either reading is refused, and this one names the smaller count.
        if (orbitals < 2 || orbitals > MAX_MODES) return true;
        SpinSigns signs = new SpinSigns(lines.ahead(), orbitals);
        String flag = relativistic ? "TREL" : "IGENERAL";
        return switch (relativistic ? signs.spinors() : signs.orbitals()) {
            case SPIN -> {
                remarks.warn(flag + " is set and the integrals fit spin orbitals, so they are read as such;"
                        + " set spin_orbitals = true to confirm it, or false if each holds both spins");
                remarks.corrected("spin orbitals");
                yield true;
            }
            case SPATIAL -> {
                remarks.warn(
                        flag + " is set but the integrals show no spin, so each orbital is read as holding both spins;"
                                + " set spin_orbitals = false to confirm it, or true if they are spin orbitals");
                remarks.corrected("spatial orbitals");
                yield false;
            }
            case UNDECIDED ->
                throw lines.fault(
                        flag + " is set, and the integrals do not tell what the indices count; under [model], set"
                                + " spin_orbitals = true for spin orbitals, or false if each orbital holds both spins");
        };
    }

    /** Whether the last orbital of spin down has a one-body term of its own, and none joins the spins. One stray index is a fault instead. */
    private static boolean reachesTwice(String text, int orbitals) {
        List<MatchResult> oneBody = Pattern.compile("(?m)\\s(\\d{1,9}+)[ \\t]++(\\d{1,9}+)[ \\t]++0[ \\t]++0[ \\t]*+$")
                .matcher(text)
                .results()
                .filter(record -> !record.group(2).equals("0"))
                .toList();
        return oneBody.stream().anyMatch(record -> Long.parseLong(record.group(1)) == 2L * orbitals)
                && oneBody.stream()
                        .allMatch(record -> Long.parseLong(record.group(1)) > orbitals
                                == Long.parseLong(record.group(2)) > orbitals);
    }

    private int[] momenta(FcidumpHeader header, int orbitals) {
        List<Integer> given = header.integers("SYMLZ", orbitals);
        if (given.stream().allMatch(momentum -> momentum == 0)) return new int[0];
        if (given.size() != orbitals)
            throw lines.fault("SYMLZ needs one number for each of the " + orbitals + " orbitals");
        return IntStream.range(0, modes)
                .map(mode -> given.get(mode * orbitals / modes))
                .toArray();
    }

    private void withoutCore(String file, Remarks remarks) {
        if (Arrays.stream(oneBody).allMatch(Double::isNaN) || (layout == Layout.BLOCKS && block < 4))
            throw lines.fault(
                    "there is no core energy, and one-body integrals are missing too; is the file cut short?");
        remarks.warn(
                file
                        + " has no core energy, the record with indices 0 0 0 0, so it is taken as 0; check that the file is not cut short");
        core = 0;
    }

    private static double[] unset(int length) {
        double[] values = new double[length];
        Arrays.fill(values, Double.NaN);
        return values;
    }

    private int pair(int p, int q) {
        return p * modes + q;
    }

    /** Whether both spins have the same orbitals. */
    boolean isRestricted() {
        return layout == Layout.RESTRICTED;
    }

    /** Whether even modes are spin up and odd ones spin down, which general spin orbitals need not be. */
    public boolean hasSpin() {
        return hasSpin;
    }

    /** The value of a record, which must have four indices after it. */
    static double value(List<String> words, Lines lines) {
        if (words.getFirst().startsWith("(")) throw lines.fault("complex integrals are not supported");
        double value = lines.real(words.getFirst());
        if (words.size() != 5)
            throw lines.fault("expected a value and four indices, but found " + words.size() + " fields");
        return value;
    }

    private void record(List<String> words) {
        double value = value(words, lines);
        int[] index = words.stream().skip(1).mapToInt(lines::integer).toArray();
        int last = layout == Layout.INTERLEAVED || layout == Layout.OFFSET ? modes : modes / 2;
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
                        case INTERLEAVED, OFFSET -> spins == 0;
                        case BLOCKS ->
                            used == 1 || spins == List.of(0, 3, 2, 0, 3).get(block);
                    };
            if (!given) continue;
            int[] mode = IntStream.range(0, used)
                    .map(n -> mode(index[n] - 1, n < 2 ? first : second))
                    .toArray();
            if (used == 1) orbitalEnergies[mode[0]] = value;
            else if (used == 2) setOneBody(mode[0], mode[1], value);
            else setTwoBody(mode[0], mode[1], mode[2], mode[3], value);
        }
    }

    private int mode(int orbital, int spin) {
        return switch (layout) {
            case INTERLEAVED -> orbital;
            case OFFSET -> 2 * (orbital % (modes / 2)) + orbital / (modes / 2);
            case RESTRICTED, BLOCKS -> 2 * orbital + spin;
        };
    }

    private void setOneBody(int p, int q, double value) {
        set(oneBody, pair(p, q), value);
        set(oneBody, pair(q, p), value);
    }

    /** Where L_z is known, some writers list one order of the indices for all eight, and it is L_z that says which are meant. */
    private void setTwoBody(int p, int q, int r, int s, double value) {
        if (layout == Layout.OFFSET && ((p - q) % 2 != 0 || (r - s) % 2 != 0))
            throw lines.fault("this integral pairs an index above NORB with one that is not");
        if (momenta.length == 0) {
            setFourfold(p, q, r, s, value);
            if (!complex) setFourfold(q, p, r, s, value);
            return;
        }
        int first = momenta[p] - momenta[q];
        int second = momenta[r] - momenta[s];
        if (first == -second) setFourfold(p, q, r, s, value);
        if (first == second) setFourfold(q, p, r, s, value);
        if (Math.abs(first) != Math.abs(second) && Math.abs(value) > 1e-6)
            throw lines.fault(
                    "this integral does not conserve the L_z that SYMLZ gives; set complex_orbitals = false if the orbitals are real");
    }

    private void setFourfold(int p, int q, int r, int s, double value) {
        for (int[] pairs : new int[][] {{pair(p, q), pair(r, s)}, {pair(q, p), pair(s, r)}}) {
            set(twoBody, pairs[0] * oneBody.length + pairs[1], value);
            set(twoBody, pairs[1] * oneBody.length + pairs[0], value);
        }
    }

    /** Equivalent entries may come more than once, so they are set and not added. */
    private void set(double[] integrals, int at, double value) {
        if (Math.abs(integrals[at] - value) > 1e-6) {
            throw lines.fault("this integral differs from an equivalent one above; "
                    + (complex || integrals == oneBody
                            ? "the Hamiltonian must be Hermitian"
                            : "the orbitals must be real, unless complex_orbitals = true"));
        }
        integrals[at] = value;
    }

    double oneBody(int p, int q) {
        return Double.isNaN(oneBody[pair(p, q)]) ? 0 : oneBody[pair(p, q)];
    }

    /** {@code (pq|rs)}, in chemists' order. */
    double twoBody(int p, int q, int r, int s) {
        double value = twoBody[pair(p, q) * oneBody.length + pair(r, s)];
        return Double.isNaN(value) ? 0 : value;
    }

    double core() {
        return core;
    }
}
