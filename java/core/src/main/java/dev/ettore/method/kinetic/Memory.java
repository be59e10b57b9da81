package dev.ettore.method.kinetic;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;

/** The earlier rows that a closure's convolutions reach back to: of G where it is damped, and of the bubbles at third order. */
final class Memory {
    private final List<Basis> bases = new ArrayList<>();
    private final List<List<Strip>> rows = new ArrayList<>();
    private final int species;

    Memory(Medium medium, Closure closure) {
        bases.addAll(remembered(medium, closure));
        species = closure.isDamped ? medium.species.bases.size() : 0;
        bases.forEach(_ -> rows.add(new ArrayList<>()));
    }

    static List<Basis> remembered(Medium medium, Closure closure) {
        return Stream.concat(
                        medium.species.bases.stream().filter(_ -> closure.isDamped),
                        medium.ladders.stream().filter(_ -> closure.order > 2).map(ladder -> ladder.basis))
                .toList();
    }

    List<Strip> green(int s) {
        return rows.get(s);
    }

    List<Strip> bubbles(int ladder) {
        return rows.get(species + ladder);
    }

    /** Keeps these rows of G and a copy of the bubbles, and forgets what has left their window. */
    void add(Strip[] green, Strip[] bubbles) {
        for (int i = 0; i < rows.size(); i++) {
            List<Strip> past = rows.get(i);
            past.add(i < species ? green[i] : bubbles[i - species].copy());
            past.subList(0, Math.max(0, past.size() - past.getLast().slots / 2)).clear();
        }
    }

    void clear() {
        rows.forEach(List::clear);
    }

    void save(List<double[]> out) {
        for (List<Strip> past : rows) {
            out.add(new double[] {past.size()});
            past.forEach(row -> out.add(row.data));
        }
    }

    void restore(Iterator<double[]> in) {
        for (int i = 0; i < rows.size(); i++)
            for (int left = (int) in.next()[0]; left > 0; left--)
                rows.get(i).add(Strip.filling(bases.get(i), in.next()));
    }
}
