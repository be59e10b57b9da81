package dev.ettore.engine.derived;

import dev.ettore.lattice.drive.Signal;
import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.drive.Timeline;
import dev.ettore.lattice.hamiltonian.Majoranas;
import dev.ettore.lattice.hamiltonian.Terms;
import dev.ettore.lattice.majorana.Polynomial;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.Observable;
import dev.ettore.problem.Observables;
import dev.ettore.problem.Operator;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.model.BondCurrent;
import dev.ettore.problem.model.Description;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Breaks up the observables of one time that are no fixed operator. */
record OneTimeParts(Parts parts, Description model, Settings settings, Span span, Deadline deadline) {
    /** Operator terms, over all the structure factors of a run. */
    static final long MAX_PAIR_TERMS = 2_000_000;

    /** The share of the target that a product gets; each factor gets the rest. This and the next are chosen, and set only the speed: errors are added up as they come out. */
    private static final double PRODUCT_SHARE = 0.7;

    /** Each of the n parts of a current gets the target over n times this. It is below 1 since their strengths seldom peak together. */
    private static final double CURRENT_SHARE = 0.75;

    /** Chosen: a part is divided by its scale, which therefore cannot be 0. */
    private static final double LEAST_SCALE = 1e-9;

    private Derived single(String name, Function<Row, Sum> sum) {
        return row -> List.of(sum.apply(row).estimate(name, row, settings.error()));
    }

    Derived operator(String name, Operator operator) {
        Parts.Part part = parts.add(operator, 1);
        return single(name, row -> new Sum(false).add(1, row.of(part)));
    }

    /** With {@code constantVaries}, the part that is not driven differs between realizations, so each member builds its own. */
    Derived energy(String name, Terms terms, double scale, boolean constantVaries) {
        List<Signal> signals = List.copyOf(terms.driven().keySet());
        Timeline timeline = new Timeline(signals, span, Deadline.none());
        double spread = Math.sqrt(1.0 + signals.size());
        Parts.Part constant = constantVaries
                ? parts.add(new Observable.Energy(scale * spread), spread)
                : parts.add(terms, scale, spread);
        List<Parts.Part> driven = new ArrayList<>();
        for (Terms part : terms.driven().values())
            driven.add(parts.add(part, scale, spread * Math.max(timeline.peak(driven.size()), LEAST_SCALE)));
        return single(name, row -> {
            Sum sum = new Sum(false).add(1, row.of(constant));
            for (int m = 0; m < driven.size(); m++) sum.add(signals.get(m).at(row.time()), row.of(driven.get(m)));
            return sum;
        });
    }

    Derived current(String name, Description whole, Observable.Current current, UnaryOperator<Operator> fold) {
        List<BondCurrent.Share> shares = new BondCurrent(whole, current.from(), current.to(), current.spin()).shares();
        if (shares.stream().noneMatch(share -> share.strength().dependsOnTime()))
            return operator(
                    name, fold.apply(whole.observables().current(current.from(), current.to(), current.spin())));
        List<Signal> signals = shares.stream()
                .map(share -> new Signal(Keys.HOPPING, share.strength()))
                .toList();
        Timeline timeline = new Timeline(signals, span, Deadline.none());
        List<Parts.Part> carried = new ArrayList<>();
        for (int i = 0; i < shares.size(); i++) {
            double scale = Math.max(CURRENT_SHARE * shares.size() * timeline.peak(i), LEAST_SCALE);
            carried.add(parts.add(fold.apply(shares.get(i).operator()), scale));
        }
        return single(name, row -> {
            Sum sum = new Sum(false);
            for (int i = 0; i < carried.size(); i++) sum.add(signals.get(i).at(row.time()), row.of(carried.get(i)));
            return sum;
        });
    }

    Derived connected(String name, Operator first, Operator second) {
        double firstNorm = hermitianNorm(name, first);
        double secondNorm = hermitianNorm(name, second);
        hermitianNorm(name, first.times(second));
        Parts.Part product = parts.add(first.times(second), 1 / PRODUCT_SHARE);
        Parts.Part a = parts.add(first, secondNorm / (1 - PRODUCT_SHARE));
        Parts.Part b = parts.add(second, firstNorm / (1 - PRODUCT_SHARE));
        return single(name, row -> new Sum(false).add(1, row.of(product)).addProduct(-1, row.of(a), row.of(b)));
    }

    private double hermitianNorm(String name, Operator operator) {
        Polynomial polynomial = Majoranas.of(operator, model.modes(), Keys.observable(name), deadline);
        if (Majoranas.nonHermitianTerm(polynomial).isPresent())
            throw new ProblemException(
                    Keys.observable(name), "a connected correlation needs two Hermitian operators that commute");
        List<Summand> terms = polynomial.realPart();
        return Math.max(Math.max(Summand.norm(terms), Math.abs(Summand.constant(terms))), LEAST_SCALE);
    }

    /** The first of each pair of sites need only lie in {@code block}, which the whole lattice repeats. {@code lacking} is an error to add. */
    Derived structureFactor(
            String name, Observable.StructureFactor factor, int[] block, boolean isBragg, double lacking) {
        Lattice lattice = model.lattice();
        if (factor.magnetic() && model.modesPerSite() == 1)
            throw new ProblemException(Keys.observable(name), "this model has no spin");
        IntToDoubleFunction phase = site -> IntStream.range(0, factor.k().size())
                .mapToDouble(d -> factor.k().get(d) * lattice.coordinate(site, d))
                .sum();
        // Half filling is taken away wherever that changes nothing, since it would only add noise.
        boolean centred = !factor.magnetic() && (factor.connected() || !isBragg);
        Operator offset =
                new Operator(List.of(new Operator.Term(centred ? -model.modesPerSite() / 2.0 : 0, 0, List.of())));
        IntFunction<Operator> local = site -> factor.magnetic()
                ? model.observables().magnetisation(site)
                : model.observables().density(site, Observables.Spin.BOTH).plus(offset);
        List<Operator.Term> terms = new ArrayList<>();
        for (int site : block) {
            deadline.check();
            Operator others = weighted(
                    IntStream.range(0, lattice.sites()),
                    local,
                    other -> StrictMath.cos(phase.applyAsDouble(site) - phase.applyAsDouble(other)));
            terms.addAll(
                    local.apply(site).times(1.0 / block.length).times(others).terms());
        }
        boolean subtracts = factor.connected() && isBragg;
        Parts.Part whole = parts.add(new Operator(terms), subtracts ? 1 / PRODUCT_SHARE : 1);
        List<Parts.Part> means = new ArrayList<>();
        for (DoubleUnaryOperator wave : List.<DoubleUnaryOperator>of(StrictMath::cos, StrictMath::sin)) {
            IntToDoubleFunction weight = site -> wave.applyAsDouble(phase.applyAsDouble(site)) / block.length;
            if (subtracts)
                means.add(parts.add(weighted(Arrays.stream(block), local, weight), Math.sqrt(lattice.sites())));
        }
        return single(name, row -> {
            Sum sum = new Sum(false).add(1, row.of(whole));
            for (Parts.Part mean : means) sum.addProduct(-lattice.sites(), row.of(mean), row.of(mean));
            return sum.addError(
                    lacking,
                    settings.error(),
                    "the state's correlations reach beyond the largest torus; ask for a larger error, or raise the temperature");
        });
    }

    static Operator weighted(IntStream sites, IntFunction<Operator> local, IntToDoubleFunction weight) {
        return new Operator(sites.boxed()
                .flatMap(site -> local.apply(site).times(weight.applyAsDouble(site)).terms().stream())
                .toList());
    }
}
