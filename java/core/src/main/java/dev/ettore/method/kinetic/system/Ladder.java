package dev.ettore.method.kinetic.system;

import dev.ettore.method.kinetic.grid.Basis;
import dev.ettore.method.kinetic.grid.BlockRow;
import dev.ettore.method.kinetic.grid.Crystal;
import dev.ettore.method.kinetic.grid.IrreducibleZone;
import dev.ettore.method.kinetic.grid.Scratch;
import dev.ettore.method.kinetic.grid.Species;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.pool.Deadline;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One channel of the T-matrix, in which two lines scatter again and again, with its bubble Y and its antisymmetrised vertex K. For pairs
 * (a, b) and (c, d), at times (t, t'), and with the line that runs backwards {@code Ḡ^≷_bd(t, t') = G^≶_db(t', t)}:
 *
 * <pre>
 * two particles      Y^≷ =  i (G^≷_ac G^≷_bd − G^≷_ad G^≷_bc)    Σ^≷_ac = −i T^≷_ab,cd Ḡ^≷_bd
 * particle and hole  Y^≷ = −i G^≷_ac Ḡ^≷_bd                      Σ^≷_ac =  i T^≷_ab,cd G^≷_bd
 * </pre>
 *
 * For two particles K is {@code v_ab} on (ab, ab). For a particle and a hole it is {@code v_ab} on (aa, bb), and {@code −v_ab} on (ab, ab).
 */
public final class Ladder {
    enum Kind {
        PARTICLES,
        /** A particle and a hole of the same species. */
        LONGITUDINAL,
        /** A particle of the first species and a hole of the second. It stands for the opposite channel too. */
        TRANSVERSE
    }

    public final Basis basis;

    private final Kind kind;
    private final Crystal crystal;
    private final Species species;
    private final Products bubble;
    private final Products closing;
    private final Products oppositeClosing = new Products(true);

    /** An entry of K in real space, as a multiple of the interaction of one of the model's pairs. */
    private record Rung(int entry, int pair, int sign) {}

    private final List<Rung> rungs = new ArrayList<>();

    private Ladder(Kind kind, List<Crystal.Bond> members, IrreducibleZone zone, Species species, Backend backend) {
        this.kind = kind;
        this.species = species;
        crystal = zone.crystal;
        basis = new Basis(members, kind == Kind.PARTICLES, zone, backend);
        bubble = new Products(kind != Kind.PARTICLES);
        closing = new Products(kind == Kind.PARTICLES);
    }

    /** All channels that these pairs open. */
    static List<Ladder> of(Collection<Crystal.Bond> pairs, IrreducibleZone zone, Species species, Backend backend) {
        Crystal crystal = zone.crystal;
        List<List<Crystal.Bond>> bySpin = List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        Set<Crystal.Bond> densities = new LinkedHashSet<>();
        for (Crystal.Bond pair : pairs) {
            int first = species.of(pair.from());
            int second = species.of(pair.to());
            bySpin.get(first + second).add(first <= second ? pair : crystal.between(pair.to(), pair.from()));
            for (int end : List.of(pair.from(), pair.to())) densities.add(crystal.between(end, end));
        }
        List<Crystal.Bond> longitudinal = new ArrayList<>();
        for (int sum = 0; sum <= 2; sum += 2)
            for (Crystal.Bond pair : bySpin.get(sum))
                longitudinal.addAll(List.of(pair, crystal.between(pair.to(), pair.from())));
        // Without pairs of one species, two density bubbles end on the other species, which no line can close.
        if (!longitudinal.isEmpty()) longitudinal.addAll(0, densities);
        List<Ladder> ladders = new ArrayList<>();
        BiConsumer<Kind, List<Crystal.Bond>> open = (kind, members) -> {
            if (!members.isEmpty()) ladders.add(new Ladder(kind, members, zone, species, backend));
        };
        for (List<Crystal.Bond> members : bySpin) open.accept(Kind.PARTICLES, members);
        open.accept(Kind.TRANSVERSE, bySpin.get(1));
        open.accept(Kind.LONGITUDINAL, longitudinal);
        return ladders;
    }

    /** The second order is the same in each channel, and is counted in that of two particles. */
    public boolean hasSecondOrder() {
        return kind == Kind.PARTICLES;
    }

    /** Builds the tables, which waits until they are known to fit the memory. */
    void prepare(Collection<Crystal.Bond> pairs, Deadline deadline) {
        basis.prepare();
        for (int row = 0; row < basis.size; row++) {
            deadline.check();
            for (int cell = 0; cell < crystal.cells; cell++) {
                int a = crystal.moved(basis.members.get(row).from(), cell);
                int b = crystal.moved(basis.members.get(row).to(), cell);
                for (int column = 0; column < basis.size; column++) {
                    Crystal.Bond other = basis.members.get(column);
                    join(basis.entry(row, column, cell), a, b, other.from(), other.to(), 1);
                    if (kind == Kind.PARTICLES)
                        join(basis.entry(row, column, cell), a, b, other.to(), other.from(), -1);
                }
            }
        }
        int number = 0;
        for (Crystal.Bond pair : pairs) addRungs(pair.from(), pair.to(), number++);
    }

    private void join(int entry, int a, int b, int c, int d, int sign) {
        int first = species.entry(a, c);
        int second = species.entry(b, d);
        bubble.include(entry, first, second, sign);
        closing.include(species.target(a, c), entry, second, sign);
        if (kind == Kind.PARTICLES) closing.include(species.target(b, d), entry, first, sign);
        if (kind == Kind.TRANSVERSE) oppositeClosing.include(species.target(b, d), first, entry, -1);
    }

    private void addRungs(int a, int b, int pair) {
        if (kind == Kind.PARTICLES) {
            addRung(basis.find(a, b), basis.find(a, b), pair, 1);
            return;
        }
        addRung(basis.find(a, a), basis.find(b, b), pair, 1);
        addRung(basis.find(b, b), basis.find(a, a), pair, 1);
        addRung(basis.find(a, b), basis.find(a, b), pair, -1);
        addRung(basis.find(b, a), basis.find(b, a), pair, -1);
    }

    private void addRung(Basis.@Nullable Located row, Basis.@Nullable Located column, int pair, int sign) {
        if (row != null && column != null)
            rungs.add(new Rung(
                    basis.entry(row.member(), column.member(), crystal.minus(row.cell(), column.cell())), pair, sign));
    }

    /** K, from the interaction of each pair. */
    public BlockRow vertex(double[] strengths) {
        double[] real = new double[2 * basis.entries()];
        for (Rung rung : rungs) real[2 * rung.entry] += rung.sign * strengths[rung.pair];
        BlockRow vertex = new BlockRow(basis, 1);
        basis.toWaveNumbers(real, 0, vertex, 0);
        return vertex;
    }

    /** Writes Y at one of the times of a row, from G in real space. */
    public void bubble(double[][] green, BlockRow row, int time, Scratch scratch) {
        double[][] real = scratch.parts(2 * basis.entries());
        bubble.add(real, green, green);
        for (int part = 0; part < 2; part++) basis.toWaveNumbers(real[part], 0, row, 2 * time + part);
    }

    /** Closes T at one of the times of its row with a line, and adds that to Σ in real space. */
    public void close(BlockRow row, int time, double[][] green, double[][] selfEnergy, Scratch scratch) {
        double[][] real = scratch.parts(2 * basis.entries());
        for (int part = 0; part < 2; part++) basis.toCells(row, 2 * time + part, real[part], 0);
        closing.add(selfEnergy, real, green);
        oppositeClosing.add(selfEnergy, green, real);
    }

    /**
     * Adds to each pair's {@code ⟨n_a n_b⟩} its share of the correlation energy {@code i tr K Z}.
     *
     * @param closed Z: the ladder without its first vertex, closed with one more bubble at equal times
     */
    public void addCorrelations(BlockRow closed, double[] correlations, Scratch scratch) {
        double[] real = scratch.array(2 * basis.entries());
        basis.toCells(closed, 0, real, 0);
        for (Rung rung : rungs)
            correlations[rung.pair] -= (kind == Kind.LONGITUDINAL ? 0.5 : 1) * rung.sign * real[2 * rung.entry + 1];
    }
}
