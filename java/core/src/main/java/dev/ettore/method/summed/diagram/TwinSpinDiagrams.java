package dev.ettore.method.summed.diagram;

import dev.ettore.contour.free.FreeField;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * The diagrams of an on-site interaction whose spins move alike, from states that are equal or each other's holes.
 * One elimination then serves both spins, and all terms of a {@link LocalForm}. Other observables take the general way.
 */
public final class TwinSpinDiagrams implements Diagrams {
    private final WickDiagrams general;
    private final WickProblem problem;

    /** By the first of a family. */
    private final Map<Integer, WaveClosure> closures = new ConcurrentHashMap<>();

    private final List<Optional<LocalForm>> forms;

    /** By observable: one term that stands for all of a local form's. */
    private final Insertion[][] terms;

    private TwinSpinDiagrams(WickDiagrams general, WickProblem problem) {
        this.problem = problem;
        this.general = general;
        forms = IntStream.range(0, general.observables())
                .mapToObj(o -> LocalForm.of(general.terms(o), general.holes()))
                .toList();
        terms = new Insertion[forms.size()][];
        for (int o = 0; o < terms.length; o++)
            terms[o] = forms.get(o).isEmpty()
                    ? general.terms(o)
                    : new Insertion[] {Insertion.standingFor(general.terms(o))};
    }

    /** The general diagrams themselves, if their spins are not twins. */
    public static Diagrams over(WickDiagrams general, WickProblem problem) {
        return general.hasTwinSpins ? new TwinSpinDiagrams(general, problem) : general;
    }

    @Override
    public Insertion[] terms(int observable) {
        return terms[observable];
    }

    @Override
    public WickDiagrams general() {
        return general;
    }

    @Override
    public Quadrature quadrature(int observable, double time, int order, double tolerance) {
        return general.quadrature(observable, time, order, tolerance);
    }

    @Override
    public double sampleCost(int observable, int order) {
        return forms.get(observable)
                .map(form -> TwinSpinSum.cost(general, form, order)
                        + order * form.places().size() * general.pairCost())
                .orElseGet(() -> general.sampleCost(observable, order));
    }

    @Override
    public Integrand integrand(int observable, int order, boolean rough) {
        boolean liftsPivots = rough && general.hasZeroPivots;
        LocalForm form = forms.get(observable).orElse(null);
        if (form == null) return general.integrand(observable, order, rough);
        FreeField.Worker worker = general.workers()[0];
        TwinSpinSum sum = new TwinSpinSum(general, worker, form, order, liftsPivots);
        LocalLegs last = new LocalLegs(worker, form.places());
        Integrand stable = new AllTerms(general, observable, order, () -> general.integrand(observable, order, rough));
        return (draw, out) -> {
            sum.fillVertices(draw);
            last.fill(sum, draw.time);
            if (!sum.evaluate(out)) stable.evaluate(draw, out);
        };
    }

    /** Some members need fewer samples than others, so a kernel is taken to serve this share of its family. */
    private static final double PRESENT_SHARE = 0.6;

    private double apartCost(LocalForm form, int members, int order) {
        return TwinSpinSum.treeCost(form, order)
                + order * general.pairCost()
                + TwinSpinSum.cost(general, form, order) / members;
    }

    private WaveClosure closure(int[] family) {
        return closures.computeIfAbsent(family[0], _ -> {
            int[] waves = Arrays.stream(family)
                    .map(o -> forms.get(o).orElseThrow().places().getFirst())
                    .toArray();
            return new WaveClosure(general, waves, problem);
        });
    }

    private double kernelCost(LocalForm form, int[] family, int order) {
        return closure(family).capacity < problem.times()
                ? Double.POSITIVE_INFINITY
                : KernelFamily.cost(general, form, PRESENT_SHARE * family.length, order);
    }

    @Override
    public FamilyIntegrand familyIntegrand(int[] family, int order, boolean rough) {
        LocalForm form = forms.get(family[0]).filter(KernelFamily::takes).orElse(null);
        if (form == null) return general.familyIntegrand(family, order, rough);
        List<LocalForm> all =
                Arrays.stream(family).mapToObj(o -> forms.get(o).orElseThrow()).toList();
        boolean lifts = rough && general.hasZeroPivots;
        return kernelCost(form, family, order) < apartCost(form, family.length, order)
                ? new KernelFamily(general, family, form, closure(family), order, lifts)
                : new TwinSpinFamily(general, family, all, order, lifts);
    }

    @Override
    public double familyCost(int[] family, int order) {
        return forms.get(family[0])
                .filter(KernelFamily::takes)
                .map(form -> Math.min(kernelCost(form, family, order), apartCost(form, family.length, order)))
                .orElseGet(() -> general.familyCost(family, order));
    }
}
