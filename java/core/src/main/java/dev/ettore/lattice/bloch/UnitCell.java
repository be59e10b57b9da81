package dev.ettore.lattice.bloch;

import dev.ettore.lattice.hamiltonian.Hamiltonian;
import dev.ettore.lattice.hamiltonian.LatticeHamiltonian;
import dev.ettore.lattice.hamiltonian.Periods;
import dev.ettore.lattice.hamiltonian.Quadratic;
import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.majorana.Monomial;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.numeric.DisjointSets;
import dev.ettore.numeric.Grid;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.model.Description;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The cell that a model's H₀ repeats, with its Bloch Hamiltonian. Its indices are modes if particles are conserved, and else
 * Majoranas. A direction that does not repeat lies wholly inside it.
 */
final class UnitCell {
    private static final int MAX_INDICES = 512;

    /** An entry of H₀ from an index of the first cell to one of a shifted cell. Both are counted within their block. */
    record Hop(int from, int to, List<Integer> shift, double re, double im) {}

    /** Indices that nothing joins to the others. Equal blocks, as of two spins, are one. {@code motion} has the hops of each part of an H₀ that moves the state, if there is one. */
    record Block(int size, List<Hop> hops, List<List<Hop>> motion) {
        /** With its zone moved, so that this momentum, in radians for each cell, lies at the origin. */
        Block movedTo(double[] k) {
            List<Hop> moved = new ArrayList<>();
            for (Hop hop : hops) {
                double angle = 0;
                for (int d = 0; d < k.length; d++) angle += k[d] * hop.shift.get(d);
                double cos = StrictMath.cos(angle);
                double sin = StrictMath.sin(angle);
                moved.add(
                        new Hop(hop.from, hop.to, hop.shift, hop.re * cos - hop.im * sin, hop.re * sin + hop.im * cos));
            }
            return new Block(size, moved, motion);
        }
    }

    final boolean conserving;
    final int[] periods;

    /** By direction, the cells round the ring, or 0 where it is infinite. */
    final int[] counts;

    final List<Block> blocks = new ArrayList<>();

    /** By block, how many there are of it. */
    final List<Integer> copies = new ArrayList<>();

    private final Lattice lattice;
    private final int perSite;

    /** By index: the first index that it is joined to, its block, and its place in that. */
    private final int[] roots;

    private final int[] blockOf;
    private final int[] places;

    UnitCell(Description model, double chemicalPotential) {
        this(model, chemicalPotential, Periods.ofState(model), List.of());
    }

    /** A cell with these periods, which also holds the parts of another H₀. Each gives its terms around a site. */
    UnitCell(Description model, double chemicalPotential, int[] repeats, List<IntFunction<List<Summand>>> motion) {
        lattice = model.lattice();
        conserving = !model.pairsAtTimeZero();
        perSite = model.modesPerSite() * (conserving ? 1 : 2);
        periods = Periods.orWhole(repeats, lattice);
        counts = new int[periods.length];
        long size = (long) perSite * lattice.sitesPerCell();
        for (int d = 0; d < periods.length; d++) {
            if (repeats[d] == Periods.NONE && lattice.infinite().get(d))
                throw new ProblemException(
                        Keys.STATE_KIND,
                        "on an infinite lattice, this state needs a model that repeats along " + "xyz".charAt(d)
                                + ", with a period of up to " + Periods.LONGEST + " cells that divides "
                                + lattice.size().get(d)
                                + "; give one under [state.model], or make that direction finite");

            counts[d] = lattice.infinite().get(d) ? 0 : lattice.size().get(d) / periods[d];
            size *= periods[d];
        }
        if (size > MAX_INDICES && !lattice.infinite().contains(true))
            Region.requireWithinLimit(model.modes(), Keys.STATE_KIND);
        if (size > MAX_INDICES)
            throw new ProblemException(
                    Keys.STATE_KIND,
                    "the cell that repeats has " + size + " orbitals, past the limit of " + MAX_INDICES);
        roots = new int[(int) size];
        blockOf = new int[roots.length];
        places = new int[roots.length];
        Hamiltonian hamiltonian = Hamiltonian.of(model, 0, model.interaction(), Deadline.none());
        int spins = model.modesPerSite();
        split(
                hops(site -> atTimeZero(hamiltonian, site, chemicalPotential), spins),
                motion.stream().map(part -> hops(part, spins)).toList());
    }

    int size() {
        return roots.length;
    }

    int sites() {
        return size() / perSite;
    }

    double bandwidth() {
        return rowSum(Block::hops, _ -> 1);
    }

    /** So many momenta along each infinite direction, and its own along each ring. */
    int[] grid(int points) {
        return Arrays.stream(counts).map(count -> count == 0 ? points : count).toArray();
    }

    /** The most that a level changes from one momentum of that grid to the next, along the infinite directions. */
    double levelSpacing(int points) {
        return 2 * Math.PI / points * moment(1);
    }

    /** At least the most that a level changes between neighbours of that grid, if it lies this near to the lowest or the highest of all levels. */
    double levelSpacingNearEdge(int points, double depth) {
        return 2 * Math.PI / points * Math.sqrt(2 * moment(2) * depth);
    }

    /** A limit on this derivative of H by an infinite direction's momentum. */
    private double moment(int power) {
        return IntStream.range(0, counts.length)
                .filter(d -> counts[d] == 0)
                .mapToDouble(d -> rowSum(Block::hops, hop -> Math.pow(Math.abs(hop.shift.get(d)), power)))
                .max()
                .orElse(0);
    }

    /** The place in its cell of an index of a lattice with this cell. */
    int indexOf(int index, Lattice on) {
        int cell = new Grid(periods).index(d -> on.coordinate(index / perSite, d));
        int perCell = perSite * on.sitesPerCell();
        return cell * perCell + index % perCell;
    }

    /** The cell that it is in. */
    int[] cellOf(int index, Lattice on) {
        return IntStream.range(0, periods.length)
                .map(d -> Math.floorDiv(on.coordinate(index / perSite, d), periods[d]))
                .toArray();
    }

    boolean areJoined(int a, int b) {
        return roots[a] == roots[b];
    }

    int blockOf(int a) {
        return blockOf[a];
    }

    int placeOf(int a) {
        return places[a];
    }

    /** The terms of {@code H₀ − μN} around a site. */
    private static List<Summand> atTimeZero(Hamiltonian hamiltonian, int site, double chemicalPotential) {
        List<Summand> terms = new ArrayList<>(hamiltonian.around(site).at(0).free());
        for (int j = site * hamiltonian.modesPerSite(); j < (site + 1) * hamiltonian.modesPerSite(); j++)
            terms.add(new Summand(-chemicalPotential / 2, Monomial.of(2 * j, 2 * j + 1)));
        return Summand.merged(terms.stream());
    }

    /** With indices counted in the whole cell. */
    private List<Hop> hops(IntFunction<List<Summand>> around, int modesPerSite) {
        List<Hop> hops = new ArrayList<>();
        for (int site : LatticeHamiltonian.firstSites(lattice, periods)) {
            for (Summand term : around.apply(site)) {
                for (int end = 0; end < 2; end++) {
                    int a = term.monomial().index(end);
                    if (a / 2 / modesPerSite == site && (!conserving || a % 2 == 0))
                        hops.add(hop(a, term.monomial().index(1 - end), (2 - 4 * end) * term.coefficient()));
                }
            }
        }
        return hops;
    }

    /** From the entry {@code K_ab}, as {@link Quadratic#conserving} reads it. */
    private Hop hop(int a, int b, double entry) {
        int to = conserving ? b / 2 : b;
        int[] cell = cellOf(to, lattice);
        boolean real = conserving && b % 2 == 1;
        return new Hop(
                indexOf(conserving ? a / 2 : a, lattice),
                indexOf(to, lattice),
                IntStream.range(0, cell.length)
                        .mapToObj(d -> Grid.shortest(cell[d], counts[d]))
                        .toList(),
                real ? entry : 0,
                real ? 0 : entry);
    }

    private void split(List<Hop> hops, List<List<Hop>> motion) {
        DisjointSets joined = new DisjointSets(roots.length);
        Stream.concat(hops.stream(), motion.stream().flatMap(List::stream))
                .forEach(hop -> joined.union(hop.from, hop.to));
        Arrays.setAll(roots, joined::find);
        for (int root : Arrays.stream(roots).distinct().toArray()) {
            int[] members = IntStream.range(0, roots.length)
                    .filter(a -> roots[a] == root)
                    .toArray();
            for (int i = 0; i < members.length; i++) places[members[i]] = i;
            Block block = new Block(
                    members.length,
                    joinedTo(root, hops),
                    motion.stream().map(part -> joinedTo(root, part)).toList());
            if (!blocks.contains(block)) {
                blocks.add(block);
                copies.add(0);
            }
            int found = blocks.indexOf(block);
            copies.set(found, copies.get(found) + 1);
            for (int member : members) blockOf[member] = found;
        }
    }

    private List<Hop> joinedTo(int root, List<Hop> hops) {
        return hops.stream()
                .filter(hop -> roots[hop.from] == root)
                .map(hop -> new Hop(places[hop.from], places[hop.to], hop.shift, hop.re, hop.im))
                .toList();
    }

    /** At least the largest sum over a row of the entries' sizes, each times a weight. */
    double rowSum(Function<Block, List<Hop>> matrix, ToDoubleFunction<Hop> weight) {
        double largest = 0;
        for (Block block : blocks) {
            double[] sums = new double[block.size];
            for (Hop hop : matrix.apply(block))
                sums[hop.from] += Math.hypot(hop.re, hop.im) * weight.applyAsDouble(hop);
            largest = Math.max(largest, Arrays.stream(sums).max().orElseThrow());
        }
        return largest;
    }
}
