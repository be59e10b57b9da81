package dev.ettore.files.tables;

import dev.ettore.files.InputException;
import dev.ettore.files.text.Node;
import dev.ettore.files.text.Remarks;
import dev.ettore.files.text.Text;
import dev.ettore.files.wannier.WannierImages;
import dev.ettore.files.wannier.WannierReader;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Model;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** The lattice model of {@code kind = "wannier"}: a file's cell, its images, and its spins. */
record WannierModel(Node table, Attachments attachments) {
    /** One order of the spins is taken over the other if it has this much less weight in hops that flip a spin. Chosen. */
    private static final double CLEARLY_LESS = 0.1;

    /** {@code closed} applies {@code periodic}. */
    LatticeModel model(List<Integer> size, UnaryOperator<Lattice> closed) {
        Node name = table.get("file");
        Remarks remarks = attachments.remarks();
        WannierReader.Cell cell = WannierReader.read(attachments.file(name), attachments.text(name), remarks);
        List<Lattice.Bond> bonds =
                images(name).map(images -> withImages(cell, images)).orElseGet(cell::bonds);

        remarks.note("Wannier90 energies are in eV, so times are in hbar/eV, which is 0.658 fs");
        if (bonds.stream().anyMatch(bond -> (size.size() < 3 && bond.z() != 0) || (size.size() < 2 && bond.y() != 0)))
            remarks.note(
                    "hoppings along the directions that size leaves out were dropped, which makes a slab one cell thick");
        int orbitals = cell.orbitals();
        if (!table.flag("spinor", false)) {
            if (table.has("spin_order")) throw table.get("spin_order").fault("this key needs spinor = true");
            return Model.hubbard(closed.apply(Lattice.of(size, orbitals, bonds)), 0);
        }
        if (orbitals % 2 == 1)
            throw table.get("spinor").fault("a spinor file has an even number of orbitals, not " + orbitals);
        boolean blocks = inBlocks(bonds, orbitals);
        // The two spins of an orbital are two sites, joined by a bond that interacts and does not hop.
        List<Lattice.Bond> all = new ArrayList<>(bonds);
        for (int m = 0; m < orbitals / 2; m++) {
            int up = blocks ? m : 2 * m;
            int down = blocks ? m + orbitals / 2 : 2 * m + 1;
            all.add(new Lattice.Bond(Lattice.Role.NEAREST, up, down, 0, 0, 0, 0, 0));
        }
        return Model.tV(closed.apply(Lattice.of(size, orbitals, all)), 0);
    }

    /** The name of the {@code _wsvec.dat} to apply: the one that {@code wsvec} gives, or else the one beside the file. */
    private Optional<Node> images(Node name) {
        Node key = table.find("wsvec").orElse(null);
        if (key != null && key.isText()) return Optional.of(key);
        if (key != null && !key.flag()) return Optional.empty();
        String beside = name.text().replaceFirst("(?i)_(hr|tb)\\.dat$", "_wsvec.dat");
        if (beside.equals(name.text()) || !attachments.sources().exists(beside)) {
            if (key != null)
                throw key.fault("there is no _wsvec.dat beside " + Text.quote(name.text()) + "; give its name here");
            return Optional.empty();
        }
        Node images = new Node(beside, name.file(), name.line(), name.path());
        if (attachments.text(images).isBlank()) {
            attachments.remarks().warn(beside + " was not applied, since it is empty");
            return Optional.empty();
        }
        return Optional.of(images);
    }

    private List<Lattice.Bond> withImages(WannierReader.Cell cell, Node images) {
        String file = attachments.file(images);
        String text = attachments.text(images);
        Remarks remarks = attachments.remarks();
        if (!WannierImages.areAlreadyApplied(text)) {
            if (table.find("wsvec").filter(Node::isText).isEmpty())
                remarks.note(images.text() + " was applied; wsvec = false leaves it out");
            return WannierImages.apply(cell, file, text);
        }
        if (cell.hasDegeneracies())
            throw new InputException(
                    file,
                    "it says write_ndegen_applied, but the Hamiltonian has degeneracies above 1; are the two files from one run? wsvec = false leaves it out");
        remarks.note(images.text()
                + " says write_ndegen_applied, so the Hamiltonian already has its images, and it is left out");
        if (WannierImages.shiftAnything(text)) remarks.corrected("images already applied");
        return cell.bonds();
    }

    private boolean inBlocks(List<Lattice.Bond> bonds, int orbitals) {
        Optional<Node> key = table.find("spin_order");
        if (key.isPresent())
            return key.get().choice(List.of("alternating", "blocks")).equals("blocks");
        if (orbitals == 2) return false;
        double alternating = weight(bonds, bond -> (bond.from() - bond.to()) % 2 != 0);
        double blocks = weight(bonds, bond -> bond.from() < orbitals / 2 != bond.to() < orbitals / 2);
        Remarks remarks = attachments.remarks();
        if (blocks < CLEARLY_LESS * alternating) {
            remarks.warn(
                    "the hoppings show all spins up and then all down, so they are read in that order; set spin_order to \"blocks\" or \"alternating\" to be sure");
            remarks.corrected("spin blocks");
            return true;
        }
        if (!(alternating < CLEARLY_LESS * blocks))
            remarks.warn(
                    "the spins are taken to alternate, which the hoppings do not confirm; set spin_order to \"alternating\" or \"blocks\"");
        return false;
    }

    private static double weight(List<Lattice.Bond> bonds, Predicate<Lattice.Bond> flips) {
        return bonds.stream()
                .filter(flips)
                .mapToDouble(bond -> bond.real() * bond.real() + bond.imaginary() * bond.imaginary())
                .sum();
    }
}
