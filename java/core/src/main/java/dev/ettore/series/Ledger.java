package dev.ettore.series;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/**
 * All that a run has drawn and planned. Every decision is a function of the ledger, so a run that resumes from a saved
 * one ends in the same digits as a run that never stopped.
 */
public final class Ledger {
    private final Map<Cell, Tally> tallies = new LinkedHashMap<>();
    /** Curves that were given up for their single times, each under the cell of its last time. */
    private final Set<Cell> abandonedCurves = new LinkedHashSet<>();

    Tally tally(Cell cell) {
        return tallies.computeIfAbsent(cell, _ -> new Tally());
    }

    boolean holds(Cell cell) {
        return tallies.containsKey(cell);
    }

    Set<Cell> abandonedCurves() {
        return abandonedCurves;
    }

    public long samples() {
        return tallies.values().stream().mapToLong(Tally::samples).sum();
    }

    /** Takes in a finished shard. */
    public void merge(Ledger shard) {
        shard.tallies.forEach((cell, tally) -> tally(cell).merge(tally));
    }

    /** The layout is part of checkpoint format 1. */
    public void write(DataOutput out) throws IOException {
        out.writeInt(tallies.size());
        for (Map.Entry<Cell, Tally> entry : tallies.entrySet()) {
            write(entry.getKey(), out);
            entry.getValue().write(out);
        }
        out.writeInt(abandonedCurves.size());
        for (Cell cell : abandonedCurves) write(cell, out);
    }

    private static void write(Cell cell, DataOutput out) throws IOException {
        out.writeInt(cell.member());
        out.writeInt(cell.tier());
        out.writeInt(cell.observable());
        out.writeDouble(cell.time());
        out.writeInt(cell.order());
    }

    public static Ledger read(DataInput in) throws IOException {
        Ledger ledger = new Ledger();
        for (int left = in.readInt(); left > 0; left--) ledger.tallies.put(readCell(in), Tally.read(in));
        for (int left = in.readInt(); left > 0; left--) ledger.abandonedCurves.add(readCell(in));
        return ledger;
    }

    private static Cell readCell(DataInput in) throws IOException {
        return new Cell(in.readInt(), in.readInt(), in.readInt(), in.readDouble(), in.readInt());
    }
}
