package dev.ettore.estimator;

import dev.ettore.free.FreeField;
import java.util.Arrays;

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

    Diagrams(boolean pfaffian, Sector[] sectors, Operand[] vertices, Operand[][] probes, double frequency) {
        this.pfaffian = pfaffian;
        this.sectors = sectors;
        this.vertices = vertices;
        this.probes = probes;
        this.frequency = frequency;
        shiftsVertices = Arrays.stream(vertices)
                .flatMap(vertex -> Arrays.stream(vertex.shifts))
                .flatMapToDouble(Arrays::stream)
                .anyMatch(shift -> shift != 0);
        mirrored = sectors.length == 2
                && sectors[0].field == sectors[1].field
                && Arrays.stream(vertices).allMatch(vertex -> vertex.places.length == 1);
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
        double rows = (mirrored ? 1 : sectors.length) * vertexRows() * sectors[0].field.propagator.rowCost();
        return order * (rows + 1000) + order * (order + 3) / 2.0 * pairCost() + treeCost(observable, order);
    }
}
