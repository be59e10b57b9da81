package dev.ettore.lattice.cone;

import dev.ettore.lattice.hamiltonian.Hamiltonian;
import dev.ettore.lattice.hamiltonian.LatticeHamiltonian;
import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.hamiltonian.Terms;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.symmetry.Permutations;
import dev.ettore.numeric.Grid;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Lattice;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A run of cells along each direction of a lattice, which may pass the end of a ring. */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record Box(Lattice lattice, int[] starts, int[] lengths) {
    static Box whole(Lattice lattice) {
        return new Box(
                lattice, new int[lattice.size().size()], Grid.of(lattice.size()).lengths());
    }

    /** The least box that holds the region, with lengths that {@link TorusSize} allows. */
    static Box around(Lattice lattice, int modesPerSite, Region region) {
        Box box = whole(lattice);
        int[] anyPeriod = Arrays.stream(box.lengths).map(_ -> 1).toArray();
        TorusSize size = new TorusSize(lattice, modesPerSite, anyPeriod, List.of());
        for (int axis = 0; axis < box.lengths.length; axis++) {
            int d = axis;
            int length = box.lengths[d];
            int[] held = Arrays.stream(region.modes())
                    .map(mode -> lattice.coordinate(mode / modesPerSite, d))
                    .distinct()
                    .sorted()
                    .toArray();
            int start = held[0];
            int needed = held[held.length - 1] - start + 1;
            for (int i = 1; i < held.length && lattice.periodic().get(d); i++) {
                int roundTheEnd = length - (held[i] - held[i - 1]) + 1;
                if (roundTheEnd >= needed) continue;
                needed = roundTheEnd;
                start = held[i];
            }
            needed = size.atLeast(d, needed);
            if (needed >= length) continue;
            box.starts[d] = lattice.periodic().get(d) ? start : Math.min(start, length - needed);
            box.lengths[d] = needed;
        }
        return box;
    }

    long sites() {
        return (long) new Grid(lengths).size * lattice.sitesPerCell();
    }

    /** Whether some direction does not reach from one open end to the other. */
    boolean mayRepeat() {
        return IntStream.range(0, lengths.length)
                .anyMatch(d ->
                        lattice.periodic().get(d) || lengths[d] < lattice.size().get(d));
    }

    /** The site of the box that lies a whole number of its lengths from this one. */
    private int folded(int site) {
        int cell = 0;
        for (int d = lengths.length - 1; d >= 0; d--) {
            int length = lattice.size().get(d);
            int offset = lattice.coordinate(site, d) - starts[d];
            int gap = (length - lengths[d]) / 2;
            if (lattice.periodic().get(d)) offset = Math.floorMod(offset + gap, length) - gap;
            cell = cell * length + Math.floorMod(starts[d] + Math.floorMod(offset, lengths[d]), length);
        }
        return cell * lattice.sitesPerCell() + site % lattice.sitesPerCell();
    }

    /** The box with each term that leaves it brought back on the other side. Nothing, if the two ends of such a term disagree. */
    Optional<Region> closed(Hamiltonian hamiltonian, Deadline deadline) {
        int perSite = hamiltonian.modesPerSite();
        int[] sites = LatticeHamiltonian.sitesFrom(starts, lattice, new Grid(lengths));
        Map<Integer, Terms> around = new HashMap<>();
        for (int site : sites) {
            deadline.check();
            Terms terms = hamiltonian.around(site);
            Terms brought = terms.map(list -> folded(list, perSite));
            if (brought.count() < terms.count()) return Optional.empty();
            around.put(site, brought);
        }
        Terms all = Terms.joined(List.copyOf(around.values()));
        if (!all.lists().allMatch(terms -> agree(terms, perSite))) return Optional.empty();
        return Optional.of(new Region(site -> Objects.requireNonNull(around.get(site)), perSite, sites));
    }

    private List<Summand> folded(List<Summand> terms, int perSite) {
        return terms.stream()
                .flatMap(term -> Stream.ofNullable(
                        Permutations.moved(term, mode -> folded(mode / perSite) * perSite + mode % perSite)))
                .toList();
    }

    /** Whether each term is seen once from each of its sites. */
    private static boolean agree(List<Summand> fromEachSite, int perSite) {
        Map<Summand, Long> unseen = new HashMap<>();
        for (Summand term : fromEachSite) {
            IntStream sites = term.monomial().modes().map(mode -> mode / perSite);
            unseen.put(term, unseen.getOrDefault(term, sites.distinct().count()) - 1);
        }
        return unseen.values().stream().allMatch(count -> count == 0);
    }
}
