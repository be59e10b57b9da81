package dev.ettore.files.wannier;

import dev.ettore.files.InputException;
import dev.ettore.files.text.Lines;
import dev.ettore.files.text.Remarks;
import dev.ettore.files.text.Text;
import dev.ettore.problem.Lattice;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;

/**
 * Reads Wannier90's {@code _hr.dat} or {@code _tb.dat}, or the sparse {@code _hr.dat} of WannierTools. Their records are
 * {@code ⟨m, 0| H |n, R⟩} times the degeneracy of R.
 */
public final class WannierReader {
    private static final int MAX_RECORDS = 1_000_000;
    /** The file has six decimals. */
    private static final double HERMITIAN_WITHIN = 1e-5;

    private static final int[] COLUMN_ENDS = {5, 10, 15, 20, 25, 37, 49};
    private static final int FIELDS = COLUMN_ENDS.length;

    /**
     * The orbitals of a cell, and half of each element as a bond, since a bond brings its own conjugate.
     *
     * @param elements by {@code R1 R2 R3 m n}
     * @param isSparse whether the file leaves out the elements that are zero
     * @param hasDegeneracies whether any is more than 1
     */
    public record Cell(
            int orbitals, Map<List<Integer>, Lattice.Bond> elements, boolean isSparse, boolean hasDegeneracies) {
        /** Those that are not zero. */
        public List<Lattice.Bond> bonds() {
            return elements.values().stream().filter(bond -> !isZero(bond)).toList();
        }
    }

    private final String file;
    private final Lines lines;
    private final FortranRecords records;
    private final Remarks remarks;
    private final Map<List<Integer>, Lattice.Bond> elements = new LinkedHashMap<>();

    private WannierReader(String file, String text, Remarks remarks) {
        this.file = file;
        this.remarks = remarks;
        lines = new Lines(file, text);
        records = new FortranRecords(lines);
        // The title may be blank, and is then skipped like any blank line.
        boolean isUntitled = text.matches("(?s)[ \\t]*+\\n.*")
                && FortranRecords.withoutComment(lines.ahead().next("a comment"))
                        .matches("[\\d\\s.eEdD+-]++");
        if (!isUntitled) lines.next("a comment");
    }

    public static Cell read(String file, String text, Remarks remarks) {
        Cell cell = new WannierReader(file, text, remarks).cell();
        requireHermitian(file, cell.bonds());
        return cell;
    }

    private Cell cell() {
        // A _tb.dat starts with the three lattice vectors.
        boolean inBlocks = records.ahead().next("the number of orbitals", 1).size() == 3;
        for (int vector = 0; vector < 3 && inBlocks; vector++)
            records.exactly(3, "a lattice vector").forEach(lines::real);
        int first = records.count("the number of orbitals");
        List<String> secondLine = records.next("the number of lattice vectors", 1);
        int second = lines.integer(secondLine.getFirst());
        return !inBlocks && secondLine.size() == 1 && isSparse(first, second)
                ? sparse(first, second)
                : dense(first, second, inBlocks);
    }

    /**
     * Wannier90 counts the orbitals and the vectors, and degeneracies follow. WannierTools counts the elements and the orbitals, and the
     * elements follow, in older files after a count of vectors.
     */
    private boolean isSparse(int first, int second) {
        List<String> next = records.ahead().next("the degeneracies", 1);
        if (next.size() > 1) return isElement(next, first);
        if (!Lines.isInteger(next.getFirst())) return false;
        long longestSparse = 1L + Integer.parseInt(next.getFirst()) + first;
        int left = records.left(longestSparse + 1);
        return left <= longestSparse && left <= (double) first * first * second;
    }

    /** Whether the next record, which has these values, is the first of {@code count} elements and not a line of degeneracies. */
    private boolean isElement(List<String> values, int count) {
        if (!values.stream().allMatch(Lines::isInteger)) return values.size() >= FIELDS - 2 && values.size() <= FIELDS;
        return values.size() == FIELDS
                && values.stream().anyMatch(value -> Integer.parseInt(value) < 1)
                && records.left(count + 1L) == count;
    }

    private Cell dense(int orbitals, int vectors, boolean inBlocks) {
        if (orbitals < 1 || vectors < 1 || (double) orbitals * orbitals * vectors > MAX_RECORDS) {
            throw lines.fault(orbitals + " orbitals and " + vectors + " lattice vectors must give from 1 to "
                    + MAX_RECORDS + " elements, the limit");
        }
        List<Integer> degeneracies = degeneracies(vectors);
        for (int degeneracy : degeneracies) block(orbitals, degeneracy, inBlocks);
        // What follows in a _tb.dat is the position operator.
        if (!inBlocks) requireEnd("there are more elements than the header promises");
        return new Cell(orbitals, elements, false, Collections.max(degeneracies) > 1);
    }

    private List<Integer> degeneracies(int vectors) {
        List<Integer> given = new ArrayList<>();
        while (given.size() < vectors) {
            for (String value : records.next("the degeneracies", 1)) {
                if (!Lines.isInteger(value))
                    throw lines.fault(
                            "expected " + vectors + " degeneracies, each 1 or more, but found " + Text.quote(value));
                given.add(Integer.valueOf(value));
            }
        }
        List<Integer> degeneracies = given.subList(0, vectors);
        if (Collections.min(degeneracies) < 1)
            throw lines.fault("expected " + vectors + " degeneracies, each 1 or more");
        if (given.size() > vectors)
            remarks.warn(file + " has " + given.size() + " degeneracies for " + vectors
                    + " lattice vectors; those at the end of line " + lines.number() + " are dropped, as in Fortran");
        return degeneracies;
    }

    /** All the elements of one lattice vector. */
    private void block(int orbitals, int degeneracy, boolean vectorComesFirst) {
        List<String> vector = vectorComesFirst ? records.exactly(3, "R1 R2 R3") : List.of();
        List<Integer> shift = List.of();
        Set<List<Integer>> seen = new HashSet<>();
        for (int element = 0; element < orbitals * orbitals; element++) {
            List<String> fields = vectorComesFirst
                    ? Stream.concat(vector.stream(), records.exactly(4, "m n Re Im").stream())
                            .toList()
                    : nextElement();
            List<Integer> key = key(fields, orbitals);
            if (element == 0) shift = key.subList(0, 3);
            if (!shift.equals(key.subList(0, 3)))
                throw lines.fault(
                        "the lattice vector changes before its " + orbitals * orbitals + " elements are complete");
            Lattice.Bond bond = bond(key, value(fields, degeneracy));
            // Generators of small models pad the file with blocks of zeros, at R = 0.
            if (!seen.add(key) || (elements.putIfAbsent(key, bond) != null && !isZero(bond)))
                throw lines.fault("this element is given twice");
        }
    }

    private Cell sparse(int count, int orbitals) {
        String header = "the sparse layout's header, " + count + " elements of " + orbitals + " orbitals";
        if (Math.min(count, orbitals) < 1 || Math.max(count, orbitals) > MAX_RECORDS)
            throw lines.fault("each count of " + header + ", must be from 1 to " + MAX_RECORDS + ", the limit");
        List<Integer> degeneracies = sparseDegeneracies(count);
        boolean hasDegeneracies = degeneracies.stream().anyMatch(degeneracy -> degeneracy > 1);
        if (records.left(count + 1L) > count)
            throw lines.fault("there are more elements than in " + header + "; or are the degeneracies missing?");
        Map<List<Integer>, Integer> places = new LinkedHashMap<>();
        Map<List<Integer>, Complex> sums = new LinkedHashMap<>();
        for (int element = 0; element < count; element++) {
            List<String> fields = nextElement();
            List<Integer> key = key(fields, orbitals);
            int place = places.computeIfAbsent(key.subList(0, 3), _ -> places.size());
            int degeneracy = place < degeneracies.size() ? degeneracies.get(place) : 1;
            sums.merge(key, value(fields, degeneracy), Complex::add);
        }
        if (hasDegeneracies && places.size() != degeneracies.size())
            throw lines.fault("the elements have " + places.size() + " lattice vectors, so the " + degeneracies.size()
                    + " degeneracies cannot be matched with them");
        remarks.note(file + " is read in the sparse layout of WannierTools: " + count + " elements of " + orbitals
                + " orbitals");
        if (sums.size() < count) remarks.warn(file + " gives some elements more than once; they are added");
        sums.forEach((key, sum) -> elements.put(key, bond(key, sum)));
        return new Cell(orbitals, elements, true, hasDegeneracies);
    }

    /** In the order in which their vectors first occur. Most sparse files have none. */
    private List<Integer> sparseDegeneracies(int count) {
        if (records.ahead().next("a matrix element", 1).size() > 1) return List.of();
        int vectors = records.count("the number of lattice vectors");
        if (vectors < 1 || vectors > MAX_RECORDS)
            throw lines.fault("there must be from 1 to " + MAX_RECORDS + " lattice vectors, not " + vectors);
        return isElement(records.ahead().next("a matrix element", 1), count) ? List.of() : degeneracies(vectors);
    }

    private void requireEnd(String otherwise) {
        if (!records.hasNext()) return;
        records.next("", 1);
        throw lines.fault(otherwise);
    }

    /** Large numbers fill their columns and touch; they are then cut at the writer's fixed widths. */
    private List<String> nextElement() {
        List<String> fields = records.next("a matrix element", FIELDS);
        if (fields.size() == FIELDS) return fields;
        String line = records.line();
        if (line.length() != COLUMN_ENDS[FIELDS - 1])
            throw lines.fault("expected R1 R2 R3 m n Re Im, but found " + fields.size() + " fields");
        return IntStream.range(0, FIELDS)
                .mapToObj(i -> line.substring(i == 0 ? 0 : COLUMN_ENDS[i - 1], COLUMN_ENDS[i])
                        .strip())
                .toList();
    }

    private List<Integer> key(List<String> fields, int orbitals) {
        List<Integer> key = fields.subList(0, 5).stream().map(lines::integer).toList();
        if (Collections.min(key.subList(3, 5)) < 1 || Collections.max(key.subList(3, 5)) > orbitals)
            throw lines.fault("the orbitals must be from 1 to " + orbitals);
        return key;
    }

    private Complex value(List<String> fields, int degeneracy) {
        return new Complex(lines.real(fields.get(5)) / degeneracy, lines.real(fields.get(6)) / degeneracy);
    }

    private static Lattice.Bond bond(List<Integer> key, Complex value) {
        return new Lattice.Bond(
                Lattice.Role.FIXED,
                key.get(4) - 1,
                key.get(3) - 1,
                -key.get(0),
                -key.get(1),
                -key.get(2),
                value.getReal() / 2,
                value.getImaginary() / 2);
    }

    static boolean isZero(Lattice.Bond bond) {
        return bond.real() == 0 && bond.imaginary() == 0;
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
}
