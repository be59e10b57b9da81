package dev.ettore.method.propagation;

/** One worker's buffers for the pass that opens a {@link GateGroup}: it scales a table's terms and fills its {@link Agenda}. */
final class Prescaler {
    private static final int BLOCK = 256;

    private final long[] patterns = new long[BLOCK];
    private final int[] large = new int[BLOCK + 1];

    void open(GateGroup group, TermRows table) {
        for (int first = 0; first < table.size; first += BLOCK) {
            int count = Math.min(BLOCK, table.size - first);
            group.patterns(table, first, count, patterns);
            int found = scale(group, table, first, count);
            for (int n = 0; n < found; n++)
                if (patterns[large[n]] != 0) table.agenda.add(first + large[n], patterns[large[n]]);
        }
    }

    /** Lists the terms that were above the threshold, with no branch to mispredict. */
    private int scale(GateGroup group, TermRows table, int first, int count) {
        int found = 0;
        for (int i = 0; i < count; i++) {
            double before = table.coefficient(first + i);
            table.setCoefficient(first + i, before * group.cosine(patterns[i]));
            large[found] = i;
            found += (int) (Double.doubleToRawLongBits(group.leastThreshold - Math.abs(before)) >>> 63);
        }
        return found;
    }
}
