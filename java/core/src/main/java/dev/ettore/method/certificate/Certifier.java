package dev.ettore.method.certificate;

import dev.ettore.lattice.hamiltonian.Geometry;
import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.motion.FreeDynamics;
import dev.ettore.method.monomial.MonomialEstimator;
import dev.ettore.method.series.SeriesContext;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.problem.keys.Keys;
import dev.ettore.result.Certificate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Works out a whole model's constants, and what the paper's theorems and the sharper bound prove with them. */
public final class Certifier {
    private static final double E_SQUARED = Math.E * Math.E;
    /** 4!, since the paper's sums run over ordered tuples. */
    private static final int QUARTIC_TUPLES = 24;

    private static final int LISTED = Settings.MAX_ORDER;

    /** The tail takes {@code share} of the error, and the K sampled orders take another such share between them. */
    private record Demand(double time, double share, double delta) {}

    private final Geometry geometry;
    private final Hermitian free;
    private final Deadline deadline;
    private final Localisation localisation;
    private final Map<Double, ColumnNorm> columnNorms = new HashMap<>();
    private final long degree;
    private final int range;
    private final double energyUnit;
    private final double coupling;
    private final double strength;

    public Certifier(Region whole, Geometry geometry, Backend backend, Deadline deadline) {
        this.geometry = geometry;
        this.deadline = deadline;
        free = whole.plainFree();
        localisation = Localisation.measure(free, geometry, backend, deadline);
        strength = whole.strength();
        long[] terms = new long[free.size()];
        int[] widest = {1};
        double[] largest = {0};
        free.forEach((a, b, _, k) -> {
            terms[a] += 2;
            widest[0] = Math.max(widest[0], geometry.distance(a / 2, b / 2));
            largest[0] = Math.max(largest[0], Math.abs(k) / 4);
        });
        double strongest = 0;
        for (Summand vertex : whole.vertices()) {
            strongest = Math.max(strongest, Math.abs(vertex.coefficient()));
            for (int a : vertex.monomial().indices()) {
                terms[a] += QUARTIC_TUPLES;
                for (int b : vertex.monomial().indices())
                    widest[0] = Math.max(widest[0], geometry.distance(a / 2, b / 2));
            }
        }
        degree = Arrays.stream(terms).max().orElseThrow();
        range = widest[0];
        energyUnit = largest[0];
        coupling = strongest / QUARTIC_TUPLES;
    }

    private ColumnNorm columnNorm(double reach) {
        return columnNorms.computeIfAbsent(
                reach, _ -> new ColumnNorm(FreeDynamics.of(free), reach, localisation.columnNorm(), deadline));
    }

    /** W_t. */
    private double growth(double time) {
        double reach = Math.ceil(4 * Math.E * degree * energyUnit * time * range);
        return 2 * degree * Math.pow(1 + geometry.ballConstant() * Math.pow(reach, geometry.dimension() / 2.0), 4);
    }

    private TermBounds.Rising sharp(List<Summand> observable, double time) {
        return new TermBounds.Rising(
                Summand.norm(observable),
                Summand.degree(observable),
                strength * columnNorm(time).integral(time));
    }

    /** Bounds on one sample of the monomial walk, whose rows have at most this ℓ₁ norm. */
    private TermBounds.Rising walk(List<Summand> observable, double time, double rowNorm, boolean evolvesState) {
        int d0 = Summand.degree(observable);
        return new TermBounds.Rising(
                Summand.norm(observable) * (evolvesState ? 1 : Math.pow(rowNorm, d0)),
                d0,
                strength * Math.pow(rowNorm, 4) * time);
    }

    public Certificate certify(String name, List<Summand> observable, double signedTime, double error, double delta) {
        double time = Math.abs(signedTime);
        deadline.check();
        double prefactor = Math.exp(Summand.degree(observable) - 2);
        // The bound is on the operator, so odd terms count too.
        List<Summand> traceless =
                observable.stream().filter(term -> term.monomial().degree() > 0).toList();
        double frobeniusNorm = prefactor * Summand.frobeniusNorm(traceless);
        double oneNorm = prefactor * Summand.norm(observable);
        double localised = 2 * degree * Math.pow(localisation.columnNorm(), 4);

        List<Certificate.Theorem> theorems = new ArrayList<>();
        // McDiarmid's route spends a third of the error on each of the tail, the mean deviation and its spread.
        Demand inThirds = new Demand(time, error / 3, delta);
        Demand inHalves = new Demand(time, error / 2, delta);
        theorems.add(geometric("frobenius", frobeniusNorm, t -> 2 * E_SQUARED * coupling * t * degree, inThirds));
        theorems.add(geometric("majorana", oneNorm, t -> E_SQUARED * coupling * t * growth(t), inHalves));
        if (localisation.length().isPresent())
            theorems.add(geometric("anderson", oneNorm, t -> E_SQUARED * coupling * t * localised, inHalves));
        TermBounds.Rising sharp = sharp(observable, time);
        double columnNorm = columnNorm(time).at(time);
        TermBounds ranges = walk(observable, time, columnNorm, true);
        theorems.add(theorem("sharp", 2 * sharp.x(), longestSharpTime(), sharp, ranges, inHalves));
        Certificate.Constants constants = new Certificate.Constants(
                degree,
                range,
                geometry.dimension(),
                geometry.ballConstant(),
                energyUnit,
                coupling,
                growth(time),
                strength,
                columnNorm);
        return new Certificate(name, signedTime, constants, theorems, localisation.length());
    }

    private double longestSharpTime() {
        return strength == 0
                ? Double.POSITIVE_INFINITY
                : longest(t -> 2 * strength * columnNorm(0.5 / strength).integral(t));
    }

    private Certificate.Theorem geometric(String name, double scale, DoubleUnaryOperator parameter, Demand demand) {
        TermBounds.Geometric bounds = new TermBounds.Geometric(scale, parameter.applyAsDouble(demand.time));
        return theorem(name, bounds.ratio(), longest(parameter), bounds, bounds, demand);
    }

    private static Certificate.Theorem theorem(
            String name, double parameter, double longest, TermBounds terms, TermBounds ranges, Demand demand) {
        OptionalInt order = terms.orderFor(demand.share);
        int top = order.orElse(0);
        double logarithm = Math.log(2 * top / demand.delta);
        double samples = IntStream.rangeClosed(1, top)
                .mapToDouble(k -> Math.ceil(2 * Math.pow(ranges.term(k) * top / demand.share, 2) * logarithm))
                .sum();
        return new Certificate.Theorem(
                name,
                parameter,
                longest,
                order,
                order.isPresent() ? OptionalDouble.of(samples) : OptionalDouble.empty(),
                IntStream.rangeClosed(1, LISTED).mapToObj(terms::term).toList(),
                IntStream.rangeClosed(0, LISTED).mapToObj(terms::remainder).toList());
    }

    /** The longest time at which an increasing parameter is still below 1. It is at least λt, which brackets it. */
    private double longest(DoubleUnaryOperator parameter) {
        if (coupling == 0) return Double.POSITIVE_INFINITY;
        double low = 0;
        double high = 1 / coupling;
        for (int step = 0; step < 100; step++) {
            double middle = (low + high) / 2;
            if (parameter.applyAsDouble(middle) < 1) low = middle;
            else high = middle;
        }
        return low;
    }

    /** The plan of a certified run, or a refusal where nothing is proved. */
    public BernsteinPlan plan(SeriesContext context, MonomialEstimator walks, int index, double signedTime) {
        List<Summand> observable = context.observables().get(index).terms();
        Settings settings = context.settings();
        double time = Math.abs(signedTime);
        TermBounds.Rising sharp = sharp(observable, time);
        if (!(2 * sharp.x() < 1)) {
            throw new ProblemException(
                    Keys.TIMES,
                    String.format(
                            Locale.ROOT,
                            "nothing is proved at time %s: the bound misses convergence by a factor of %.3g, and holds up to time %.3g; run without certified for an estimate",
                            signedTime,
                            2 * sharp.x(),
                            longestSharpTime()));
        }
        int order = walks.isFree(index)
                ? 0
                : settings.order().orElse(sharp.orderFor(settings.error() / 2).orElse(Integer.MAX_VALUE));
        if (order > Settings.MAX_ORDER) {
            throw new ProblemException(
                    Keys.ERROR,
                    "a proof of this error at time " + signedTime + " needs more orders than the limit of "
                            + Settings.MAX_ORDER + "; ask for a larger error");
        }
        double columnNorm = columnNorm(time).at(time);
        TermBounds exact = walk(observable, time, columnNorm, walks.evolvesState());
        TermBounds tabled = walk(observable, time, columnNorm + walks.rowError(), walks.evolvesState());
        double[] ranges = new double[order + 1];
        Arrays.setAll(ranges, tabled::term);
        // A term is multilinear in the rows, so their error moves it by no more than it moves the bound.
        double bias = 1e-10 * sharp.norm();
        for (int k = 0; k <= order; k++) bias += ranges[k] - exact.term(k);
        double remainder = walks.isFree(index) ? 0 : sharp.remainder(order);
        return new BernsteinPlan(context, index, signedTime, ranges, bias + remainder);
    }
}
