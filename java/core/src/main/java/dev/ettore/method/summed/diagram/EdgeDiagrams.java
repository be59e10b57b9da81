package dev.ettore.method.summed.diagram;

import static dev.ettore.numeric.kernel.Lanes.LANES;

import dev.ettore.lattice.majorana.Summand;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What open edges change: the integrand of a lattice less that of the same sites closed into a torus, at the same
 * vertices. Away from the edges the two nearly cancel, so few samples of it are needed beside those of the torus.
 *
 * @param counterparts by vertex of the torus: the same one on the open lattice, or −1 for one across an edge
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record EdgeDiagrams(Diagrams open, Diagrams closed, int[] counterparts) implements Diagrams {

    /** Nothing, unless the two take the same path and the torus has every vertex of the open lattice. */
    public static Optional<Diagrams> of(
            WickProblem openProblem, Diagrams open, WickProblem closedProblem, Diagrams closed) {
        Map<Summand, Integer> positions = new HashMap<>();
        for (Summand vertex : openProblem.splitting().vertices()) positions.put(vertex, positions.size());
        int[] counterparts = closedProblem.splitting().vertices().stream()
                .mapToInt(vertex -> positions.getOrDefault(vertex, -1))
                .toArray();
        boolean alike = open.general().pfaffian == closed.general().pfaffian
                && open.general().sectors.size() == closed.general().sectors.size()
                && Arrays.stream(counterparts).filter(vertex -> vertex >= 0).count() == open.vertices().length;
        // A term must mean the same on both, and a shortcut may merge an observable's terms.
        boolean sameTerms = IntStream.range(0, open.general().observables())
                .allMatch(o -> open.terms(o).length == closed.terms(o).length);
        if (alike && !sameTerms) return Optional.of(new EdgeDiagrams(open.general(), closed.general(), counterparts));
        return alike ? Optional.of(new EdgeDiagrams(open, closed, counterparts)) : Optional.empty();
    }

    @Override
    public Insertion[] terms(int observable) {
        return closed.terms(observable);
    }

    @Override
    public WickDiagrams general() {
        return closed.general();
    }

    @Override
    public double sampleCost(int observable, int order) {
        return open.sampleCost(observable, order) + closed.sampleCost(observable, order) / 2;
    }

    @Override
    public Integrand integrand(int observable, int order, boolean rough) {
        Integrand withEdges = open.integrand(observable, order, false);
        Integrand without = closed.integrand(observable, order, false);
        Draw same = new Draw(order, open.vertices(), open.terms(observable), Anchor.PLACE);
        double[] subtracted = new double[LANES];
        return (draw, out) -> {
            same.follow(draw);
            for (int lane = 0; lane < LANES; lane++) same.setTerm(lane, draw.picks[order][lane]);
            for (int position = 0; position < order; position++)
                for (int lane = 0; lane < LANES; lane++)
                    same.picks[position][lane] = Math.max(0, counterparts[draw.picks[position][lane]]);
            withEdges.evaluate(same, out);
            without.evaluate(draw, subtracted);
            for (int position = 0; position < order; position++)
                for (int lane = 0; lane < LANES; lane++)
                    if (counterparts[draw.picks[position][lane]] < 0) out[lane] = 0;
            for (int lane = 0; lane < LANES; lane++) out[lane] -= subtracted[lane];
        };
    }
}
