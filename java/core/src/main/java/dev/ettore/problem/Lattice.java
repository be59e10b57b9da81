package dev.ettore.problem;

import dev.ettore.problem.keys.Keys;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A cell of sites and bonds, repeated in one to three directions. Site {@code b} of the cell at {@code (x, y, z)} has
 * the index {@code b + sitesPerCell · (x + Lx (y + Ly z))}.
 */
public final class Lattice {
    private static final int MAX_SITES = 200_000_000;

    /** The ring that stands for an infinite direction is one of these long. Their many divisors let most patterns close. */
    private static final int[] RINGS = {720_720, 5040, 2520, 720, 360, 240, 120, 60};

    /** How a model uses a bond. */
    public enum Role {
        /** Carries the hopping, the pairing and the neighbour interaction. Two sites have at most one. */
        NEAREST,
        /** Carries the next-neighbour hopping. Two sites have at most one. */
        NEXT,
        /** Adds {@code amplitude · c†_to c_from + h.c.} as it is. Bonds that wrap onto the same sites add up. */
        FIXED
    }

    /** A bond from a site of a cell to a site of the cell {@code (x, y, z)} further on, with a complex amplitude. */
    public record Bond(Role role, int from, int to, int x, int y, int z, double real, double imaginary) {
        public Bond {
            Require.finite(Keys.MODEL, real);
            Require.finite(Keys.MODEL, imaginary);
        }
    }

    /** A bond between two sites of the lattice. */
    public record Link(int from, int to, Bond bond) {}

    private final List<Integer> size;
    private final List<Boolean> periodic;
    private final List<Boolean> infinite;
    private final int sitesPerCell;
    private final List<Bond> bonds;
    private final Map<Integer, List<Bond>> bondsBySite = new HashMap<>();

    private Lattice(
            List<Integer> size, List<Boolean> periodic, List<Boolean> infinite, int sitesPerCell, List<Bond> bonds) {
        if (size.isEmpty() || size.size() > 3)
            throw new ProblemException(Keys.SIZE, "needs 1 to 3 lengths, not " + size.size());
        if (periodic.size() != size.size()) {
            throw new ProblemException(
                    Keys.PERIODIC, "needs one value, or one for each of the " + size.size() + " directions");
        }
        Require.within(Keys.SITES, sitesPerCell, 1, MAX_SITES);
        long sites = sitesPerCell;
        for (int length : size) {
            Require.within(Keys.SIZE, length, 1, MAX_SITES);
            sites *= length;
            if (sites > MAX_SITES)
                throw new ProblemException(Keys.SIZE, "has more sites than the limit of " + MAX_SITES);
        }
        for (Bond bond : bonds) {
            for (int site : bond.from == bond.to ? List.of(bond.from) : List.of(bond.from, bond.to)) {
                if (site < 0 || site >= sitesPerCell) {
                    throw new ProblemException(
                            Keys.EDGES, "site " + site + " is out of range; the last is " + (sitesPerCell - 1));
                }
                bondsBySite.computeIfAbsent(site, _ -> new ArrayList<>()).add(bond);
            }
        }
        this.size = List.copyOf(size);
        this.periodic = IntStream.range(0, size.size())
                .mapToObj(d -> periodic.get(d) || infinite.get(d))
                .toList();
        this.infinite = List.copyOf(infinite);
        this.sitesPerCell = sitesPerCell;
        this.bonds = List.copyOf(bonds);
    }

    /** Any cell, with open ends. A graph is one cell: its size is {@code [1]} and its bonds have no shift. */
    public static Lattice of(List<Integer> size, int sitesPerCell, List<Bond> bonds) {
        List<Boolean> none = Collections.nCopies(size.size(), false);
        return new Lattice(size, none, none, sitesPerCell, bonds);
    }

    /** A chain, a square lattice or a cubic one. Next neighbours are two steps along a chain, and otherwise diagonal. */
    public static Lattice square(int... size) {
        int[][] next = size.length == 1
                ? new int[][] {{0, 0, 2, 0, 0}}
                : new int[][] {
                    {0, 0, 1, 1, 0},
                    {0, 0, 1, -1, 0},
                    {0, 0, 1, 0, 1},
                    {0, 0, 1, 0, -1},
                    {0, 0, 0, 1, 1},
                    {0, 0, 0, 1, -1}
                };
        return regular(size, 1, new int[][] {{0, 0, 1, 0, 0}, {0, 0, 0, 1, 0}, {0, 0, 0, 0, 1}}, next);
    }

    /** Lattice vectors at 60°, so the bonds are along (1, 0), (0, 1) and (1, −1). */
    public static Lattice triangular(int width, int height) {
        int[][] nearest = {{0, 0, 1, 0, 0}, {0, 0, 0, 1, 0}, {0, 0, 1, -1, 0}};
        int[][] next = {{0, 0, 1, 1, 0}, {0, 0, 2, -1, 0}, {0, 0, 1, -2, 0}};
        return regular(new int[] {width, height}, 1, nearest, next);
    }

    /** Site 1 of a cell is joined to site 0 of the same cell and of the cells at (1, 0) and (0, 1). */
    public static Lattice honeycomb(int width, int height) {
        int[][] nearest = {{0, 1, 0, 0, 0}, {1, 0, 1, 0, 0}, {1, 0, 0, 1, 0}};
        int[][] next = {
            {0, 0, 1, 0, 0}, {0, 0, 0, 1, 0}, {0, 0, 1, -1, 0}, {1, 1, 1, 0, 0}, {1, 1, 0, 1, 0}, {1, 1, 1, -1, 0}
        };
        return regular(new int[] {width, height}, 2, nearest, next);
    }

    /** Sites 0, 1 and 2 of a cell are at its origin and half way along each lattice vector. */
    public static Lattice kagome(int width, int height) {
        int[][] nearest = {
            {0, 1, 0, 0, 0}, {0, 2, 0, 0, 0}, {1, 2, 0, 0, 0}, {1, 0, 1, 0, 0}, {2, 0, 0, 1, 0}, {1, 2, 1, -1, 0}
        };
        int[][] next = {
            {1, 0, 0, 1, 0}, {1, 0, 1, -1, 0}, {2, 0, 1, 0, 0}, {0, 2, 1, -1, 0}, {1, 2, 1, 0, 0}, {2, 1, 0, 1, 0}
        };
        return regular(new int[] {width, height}, 3, nearest, next);
    }

    private static Lattice regular(int[] size, int sitesPerCell, int[][] nearest, int[][] next) {
        List<Bond> bonds = new ArrayList<>();
        for (int[] b : nearest) bonds.add(new Bond(Role.NEAREST, b[0], b[1], b[2], b[3], b[4], 1, 0));
        for (int[] b : next) bonds.add(new Bond(Role.NEXT, b[0], b[1], b[2], b[3], b[4], 1, 0));
        return of(Arrays.stream(size).boxed().toList(), sitesPerCell, bonds);
    }

    /** The same lattice with these directions closed into rings. A ring of two sites has its bond once. */
    public Lattice withPeriodic(List<Boolean> directions) {
        return new Lattice(size, directions, infinite, sitesPerCell, bonds);
    }

    /**
     * The same lattice without end in these directions, along which coordinates may be negative. Its sites are numbered as on a
     * ring that no light cone gets round, which {@link #size} and {@link #periodic} then describe.
     */
    public Lattice withInfinite(List<Boolean> directions) {
        if (directions.size() != size.size())
            throw new ProblemException(Keys.SIZE, "needs one value for each of the " + size.size() + " directions");
        for (int ring : RINGS) {
            List<Integer> lengths = IntStream.range(0, size.size())
                    .mapToObj(d -> directions.get(d) ? ring : size.get(d))
                    .toList();
            if (lengths.stream().mapToDouble(length -> length).reduce(sitesPerCell, (a, b) -> a * b) <= MAX_SITES)
                return new Lattice(lengths, periodic, directions, sitesPerCell, bonds);
        }
        throw new ProblemException(
                Keys.SIZE, "the cell and the finite directions hold too many sites for an infinite lattice");
    }

    /** The same cell with these numbers of cells. An infinite direction becomes a ring. */
    public Lattice withSize(List<Integer> lengths) {
        return new Lattice(lengths, periodic, Collections.nCopies(size.size(), false), sitesPerCell, bonds);
    }

    /** Whether each direction is without end. */
    public List<Boolean> infinite() {
        return infinite;
    }

    /** The number of cells in each direction. */
    public List<Integer> size() {
        return size;
    }

    /** Whether each direction is closed. */
    public List<Boolean> periodic() {
        return periodic;
    }

    /** The number of sites in a cell. */
    public int sitesPerCell() {
        return sitesPerCell;
    }

    /** The number of sites. */
    public int sites() {
        return size.stream().reduce(sitesPerCell, (a, b) -> a * b);
    }

    /**
     * The index of a site, from the coordinates of its cell. Where a cell has several sites, its place in the cell comes last.
     *
     * {@snippet :
     * assert Lattice.square(8, 8).site(4, 1) == 12;
     * assert Lattice.honeycomb(3, 3).site(1, 0, 1) == 3;
     * }
     *
     * @throws ProblemException if there is no such site
     */
    public int site(int... coordinates) {
        int needed = size.size() + (sitesPerCell > 1 ? 1 : 0);
        if (coordinates.length != needed)
            throw new ProblemException(
                    "site", "needs " + needed + " coordinates on this lattice, not " + coordinates.length);
        int cell = 0;
        for (int d = size.size() - 1; d >= 0; d--) {
            int first = infinite.get(d) ? -size.get(d) / 2 : 0;
            Require.within("site", coordinates[d], first, first + size.get(d) - 1);
            cell = cell * size.get(d) + Math.floorMod(coordinates[d], (int) size.get(d));
        }
        int inCell = sitesPerCell > 1 ? coordinates[size.size()] : 0;
        Require.within("site", inCell, 0, sitesPerCell - 1);
        return cell * sitesPerCell + inCell;
    }

    /** The coordinate of a site's cell in one direction. */
    public int coordinate(int site, int direction) {
        int cell = site / sitesPerCell;
        for (int d = 0; d < direction; d++) cell /= size.get(d);
        int length = size.get(direction);
        return infinite.get(direction) ? (cell + length / 2) % length - length / 2 : cell % length;
    }

    /** Whether a site is on the even sublattice: its place in a cell of even size is even, or else that plus x + y + z is. */
    public boolean isEven(int site) {
        int sum = site % sitesPerCell;
        for (int d = 0; d < size.size() && sitesPerCell % 2 == 1; d++) sum += coordinate(site, d);
        return sum % 2 == 0;
    }

    /** The bonds that start or end at a site. */
    public List<Link> links(int site) {
        List<Link> links = new ArrayList<>();
        for (Bond bond : bondsBySite.getOrDefault(site % sitesPerCell, List.of())) {
            int to = bond.from == site % sitesPerCell ? moved(site, bond, 1) : -1;
            if (to >= 0) links.add(new Link(site, to, bond));
            int from = bond.to == site % sitesPerCell ? moved(site, bond, -1) : -1;
            if (from >= 0 && from != site) links.add(new Link(from, site, bond));
        }
        // Short rings repeat a pair of sites. The one kept is the same from either end: that from the lower site.
        links.sort(Comparator.comparingInt(Link::from));
        Set<Long> seen = new HashSet<>();
        links.removeIf(link -> link.bond.role != Role.FIXED
                && (link.from == link.to
                        || !seen.add(2L * (link.from + link.to - site) + (link.bond.role == Role.NEXT ? 1 : 0))));
        return List.copyOf(links);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Lattice that
                && size.equals(that.size)
                && periodic.equals(that.periodic)
                && infinite.equals(that.infinite)
                && sitesPerCell == that.sitesPerCell
                && bonds.equals(that.bonds);
    }

    @Override
    public int hashCode() {
        return Objects.hash(size, periodic, infinite, sitesPerCell, bonds);
    }

    @Override
    public String toString() {
        return "Lattice[size=" + size + ", periodic=" + periodic
                + (infinite.contains(true) ? ", infinite=" + infinite : "") + ", sitesPerCell=" + sitesPerCell + ", "
                + bonds.size() + " bonds]";
    }

    /** The site at the other end of a bond, or -1 past an open end. */
    private int moved(int site, Bond bond, int sign) {
        int[] shift = {bond.x, bond.y, bond.z};
        int cell = 0;
        for (int d = 2; d >= 0; d--) {
            if (d >= size.size()) {
                if (shift[d] != 0) return -1;
                continue;
            }
            long position = coordinate(site, d) + (long) sign * shift[d];
            if (!periodic.get(d) && (position < 0 || position >= size.get(d))) return -1;
            cell = cell * size.get(d) + Math.floorMod(position, (int) size.get(d));
        }
        return cell * sitesPerCell + (sign > 0 ? bond.to : bond.from);
    }
}
