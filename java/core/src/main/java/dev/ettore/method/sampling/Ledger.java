package dev.ettore.method.sampling;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;

/**
 * All that a run has drawn and planned. Every decision is a function of the ledger, so a run that resumes from a saved
 * one ends in the same digits as a run that never stopped.
 */
public final class Ledger {
    private final Map<TermKey, Tally> tallies = new LinkedHashMap<>();
    /** Curves that were given up for their single times, each under the key of its last time. */
    private final Set<TermKey> abandonedCurves = new LinkedHashSet<>();

    /** What a method that draws no samples has worked out, by a name of its own. */
    private final SortedMap<String, Supplier<List<double[]>>> arrays = new TreeMap<>();

    /** Empty if there are none. */
    public List<double[]> arrays(String name) {
        return arrays.getOrDefault(name, List::of).get();
    }

    public void keep(String name, List<double[]> kept) {
        keep(name, () -> kept);
    }

    /** For work in hand, which is asked for its arrays only when they are saved. */
    public void keep(String name, Supplier<List<double[]>> current) {
        arrays.put(name, current);
    }

    /** Drops all arrays whose name starts so. */
    public void forget(String prefix) {
        arrays.subMap(prefix, prefix + Character.MAX_VALUE).clear();
    }

    public boolean hasArrays() {
        return !arrays.isEmpty();
    }

    /** The layout is what checkpoint format 2 adds. */
    public void writeArrays(DataOutput out) throws IOException {
        out.writeInt(arrays.size());
        for (String name : arrays.keySet()) {
            List<double[]> kept = arrays(name);
            out.writeUTF(name);
            out.writeInt(kept.size());
            for (double[] array : kept) {
                ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * array.length);
                bytes.asDoubleBuffer().put(array);
                out.writeInt(array.length);
                out.write(bytes.array());
            }
        }
    }

    public void readArrays(DataInput in) throws IOException {
        for (int names = in.readInt(); names > 0; names--) {
            List<double[]> kept = new ArrayList<>();
            keep(in.readUTF(), kept);
            for (int left = in.readInt(); left > 0; left--) {
                kept.add(new double[in.readInt()]);
                byte[] bytes = new byte[Double.BYTES * kept.getLast().length];
                in.readFully(bytes);
                ByteBuffer.wrap(bytes).asDoubleBuffer().get(kept.getLast());
            }
        }
    }

    public Tally tally(TermKey key) {
        return tallies.computeIfAbsent(key, _ -> new Tally());
    }

    public boolean holds(TermKey key) {
        return tallies.containsKey(key);
    }

    /** Any one key of this member. */
    public Optional<TermKey> anyKey(int member) {
        return tallies.keySet().stream().filter(key -> key.member() == member).findFirst();
    }

    public Set<TermKey> abandonedCurves() {
        return abandonedCurves;
    }

    public long samples() {
        return tallies.values().stream().mapToLong(Tally::samples).sum();
    }

    /** Takes in a finished shard. */
    public void merge(Ledger shard) {
        shard.tallies.forEach((key, tally) -> tally(key).merge(tally));
    }

    /** The layout is part of checkpoint format 1. */
    public void write(DataOutput out) throws IOException {
        out.writeInt(tallies.size());
        for (Map.Entry<TermKey, Tally> entry : tallies.entrySet()) {
            write(entry.getKey(), out);
            entry.getValue().write(out);
        }
        out.writeInt(abandonedCurves.size());
        for (TermKey key : abandonedCurves) write(key, out);
    }

    private static void write(TermKey key, DataOutput out) throws IOException {
        out.writeInt(key.member());
        out.writeInt(key.definition());
        out.writeInt(key.observable());
        out.writeDouble(key.time());
        out.writeInt(key.order());
    }

    public static Ledger read(DataInput in) throws IOException {
        Ledger ledger = new Ledger();
        for (int left = in.readInt(); left > 0; left--) ledger.tallies.put(readKey(in), Tally.read(in));
        for (int left = in.readInt(); left > 0; left--) ledger.abandonedCurves.add(readKey(in));
        return ledger;
    }

    private static TermKey readKey(DataInput in) throws IOException {
        return new TermKey(in.readInt(), in.readInt(), in.readInt(), in.readDouble(), in.readInt());
    }
}
