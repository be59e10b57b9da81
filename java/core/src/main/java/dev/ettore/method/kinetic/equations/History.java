package dev.ettore.method.kinetic.equations;

import dev.ettore.method.kinetic.grid.Basis;
import dev.ettore.method.kinetic.grid.BlockRow;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntFunction;

/** The earlier rows of some two-time functions, one for each basis, as far back as a {@link Convolution} reaches. */
public final class History {
    public final List<Basis> bases;
    private final List<List<BlockRow>> rows = new ArrayList<>();

    History(List<Basis> bases) {
        this.bases = bases;
        bases.forEach(_ -> rows.add(new ArrayList<>()));
    }

    List<BlockRow> rows(int function) {
        return rows.get(function);
    }

    /** Keeps the newest row of each function, and forgets what has left its window. */
    void add(IntFunction<BlockRow> newest) {
        for (int i = 0; i < rows.size(); i++) {
            List<BlockRow> past = rows.get(i);
            past.add(newest.apply(i));
            past.subList(0, Math.max(0, past.size() - past.getLast().slots / 2)).clear();
        }
    }

    void clear() {
        rows.forEach(List::clear);
    }

    void save(List<double[]> out) {
        for (List<BlockRow> past : rows) {
            out.add(new double[] {past.size()});
            past.forEach(row -> out.add(row.data));
        }
    }

    void restore(Iterator<double[]> in) {
        for (int i = 0; i < rows.size(); i++)
            for (int left = (int) in.next()[0]; left > 0; left--)
                rows.get(i).add(BlockRow.filling(bases.get(i), in.next()));
    }
}
