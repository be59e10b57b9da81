package dev.ettore.cli.input;

import dev.ettore.problem.Lattice;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;

/** Reads Wannier90's {@code _hr.dat} or {@code _tb.dat}, whose records are {@code ⟨m, 0| H |n, R⟩} times the degeneracy of R. */
final class WannierReader {
    private static final int MAX_RECORDS = 1_000_000;
    /** The file has six decimals. */
    private static final double HERMITIAN_WITHIN = 1e-5;

    private static final int[] COLUMN_ENDS = {5, 10, 15, 20, 25, 37, 49};

    /** The orbitals of a cell, and half of each element as a bond, since a bond brings its own conjugate. */
    record Cell(int orbitals, Map<List<Integer>, Lattice.Bond> elements) {
        /** Those that are not zero. */
        List<Lattice.Bond> bonds() {
            return elements.values().stream()
                    .filter(bond -> bond.real() != 0 || bond.imaginary() != 0)
                    .toList();
        }
    }

    private WannierReader() {}

    static Cell read(String file, String text) {
        Lines lines = new Lines(file, text);
        // The comment may be blank, and is then skipped like any blank line.
        String first = lines.next("a comment").strip();
        boolean commented = !(text.matches("(?s)[ \\t]*+\\n.*") && first.matches("[\\d\\s.eEdD+-]++"));
        if (commented) first = lines.next("the number of orbitals").strip();
        // A _tb.dat starts with the three lattice vectors.
        boolean inBlocks = Lines.words(first).size() == 3;
        for (int vector = 0; vector < 3 && inBlocks; vector++) {
            Lines.words(first).forEach(lines::real);
            first = lines.next("the number of orbitals").strip();
        }
        int orbitals = lines.integer(first);
        int vectors = lines.integer(lines.next("the number of lattice vectors").strip());
        if (orbitals < 1 || vectors < 1 || (double) orbitals * orbitals * vectors > MAX_RECORDS) {
            throw lines.fault(orbitals + " orbitals and " + vectors + " lattice vectors must give from 1 to "
                    + MAX_RECORDS + " elements, the limit");
        }
        List<Integer> degeneracies = new ArrayList<>();
        while (degeneracies.size() < vectors)
            Lines.words(lines.next("the degeneracies")).forEach(word -> degeneracies.add(lines.integer(word)));
        if (degeneracies.size() > vectors || Collections.min(degeneracies) < 1)
            throw lines.fault("expected " + vectors + " degeneracies, each 1 or more");

        Map<List<Integer>, Lattice.Bond> bonds = new LinkedHashMap<>();
        for (int degeneracy : degeneracies) {
            List<Integer> shift = List.of();
            List<String> vector = inBlocks ? exactly(3, "R1 R2 R3", lines) : List.of();
            for (int element = 0; element < orbitals * orbitals; element++) {
                List<String> words = inBlocks
                        ? Stream.concat(vector.stream(), exactly(4, "m n Re Im", lines).stream())
                                .toList()
                        : words(lines.next("a matrix element"), lines);
                List<Integer> key =
                        words.subList(0, 5).stream().map(lines::integer).toList();
                if (element == 0) shift = key.subList(0, 3);
                if (!shift.equals(key.subList(0, 3)))
                    throw lines.fault(
                            "the lattice vector changes before its " + orbitals * orbitals + " elements are complete");
                if (Collections.min(key.subList(3, 5)) < 1 || Collections.max(key.subList(3, 5)) > orbitals)
                    throw lines.fault("the orbitals must be from 1 to " + orbitals);
                Lattice.Bond bond = new Lattice.Bond(
                        Lattice.Role.FIXED,
                        key.get(4) - 1,
                        key.get(3) - 1,
                        -key.get(0),
                        -key.get(1),
                        -key.get(2),
                        lines.real(words.get(5)) / degeneracy / 2,
                        lines.real(words.get(6)) / degeneracy / 2);
                if (bonds.put(key, bond) != null) throw lines.fault("this element is given twice");
            }
        }
        // What follows in a _tb.dat is the position operator.
        if (lines.hasNext() && !inBlocks) {
            lines.next("");
            throw lines.fault("there are more elements than the header promises");
        }
        Cell cell = new Cell(orbitals, bonds);
        requireHermitian(file, cell.bonds());
        return cell;
    }

    static void requireHermitian(String file, List<Lattice.Bond> bonds) {
        Map<List<Integer>, Complex> sums = new LinkedHashMap<>();
        for (Lattice.Bond bond : bonds)
            sums.merge(
                    List.of(-bond.x(), -bond.y(), -bond.z(), bond.to() + 1, bond.from() + 1),
                    new Complex(bond.real(), bond.imaginary()),
                    Complex::add);
        sums.forEach((key, value) -> {
            Complex back = sums.getOrDefault(
                    List.of(-key.get(0), -key.get(1), -key.get(2), key.get(4), key.get(3)), Complex.ZERO);
            if (value.subtract(back.conjugate()).norm() > HERMITIAN_WITHIN)
                throw new InputException(
                        file,
                        "the Hamiltonian is not Hermitian: the element R1 R2 R3 m n = " + key
                                + " does not match its conjugate");
        });
    }

    private static List<String> exactly(int count, String what, Lines lines) {
        List<String> words = Lines.words(lines.next(what));
        if (words.size() != count) throw lines.fault("expected " + what + ", but found " + words.size() + " fields");
        return words;
    }

    /** Large numbers fill their columns and touch; they are then cut at the writer's fixed widths. */
    private static List<String> words(String line, Lines lines) {
        List<String> words = Lines.words(line);
        if (words.size() == COLUMN_ENDS.length) return words;
        if (line.length() != COLUMN_ENDS[COLUMN_ENDS.length - 1])
            throw lines.fault("expected R1 R2 R3 m n Re Im, but found " + words.size() + " fields");
        return IntStream.range(0, COLUMN_ENDS.length)
                .mapToObj(i -> line.substring(i == 0 ? 0 : COLUMN_ENDS[i - 1], COLUMN_ENDS[i])
                        .strip())
                .toList();
    }
}
