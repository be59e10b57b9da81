package dev.ettore.method.summed.sublattice;

import dev.ettore.method.summed.diagram.Diagrams;
import dev.ettore.method.summed.diagram.FamilyIntegrand;
import dev.ettore.method.summed.diagram.Insertion;
import dev.ettore.method.summed.diagram.Integrand;
import dev.ettore.method.summed.diagram.Quadrature;
import dev.ettore.method.summed.diagram.WickDiagrams;
import dev.ettore.numeric.Backend;
import java.util.Arrays;

/** Takes orders 2 and up of one-body observables in real arithmetic, and leaves the rest to the general diagrams. */
final class SublatticeDiagrams implements Diagrams {
    /** The operations of a sample for each vertex, each ordered pair of them, and each branch. Timed on chain-60 and square-8. */
    private static final double VERTEX_COST = 350;

    private static final double PAIR_COST = 45;
    private static final double BRANCH_COST = 20;

    final WickDiagrams general;
    final SublatticeField field;
    final Backend backend;
    private final Diagrams others;
    private final boolean[] oneBody;

    SublatticeDiagrams(Diagrams others, SublatticeField field, Backend backend) {
        this.others = others;
        general = others.general();
        this.field = field;
        this.backend = backend;
        oneBody = new boolean[general.observables()];
        for (int o = 0; o < oneBody.length; o++) oneBody[o] = SublatticeIntegrand.takes(general, o);
    }

    private Diagrams otherwise(int observable) {
        return oneBody[observable] ? general : others;
    }

    private boolean takes(int observable, int order) {
        return order >= 2 && oneBody[observable];
    }

    @Override
    public WickDiagrams general() {
        return general;
    }

    @Override
    public Insertion[] terms(int observable) {
        return otherwise(observable).terms(observable);
    }

    @Override
    public Integrand integrand(int observable, int order, boolean rough) {
        if (oneBody[observable]
                && SublatticeIntegrand.terms(general, field, observable, order).stream()
                        .allMatch(term -> term.factor() == 0)) return (_, out) -> Arrays.fill(out, 0);
        return takes(observable, order)
                ? new SublatticeIntegrand(general, field, observable, order, backend)
                : otherwise(observable).integrand(observable, order, rough && !oneBody[observable]);
    }

    @Override
    public double sampleCost(int observable, int order) {
        return takes(observable, order)
                ? order * (VERTEX_COST + PAIR_COST * order) + Math.scalb(BRANCH_COST, order)
                : otherwise(observable).sampleCost(observable, order);
    }

    @Override
    public FamilyIntegrand familyIntegrand(int[] family, int order, boolean rough) {
        return others.familyIntegrand(family, order, rough);
    }

    @Override
    public double familyCost(int[] family, int order) {
        return others.familyCost(family, order);
    }

    @Override
    public Quadrature quadrature(int observable, double time, int order, double tolerance) {
        return takes(observable, order)
                        && SublatticeQuadrature.takes(order)
                        && general.modulation == null
                        && general.isHermitian(observable)
                ? new SublatticeQuadrature(this, observable, time, order, tolerance)
                : general.quadrature(observable, time, order, tolerance);
    }
}
