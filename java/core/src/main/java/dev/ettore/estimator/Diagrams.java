package dev.ettore.estimator;

import dev.ettore.free.FreeField;
import dev.ettore.free.Propagator;
import dev.ettore.free.SublatticeField;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Hermitian;
import dev.ettore.pool.Deadline;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What Wick's theorem needs for one system: the free fields, the vertices, and the terms of each observable. */
final class Diagrams {
    /** One sector's field. Opposite spins share one when their states are equal, or each other's holes ({@code sign} −1). */
    record Sector(FreeField field, double sign) {}

    final boolean pfaffian;
    final Sector[] sectors;
    final Operand[] vertices;
    /** By observable; the terms of one all have the same shape. */
    final Operand[][] probes;
    /** Whether the second sector's vertex rows are the first's, so that they need no work of their own. */
    final boolean mirrored;

    /** Whether the vertices are ordered against a reference state. */
    final boolean shiftsVertices;

    final double frequency;

    private final boolean[] oneBody;

    /** The field of both spins, where the observables that {@link SublatticeIntegrand} takes can use it. */
    private @Nullable SublatticeField sublattice;

    Diagrams(boolean pfaffian, Sector[] sectors, Operand[] vertices, Operand[][] probes, double frequency) {
        this.pfaffian = pfaffian;
        this.sectors = sectors;
        this.vertices = vertices;
        this.probes = probes;
        this.frequency = frequency;
        oneBody = new boolean[probes.length];
        for (int o = 0; o < probes.length; o++) oneBody[o] = SublatticeIntegrand.takes(probes[o]);
        shiftsVertices = Arrays.stream(vertices)
                .flatMap(vertex -> Arrays.stream(vertex.shifts))
                .flatMapToDouble(Arrays::stream)
                .anyMatch(shift -> shift != 0);
        mirrored = sectors.length == 2
                && sectors[0].field == sectors[1].field
                && Arrays.stream(vertices).allMatch(vertex -> vertex.places.length == 1);
    }

    /** Tabulates the contractions of a quench from one sublattice, if this is one and some observable gains by it. */
    void trySublattice(Hermitian h, Propagator.Span span, Backend backend, Deadline deadline) {
        FreeField field = sectors[0].field;
        if (mirrored
                && !shiftsVertices
                && field.local
                && !Propagator.isSpectral(h, span)
                && IntStream.range(0, probes.length).anyMatch(o -> oneBody[o]))
            sublattice = SublatticeField.of(h, field.weights, span.reach(), backend.rows(), deadline)
                    .orElse(null);
    }

    private @Nullable SublatticeField sublattice(int observable, int order) {
        return order >= 2 && oneBody[observable] ? sublattice : null;
    }

    Integrand integrand(int observable, int order, Backend backend) {
        if (sublattice != null
                && oneBody[observable]
                && SublatticeIntegrand.terms(this, sublattice, observable, order).stream()
                        .allMatch(term -> term.factor() == 0)) return (_, out) -> Arrays.fill(out, 0);
        SublatticeField field = sublattice(observable, order);
        return field == null
                ? new RowIntegrand(this, observable, order, backend)
                : new SublatticeIntegrand(this, field, observable, order, backend);
    }

    Cubature cubature(int observable, double time, int order, double tolerance, Backend backend) {
        SublatticeField field = sublattice(observable, order);
        return field != null && SublatticeCubature.takes(order) && isHermitian(observable)
                ? new SublatticeCubature(this, field, observable, time, order, tolerance, backend.pairs())
                : new Quadrature(this, observable, time, order, tolerance, backend);
    }

    /** The rows of one vertex in each sector. */
    int vertexRows() {
        return pfaffian ? 4 : 2 / sectors.length;
    }

    /** Whether flipping every branch conjugates each sample, so that half of the tree is enough. */
    boolean isHermitian(int observable) {
        return Arrays.stream(probes[observable]).allMatch(probe -> probe.symmetric);
    }

    /** The work of one contraction of two vertices. */
    double pairCost() {
        return (mirrored ? 1 : sectors.length)
                * vertexRows()
                * vertexRows()
                * (6.0 * sectors[0].field.spread.weights[0].length * (pfaffian ? 2 : 1) + 200);
    }

    /** The work of the elimination tree. */
    double treeCost(int observable, int order) {
        double cost = 0;
        for (int[] probe : probes[observable][0].rows) {
            for (int j = 0; j < order; j++) {
                double size = (order - j) * vertexRows() + probe.length;
                cost += Math.scalb(vertexRows() * (pfaffian ? 3 : 6) * (size * size + 4), j + 1);
            }
            cost += Math.scalb(Math.pow(probe.length, 3), order);
        }
        return isHermitian(observable) ? cost / 2 : cost;
    }

    double sampleCost(int observable, int order) {
        if (sublattice(observable, order) != null) return order * (550.0 + 70 * order) + Math.scalb(30.0, order);
        double rows = (mirrored ? 1 : sectors.length) * vertexRows() * sectors[0].field.propagator.rowCost();
        return order * (rows + 1000) + order * (order + 3) / 2.0 * pairCost() + treeCost(observable, order);
    }
}
