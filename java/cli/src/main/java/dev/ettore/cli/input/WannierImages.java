package dev.ettore.cli.input;

import dev.ettore.problem.Lattice;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Reads Wannier90's {@code _wsvec.dat}, which shares each element equally among the nearest images of its lattice vector. */
final class WannierImages {
    private static final int MAX_IMAGES = 125;

    private WannierImages() {}

    static List<Lattice.Bond> apply(WannierReader.Cell cell, String file, String text) {
        Lines lines = new Lines(file, text);
        Set<List<Integer>> seen = new HashSet<>();
        List<Lattice.Bond> bonds = new ArrayList<>();
        while (lines.hasNext()) {
            String line = lines.next("an element");
            if (seen.isEmpty() && !Lines.isInteger(Lines.words(line).getFirst())) continue;
            List<Integer> key = integers(line, 5, "R1 R2 R3 m n", lines);
            Lattice.Bond bond = cell.elements().get(key);
            if (bond == null)
                throw lines.fault("the Hamiltonian has no element " + key + "; are the two files from one run?");
            if (!seen.add(key)) throw lines.fault("this element is given twice");
            int count = integers(lines.next("the number of images"), 1, "the number of images", lines)
                    .getFirst();
            if (count < 1 || count > MAX_IMAGES)
                throw lines.fault("an element has from 1 to " + MAX_IMAGES + " images, not " + count);
            for (int image = 0; image < count; image++) {
                List<Integer> shift = integers(lines.next("an image"), 3, "the shift of an image", lines);
                if (bond.real() == 0 && bond.imaginary() == 0) continue;
                bonds.add(new Lattice.Bond(
                        bond.role(),
                        bond.from(),
                        bond.to(),
                        bond.x() - shift.get(0),
                        bond.y() - shift.get(1),
                        bond.z() - shift.get(2),
                        bond.real() / count,
                        bond.imaginary() / count));
            }
        }
        if (seen.size() < cell.elements().size())
            throw lines.fault("it has " + seen.size() + " of the Hamiltonian's "
                    + cell.elements().size() + " elements; is it cut short?");
        WannierReader.requireHermitian(file, bonds);
        return bonds;
    }

    private static List<Integer> integers(String line, int count, String what, Lines lines) {
        List<String> words = Lines.words(line);
        if (words.size() != count) throw lines.fault("expected " + what + ", but found " + words.size() + " fields");
        return words.stream().map(lines::integer).toList();
    }
}
