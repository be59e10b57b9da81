package dev.ettore.method.summed.diagram;

import dev.ettore.contour.free.DressedTables;
import dev.ettore.contour.free.DressedWorker;
import dev.ettore.contour.free.Orbitals;
import dev.ettore.lattice.hamiltonian.Quadratic;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.memory.MemoryLimit;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A one-body observable as a matrix in each sector, with its {@link DressedTables} at the times in use. Shared by all workers. */
public final class Dressing {
    /** How far the legs are turned, in radians at most. A central difference is then off by its square, and rounding stays far below that. */
    private static final double ANGLE = 3e-4;

    private final WickDiagrams diagrams;
    private final MemoryLimit memory;
    private final List<Hermitian> matrices;
    private final Map<Double, @Nullable DressedTables[]> byTime = new ConcurrentHashMap<>();

    /** The factor on the first sector's tables if they serve the second too, and else 0. */
    private final double sharedSign;

    /** The ε of {@code e^{−iεA} V e^{iεA}}. */
    final double epsilon;

    private Dressing(WickDiagrams diagrams, List<Hermitian> matrices, MemoryLimit memory) {
        this.diagrams = diagrams;
        this.memory = memory;
        this.matrices = matrices;
        epsilon = ANGLE / matrices.stream().mapToDouble(Hermitian::radius).max().orElseThrow();
        boolean sameField = matrices.size() == 2 && orbitals(0).equals(orbitals(1));
        if (sameField && matrices.getLast().matches(matrices.getFirst(), 1)) sharedSign = 1;
        else if (sameField && matrices.getLast().matches(matrices.getFirst(), -1)) sharedSign = -1;
        else sharedSign = 0;
    }

    /** Nothing, if the observable is not one-body, or does not keep to the sectors of these diagrams. */
    public static Optional<Dressing> of(
            WickDiagrams diagrams, List<Summand> observable, int modes, MemoryLimit memory) {
        if (Summand.degree(observable) != 2) return Optional.empty();
        Hermitian matrix = Quadratic.matrix(observable, modes);
        Optional<List<Hermitian>> matrices = diagrams.pfaffian
                ? Optional.of(List.of(matrix))
                : Quadratic.conserving(matrix)
                        .flatMap(h -> diagrams.sectors.size() == 1 ? Optional.of(List.of(h)) : Quadratic.bySpin(h));
        // A sector's number commutes with every vertex.
        return matrices.map(found -> found.stream().map(Hermitian::centred).toList())
                .filter(found -> found.stream().anyMatch(centred -> centred.radius() > 0))
                .map(found -> new Dressing(diagrams, found, memory));
    }

    private Orbitals orbitals(int sector) {
        return diagrams.sectors.get(sector).orbitals();
    }

    /** The sectors that the observable acts on. */
    long sectors() {
        return matrices.stream().filter(matrix -> matrix.radius() > 0).count();
    }

    private long distinctTables() {
        return sharedSign == 0 ? sectors() : 1;
    }

    /** The operations that the tables take at this many times, which is infinite if they do not fit together. */
    public double cost(double time, int times) {
        return times > capacity(time)
                ? Double.POSITIVE_INFINITY
                : times * distinctTables() * DressedTables.cost(orbitals(0), time);
    }

    private double capacity(double time) {
        return memory.forTables() / bytes(time);
    }

    private double bytes(double time) {
        return distinctTables() * DressedTables.bytes(orbitals(0), time);
    }

    boolean hasOneTable() {
        return distinctTables() == 1;
    }

    /** Where it has one table: the factor on that in a sector. */
    double sign(int sector) {
        return sector == 1 && sharedSign != 0
                ? sharedSign
                : Math.signum(matrices.get(sector).radius());
    }

    void dressByOneTable(DressedWorker worker, double time) {
        @Nullable DressedTables[] tables = at(time);
        DressedTables only = Objects.requireNonNullElse(tables[0], tables[1]);
        worker.dress(only, only, epsilon);
    }

    private @Nullable DressedTables[] at(double time) {
        if (!byTime.containsKey(time) && byTime.size() >= capacity(time)) byTime.clear();
        return byTime.computeIfAbsent(time, this::tables);
    }

    void dress(DressedWorker[] workers, double time) {
        @Nullable DressedTables[] tables = at(time);
        for (int s = 0; s < workers.length; s++)
            workers[s].dress(
                    tables[s], Objects.requireNonNullElse(tables[s], tables[tables.length - 1 - s]), sign(s) * epsilon);
    }

    private @Nullable DressedTables[] tables(double time) {
        MemoryLimit.requireHeap((byTime.size() + 1) * bytes(time), "the table of the observable");
        @Nullable DressedTables[] tables = new DressedTables[matrices.size()];
        for (int s = 0; s < tables.length; s++) {
            if (s == 1 && sharedSign != 0) tables[s] = tables[0];
            else if (matrices.get(s).radius() > 0)
                tables[s] = new DressedTables(
                        orbitals(s), matrices.get(s), time, diagrams.backend.blocks(), Deadline.never());
        }
        return tables;
    }
}
