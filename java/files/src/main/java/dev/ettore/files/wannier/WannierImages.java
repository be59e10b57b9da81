package dev.ettore.files.wannier;

import dev.ettore.files.text.Lines;
import dev.ettore.problem.Lattice;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads Wannier90's {@code _wsvec.dat}, which shares each element equally among the nearest images of its lattice vector. */
public final class WannierImages {
    private static final int MAX_IMAGES = 125;
    private static final Pattern ALREADY_APPLIED = Pattern.compile("(?i)write_ndegen_applied\\s*+[=:]\\s*+\\.?t");
    private static final Pattern NONZERO_SHIFT = Pattern.compile("(?m)^(?=.*[1-9])(?:\\h*+-?\\d++){3}\\h*+$");

    private WannierImages() {}

    /** Whether its title says that the Hamiltonian was written with these images in it. */
    public static boolean areAlreadyApplied(String text) {
        return ALREADY_APPLIED.matcher(text).find();
    }

    public static boolean shiftAnything(String text) {
        return NONZERO_SHIFT.matcher(text).find();
    }

    public static List<Lattice.Bond> apply(WannierReader.Cell cell, String file, String text) {
        Lines lines = new Lines(file, text);
        while (lines.hasNext()
                && !Lines.isInteger(lines.ahead().next("").strip().split("[\\s,]", 2)[0])) lines.next("the title");
        FortranRecords records = new FortranRecords(lines);
        Set<List<Integer>> seen = new HashSet<>();
        List<Lattice.Bond> bonds = new ArrayList<>();
        while (records.hasNext()) {
            List<Integer> key = records.integers(5, "R1 R2 R3 m n");
            Lattice.Bond bond = cell.elements().get(key);
            if (bond == null && !cell.isSparse())
                throw lines.fault("the Hamiltonian has no element " + key + "; are the two files from one run?");
            if (!seen.add(key)) throw lines.fault("this element is given twice");
            int count = records.integers(1, "the number of images").getFirst();
            if (count < 1 || count > MAX_IMAGES)
                throw lines.fault("an element has from 1 to " + MAX_IMAGES + " images, not " + count);
            for (int image = 0; image < count; image++) {
                List<Integer> shift = records.integers(3, "the shift of an image");
                if (bond == null || WannierReader.isZero(bond)) continue;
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
        seen.retainAll(cell.elements().keySet());
        if (seen.size() < cell.elements().size())
            throw lines.fault("it has " + seen.size() + " of the Hamiltonian's "
                    + cell.elements().size() + " elements; is it cut short?");
        WannierReader.requireHermitian(file, bonds);
        return bonds;
    }
}
