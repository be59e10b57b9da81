package dev.ettore.method.summed.diagram;

import dev.ettore.contour.free.FreeField;
import dev.ettore.contour.free.Orbitals;
import dev.ettore.contour.free.Spread;
import dev.ettore.contour.keldysh.TwinSpinTree;
import dev.ettore.lattice.drive.Timeline;
import dev.ettore.lattice.hamiltonian.DrivenMatrix;
import dev.ettore.numeric.Backend;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Diagrams as a Pfaffian of contractions, or as one determinant for each spin sector. */
public final class WickDiagrams implements Diagrams {
    /** The operations that drawing and weighing one vertex takes. Timed on chains and square lattices, as are the tree's below. */
    static final double DRAW_COST = 1000;

    private static final double PFAFFIAN_ENTRY_COST = 3;
    static final double DETERMINANT_ENTRY_COST = 6;

    /** A drive acts through its integral, which damps its fast part. Curves and quadratures check themselves, and refine. */
    private static final double DRIVE_SHARE = 0.5;

    /** Opposite spins share a field when their states are equal, or each other's holes ({@code sign} −1). Each has its own {@code energies}, which are not centred. */
    public record Sector(Orbitals orbitals, FreeField field, double sign, DrivenMatrix energies) {}

    /** Null if the vertices do not change in time. */
    public final @Nullable Modulation modulation;

    public final List<Sector> sectors;
    final boolean pfaffian;
    final Backend backend;

    /** Whether both spins share a field and each vertex is on one site, so that the vertices' contractions serve both. */
    public final boolean spinsShareLegs;

    /** Whether the vertices are ordered against a reference state. */
    public final boolean shiftsVertices;

    /** Whether they share their legs, and any mean field treats the spins as their states do. */
    final boolean hasTwinSpins;

    final boolean hasZeroPivots;

    /** Whether the translations keep every wave's occupation. */
    public final boolean wavesRepeat;

    private final Insertion[] vertices;
    private final Insertion[][] terms;

    WickDiagrams(
            WickProblem problem, List<Sector> sectors, Insertion[] vertices, Insertion[][] terms, Backend backend) {
        this.sectors = sectors;
        modulation = problem.splitting().modulation();
        this.vertices = vertices;
        this.terms = terms;
        this.backend = backend;
        hasZeroPivots = problem.hasZeroPivots();
        wavesRepeat = problem.waves().areKeptBy(problem.translations());
        pfaffian = sectors.getFirst().orbitals.majorana();
        shiftsVertices = Arrays.stream(vertices)
                .flatMap(vertex -> Arrays.stream(vertex.shifts))
                .flatMapToDouble(Arrays::stream)
                .anyMatch(shift -> shift != 0);
        boolean spinsShareField = sectors.size() == 2 && field().equals(sectors.getLast().field);
        spinsShareLegs = spinsShareField && Arrays.stream(vertices).allMatch(vertex -> vertex.places.length == 1);
        hasTwinSpins = spinsShareLegs
                && Arrays.stream(vertices)
                        .allMatch(vertex -> Math.abs(vertex.shifts[1][0] - holes() * vertex.shifts[0][0]) < 1e-12);
    }

    /** The same vertices with other observables. */
    private WickDiagrams(WickDiagrams like, Insertion[][] terms) {
        sectors = like.sectors;
        modulation = like.modulation;
        pfaffian = like.pfaffian;
        backend = like.backend;
        spinsShareLegs = like.spinsShareLegs;
        shiftsVertices = like.shiftsVertices;
        hasTwinSpins = like.hasTwinSpins;
        hasZeroPivots = like.hasZeroPivots;
        wavesRepeat = like.wavesRepeat;
        vertices = like.vertices;
        this.terms = terms;
    }

    WickDiagrams observing(Insertion[]... others) {
        return new WickDiagrams(this, others);
    }

    @Override
    public WickDiagrams general() {
        return this;
    }

    /** One for each sector. */
    FreeField.Worker[] workers() {
        return sectors.stream().map(sector -> sector.field.worker()).toArray(FreeField.Worker[]::new);
    }

    /** See {@link TwinSpinTree}. */
    double holes() {
        return sectors.getLast().sign;
    }

    public int observables() {
        return terms.length;
    }

    @Override
    public Insertion[] vertices() {
        return vertices;
    }

    @Override
    public Insertion[] terms(int observable) {
        return terms[observable];
    }

    @Override
    public Spread spread() {
        return field().spread();
    }

    @Override
    public double frequency() {
        double fastest = 0;
        for (Sector sector : sectors)
            fastest = Math.max(fastest, sector.orbitals.dynamics().frequency());
        return fastest + DRIVE_SHARE * timeline().speed();
    }

    public Timeline timeline() {
        return sectors.getFirst().energies.timeline();
    }

    @Override
    public Integrand integrand(int observable, int order, boolean rough) {
        return new WickIntegrand(this, observable, order, rough && hasZeroPivots);
    }

    @Override
    public Quadrature quadrature(int observable, double time, int order, double tolerance) {
        return new WickQuadrature(this, observable, time, order, tolerance);
    }

    @Override
    public double sampleCost(int observable, int order) {
        double legs = distinctSectors() * vertexRows() * field().legCost();
        return order * (legs + DRAW_COST) + order * (order + 3) / 2.0 * pairCost() + treeCost(observable, order);
    }

    private FreeField field() {
        return sectors.getFirst().field;
    }

    private int distinctSectors() {
        return spinsShareLegs ? 1 : sectors.size();
    }

    /** The rows of one vertex in each sector. */
    int vertexRows() {
        return pfaffian ? 4 : 2 / sectors.size();
    }

    /** Whether flipping every branch conjugates each sample, so that half of the tree is enough. */
    public boolean isHermitian(int observable) {
        return Arrays.stream(terms[observable]).allMatch(term -> term.symmetric);
    }

    /** The operations of the contractions between two vertices. */
    double pairCost() {
        return distinctSectors() * vertexRows() * vertexRows() * field().pairCost();
    }

    /** The operations of the elimination tree. */
    double treeCost(int observable, int order) {
        double cost = 0;
        for (int[] legs : terms[observable][0].rows) {
            for (int j = 0; j < order; j++) {
                double size = (order - j) * vertexRows() + legs.length;
                cost += Math.scalb(
                        vertexRows() * (pfaffian ? PFAFFIAN_ENTRY_COST : DETERMINANT_ENTRY_COST) * (size * size + 4),
                        j + 1);
            }
            cost += Math.scalb(Math.pow(legs.length, 3), order);
        }
        return isHermitian(observable) ? cost / 2 : cost;
    }
}
