package dev.ettore.method.propagation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Consecutive gates that commute. A term's pattern has bit g set if it anticommutes with gate g.
 *
 * <p>A term and its partner under one of the gates have the same pattern. So one pass can scale every term by all of its
 * cosines in advance, after which a gate visits only its few terms above the cut, and not the whole table.
 */
final class GateGroup {
    static final int MAX_GATES = Long.SIZE;
    private static final int BYTE_VALUES = 1 << Byte.SIZE;

    /** Patterns are read from this many bytes of a bitset at a time. */
    private static final int BYTES_AT_ONCE = 4;

    final Rotation[] rotations;

    /** The least size at which a term gives a partner more than the cut, under any of the gates. */
    final double leastThreshold;

    /** The 32-bit parts of a bitset that the gates touch, and for each what every value of its bytes adds to the pattern. */
    private final int[] parts;

    private final long[][] partPatterns;

    /** The product of a pattern's cosines: by its number of gates where all are equal, and otherwise by each of its bytes. */
    private final double[] cosines;

    private final boolean equalAngles;

    GateGroup(List<Rotation> gates) {
        rotations = gates.toArray(Rotation[]::new);
        leastThreshold =
                gates.stream().mapToDouble(gate -> gate.threshold).min().orElseThrow();
        parts = gates.stream()
                .flatMapToInt(gate -> Arrays.stream(gate.bits))
                .map(a -> a / Integer.SIZE)
                .distinct()
                .sorted()
                .toArray();
        partPatterns = new long[parts.length][BYTES_AT_ONCE * BYTE_VALUES];
        for (int g = 0; g < rotations.length; g++) {
            for (int a : rotations[g].bits)
                partPatterns[Arrays.binarySearch(parts, a / Integer.SIZE)][
                                a % Integer.SIZE / Byte.SIZE * BYTE_VALUES + (1 << (a % Byte.SIZE))] |=
                        1L << g;
        }
        for (long[] table : partPatterns) {
            for (int at = 0; at < table.length; at++) {
                int lowest = Integer.lowestOneBit(at % BYTE_VALUES);
                if (lowest != at % BYTE_VALUES) table[at] = table[at - lowest] ^ table[at - at % BYTE_VALUES + lowest];
            }
        }
        double cos = rotations[0].cos;
        equalAngles = gates.stream().allMatch(gate -> gate.cos == cos);
        cosines = equalAngles
                ? DoubleStream.iterate(1, product -> product * cos)
                        .limit(rotations.length + 1)
                        .toArray()
                : byteCosines();
    }

    private double[] byteCosines() {
        double[] products = new double[Math.ceilDiv(rotations.length, Byte.SIZE) * BYTE_VALUES];
        for (int at = 0; at < products.length; at++) {
            int value = at % BYTE_VALUES;
            int gate = at / BYTE_VALUES * Byte.SIZE + Integer.numberOfTrailingZeros(value);
            products[at] = value == 0 || gate >= rotations.length
                    ? 1
                    : products[at - Integer.lowestOneBit(value)] * rotations[gate].cos;
        }
        return products;
    }

    static boolean admits(List<Rotation> gates, Rotation next) {
        return gates.size() < MAX_GATES && gates.stream().allMatch(next::commutesWith);
    }

    /** Writes the patterns of consecutive terms. A gate is even, so it anticommutes with those that share an odd number of its Majoranas. */
    void patterns(TermRows table, int first, int count, long[] out) {
        Arrays.fill(out, 0, count, 0);
        long[] bits = table.rows;
        int stride = table.stride;
        for (int p = 0; p < parts.length; p++) {
            long[] byValue = partPatterns[p];
            // Tells the JIT that no index below is out of range.
            if (byValue.length != BYTES_AT_ONCE * BYTE_VALUES)
                throw new IllegalStateException("a table of patterns is cut short");
            int at = first * stride + parts[p] / 2;
            int shift = parts[p] % 2 * Integer.SIZE;
            for (int i = 0; i < count; i++, at += stride) {
                int part = (int) (bits[at] >>> shift);
                out[i] ^= byValue[part & 0xFF]
                        ^ byValue[BYTE_VALUES + ((part >>> 8) & 0xFF)]
                        ^ byValue[2 * BYTE_VALUES + ((part >>> 16) & 0xFF)]
                        ^ byValue[3 * BYTE_VALUES + (part >>> 24)];
            }
        }
    }

    double cosine(long pattern) {
        if (equalAngles) return cosines[Long.bitCount(pattern)];
        double product = 1;
        long left = pattern;
        for (int at = 0; at < cosines.length; at += BYTE_VALUES, left >>>= Byte.SIZE)
            product *= cosines[at + (int) (left & 0xFF)];
        return product;
    }
}
