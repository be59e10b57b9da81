package dev.ettore;

import dev.ettore.numeric.random.RandomStream;
import dev.ettore.problem.Formula;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Method;
import dev.ettore.problem.Model;
import dev.ettore.problem.Observable;
import dev.ettore.problem.Observables;
import dev.ettore.problem.Operator;
import dev.ettore.problem.OperatorModel;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import dev.ettore.result.Estimate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One problem of the {@link CoverageSweep}, with the features that it is counted under.
 *
 * @param exact gives the true value of each of its estimates
 */
record SweepCase(List<String> features, Problem problem, Settings settings, Function<List<Estimate>, double[]> exact) {
    private static final List<Method> ESTIMATING = List.of(Method.SUMMED, Method.MONOMIAL, Method.PROPAGATION);

    /** A large lattice takes seconds to set up. */
    private static final double SECONDS_EACH = 2;

    private static final double SECONDS_FOR_LARGE = 20;

    static SweepCase draw(long seed) {
        Random random = new Random(RandomStream.derive(0, seed));
        SweepCase drawn =
                switch ((int) (seed % 18)) {
                    case 0 -> everyday(random);
                    case 1, 2 -> curve(random);
                    case 3 -> scales(random);
                    case 4 -> weakLink(random);
                    case 5 -> cone(random);
                    case 6, 7 -> disorder(random);
                    case 8 -> resummed(random);
                    case 10, 11 -> driven(random);
                    case 12 -> twoTimes(random);
                    case 13 -> LatticeCases.correlation(random);
                    case 14 -> LatticeCases.momentum(random);
                    case 15 -> LatticeCases.structureFactor(random);
                    case 16 -> LatticeCases.impurity(random);
                    case 17 -> LatticeCases.drivenCurrent(random);
                    default -> random.nextBoolean() ? frozen(random) : scales(random);
                };
        String method = drawn.settings.method().name().toLowerCase(Locale.ROOT);
        return new SweepCase(
                Stream.concat(drawn.features.stream(), Stream.of(method)).toList(),
                drawn.problem,
                drawn.settings
                        .withSeed(seed)
                        .withMaxSeconds(
                                drawn.features.contains("infinite") || drawn.features.contains("large")
                                        ? SECONDS_FOR_LARGE
                                        : SECONDS_EACH),
                drawn.exact);
    }

    static double logUniform(Random random, double least, double most) {
        return least * Math.pow(most / least, random.nextDouble());
    }

    static double signed(Random random, double size) {
        return random.nextBoolean() ? size : -size;
    }

    static <T> T oneOf(Random random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** The noise of monomial calls for a wider target. */
    private static Settings settings(Random random, Method method, double... times) {
        return Settings.at(times)
                .withMethod(method)
                .withError(logUniform(random, method == Method.MONOMIAL ? 2e-3 : 3e-4, 2e-2));
    }

    /** The longest λt that a method is tried at. */
    private static double action(Random random, Method method) {
        return logUniform(random, 0.02, method == Method.MONOMIAL ? 0.25 : 1.5);
    }

    /** {@code exact} is itself held to {@link FewParticles} in the other cases. */
    private static SweepCase againstExact(String feature, Problem problem, Settings settings) {
        return new SweepCase(
                List.of(feature),
                problem,
                settings,
                _ -> Runs.of(problem, settings.withMethod(Method.EXACT)).stream()
                        .mapToDouble(Estimate::value)
                        .toArray());
    }

    private static SweepCase everyday(Random random) {
        Method method = oneOf(random, ESTIMATING);
        Problem problem = RandomProblems.varied(random);
        if (method != Method.SUMMED && problem.model().modes() >= 4 && random.nextInt(3) == 0)
            problem = new Problem(
                    problem.model(),
                    new State.Clusters(List.of(Operator.parse("[0^ 3^] - 0.7 [1^ 2^]"))),
                    problem.observables());
        return againstExact(
                "everyday",
                problem,
                settings(
                        random,
                        method,
                        signed(random, random.nextDouble(0.1, 1) * (method == Method.MONOMIAL ? 0.3 : 1.5))));
    }

    private static LatticeModel small(Random random, double hopping, double interaction) {
        LatticeModel model =
                switch (random.nextInt(4)) {
                    case 0 -> Model.hubbard(Lattice.square(2), interaction);
                    case 1 -> Model.hubbard(Lattice.square(3).withPeriodic(List.of(random.nextBoolean())), interaction);
                    case 2 ->
                        Model.tV(
                                        Lattice.square(3 + random.nextInt(3))
                                                .withPeriodic(List.of(random.nextBoolean())),
                                        interaction)
                                .withPhase(random.nextInt(2) * random.nextDouble());
                    default ->
                        Model.kitaev(
                                Lattice.square(3 + random.nextInt(2)),
                                hopping * random.nextDouble(0.2, 1),
                                interaction);
                };
        return model.withHopping(hopping);
    }

    private static Problem observed(Random random, LatticeModel model, State state) {
        int a = random.nextInt(model.modes());
        int b = (a + 1 + random.nextInt(model.modes() - 1)) % model.modes();
        int[] modes = oneOf(
                random, List.of(new int[] {a, a}, new int[] {a, b}, new int[] {a, a, b, b}, new int[] {0, 0, 1, 1}));
        return Problem.of(model, state).observe("a", new Operator(List.of(Operator.Term.pairs(1, 0, modes))));
    }

    private static State state(Random random, Model model, double scale) {
        return switch (random.nextInt(4)) {
            case 0 -> State.neel();
            case 1 -> State.ground().withChemicalPotential(scale * random.nextDouble(-0.9, 0.9));
            case 2 -> State.thermal(random.nextDouble(0.5, 4) / scale);
            default -> RandomProblems.fock(random, model.modes());
        };
    }

    /** Up to 25 periods of the fastest one-body beat, on a grid fine enough to be interpolated. */
    private static SweepCase curve(Random random) {
        Method method = random.nextInt(8) == 0 ? Method.MONOMIAL : Method.SUMMED;
        double scale = logUniform(random, 1e-4, 1e2);
        double end = logUniform(random, 1, 25) * Math.PI / 2;
        LatticeModel model = small(random, scale, signed(random, action(random, method) / end) * scale);
        int count = (int) ((4.5 * end + 12) * random.nextDouble(1, 3));
        double last = signed(random, end / scale);
        double[] times = IntStream.rangeClosed(1, count)
                .mapToDouble(i -> last * i / count)
                .toArray();
        Settings settings = settings(random, method, times);
        return againstExact(
                "curves",
                observed(random, model, state(random, model, scale)),
                settings.withError(Math.max(settings.error() / 2, method == Method.MONOMIAL ? 5e-3 : 5e-4)));
    }

    /** Hopping, potential and interaction each on a scale of its own. */
    private static SweepCase scales(Random random) {
        Method method = oneOf(random, ESTIMATING);
        double hopping = logUniform(random, 1e-4, 1e2);
        double potential = random.nextBoolean() ? 0 : logUniform(random, 1e-4, 1e2);
        double interaction = logUniform(random, 1e-4, 1e2);
        double time = Math.min(
                action(random, method) / interaction, logUniform(random, 3, 1000) / Math.max(hopping, potential));
        LatticeModel bare = small(random, hopping, signed(random, interaction));
        LatticeModel model =
                bare.withPotential(IntStream.range(0, bare.lattice().sites())
                        .mapToObj(_ -> potential * random.nextInt(2))
                        .toList());
        return againstExact(
                "scales", observed(random, model, state(random, model, hopping)), settings(random, method, time));
    }

    /** Ramps, jumps, short pulses and fast shaking, of size about 1, on any strength. */
    private static LatticeModel shaken(Random random, LatticeModel model, double end) {
        double at = random.nextDouble(0.1, 0.9) * end;
        double width = logUniform(random, 1e-3, 0.5);
        String shape = oneOf(
                random,
                List.of(
                        "min(abs(t / " + at + "), 1)",
                        "step(t - " + at + ")",
                        "exp(-((t - " + at + ") / " + width + ")^2) * " + 0.3 / Math.sqrt(width),
                        "cos(" + logUniform(random, 1, 100) + " * t)",
                        "abs(sin(5 * t))"));
        LatticeModel.Parameter parameter = oneOf(
                random,
                List.of(
                        LatticeModel.Parameter.INTERACTION,
                        LatticeModel.Parameter.HOPPING,
                        LatticeModel.Parameter.PHASE,
                        LatticeModel.Parameter.POTENTIAL));
        String size =
                switch (parameter) {
                    case INTERACTION ->
                        model.interaction() + (model.modesPerSite() == 2 && random.nextBoolean() ? " * x" : "");
                    case POTENTIAL -> "x * " + logUniform(random, 0.3, 20);
                    default -> "1.2";
                };
        return model.with(parameter, Formula.parse(size + " * " + shape));
    }

    private static double[] pointOrCurve(Random random, double end) {
        int count = random.nextInt(3) == 0 ? 60 : 1;
        return IntStream.rangeClosed(1, count).mapToDouble(i -> end * i / count).toArray();
    }

    private static SweepCase driven(Random random) {
        double end = signed(random, random.nextDouble(0.5, 2));
        LatticeModel model = small(random, 1, signed(random, action(random, Method.SUMMED) / end));
        for (int drives = random.nextInt(1, 3); drives > 0; drives--) model = shaken(random, model, end);
        return againstExact(
                "drives",
                observed(random, model, state(random, model, 1)),
                settings(random, Method.SUMMED, pointOrCurve(random, end)));
    }

    private static SweepCase twoTimes(Random random) {
        double end = random.nextDouble(0.5, 2);
        LatticeModel still = small(random, 1, signed(random, action(random, Method.SUMMED) / end));
        LatticeModel model = random.nextBoolean() ? still : shaken(random, still, end);
        int a = random.nextInt(model.modes());
        int b = (a + model.modesPerSite() * random.nextInt(2)) % model.modes();
        double rightTime = random.nextInt(2) * random.nextDouble(end);
        Observable.Green.Kind kind = oneOf(random, List.of(Observable.Green.Kind.values()));
        Observable.Green.Ends ends = random.nextBoolean()
                ? new Observable.Green.Modes(List.of(a), List.of(b))
                : new Observable.Momentum(List.of(2 * Math.PI / model.lattice().sites()), Observables.Spin.BOTH);
        Observable observable =
                switch (random.nextInt(3)) {
                    case 0 ->
                        new Observable.TwoTime(
                                new Operator(List.of(Operator.Term.pairs(1, 0, a, b))),
                                new Operator(List.of(Operator.Term.pairs(1, 0, b, a))),
                                rightTime);
                    case 1 -> new Observable.Green(kind, ends, rightTime);
                    default -> new Observable.Spectrum(kind, ends, List.of(-3.0, -1.0, 0.0, 0.5, 2.0), end);
                };
        double[] times =
                observable instanceof Observable.Spectrum ? new double[] {rightTime / 4} : pointOrCurve(random, end);
        return againstExact(
                "two times",
                Problem.of(model, state(random, model, 1)).observe("a", observable),
                settings(random, Method.SUMMED, times));
    }

    private static SweepCase frozen(Random random) {
        boolean isFull = random.nextInt(3) == 0;
        LatticeModel model =
                small(random, isFull ? 1 : logUniform(random, 1e-4, 3e-2), signed(random, logUniform(random, 0.1, 3)));
        Method method = random.nextInt(4) == 0 ? Method.PROPAGATION : Method.SUMMED;
        State full = random.nextBoolean()
                ? State.ground().withChemicalPotential(10)
                : new State.Occupied(IntStream.range(0, model.modes()).boxed().toList());
        Problem problem = observed(random, model, isFull ? full : RandomProblems.fock(random, model.modes()));
        return againstExact("frozen", problem, settings(random, method, random.nextDouble(0.3, 1.2)));
    }

    private static SweepCase resummed(Random random) {
        Settings settings = Settings.at(random.nextDouble(0.5, 2.5))
                .withError(1e-2)
                .withResummation(true)
                .withOrder(random.nextInt(4, 9))
                .withSamples(1024L << random.nextInt(4));
        return againstExact("resum", RandomProblems.varied(random), settings);
    }

    private static SweepCase onGraph(
            String feature,
            List<FewParticles.Edge> edges,
            double[] potentials,
            List<Integer> filled,
            int a,
            int b,
            Settings settings) {
        List<Operator.Term> free = new ArrayList<>();
        List<Operator.Term> interacting = new ArrayList<>();
        for (int site = 0; site < potentials.length; site++)
            free.add(Operator.Term.pairs(potentials[site], 0, site, site));
        for (FewParticles.Edge edge : edges) {
            free.add(Operator.Term.pairs(-edge.hopping(), 0, edge.from(), edge.to()));
            free.add(Operator.Term.pairs(-edge.hopping(), 0, edge.to(), edge.from()));
            interacting.add(Operator.Term.pairs(edge.interaction(), 0, edge.from(), edge.from(), edge.to(), edge.to()));
        }
        Problem problem = Problem.of(
                        new OperatorModel(potentials.length, new Operator(free), new Operator(interacting), 1),
                        new State.Occupied(filled))
                .observe(
                        "a",
                        new Operator(List.of(Operator.Term.pairs(0.5, 0, a, b), Operator.Term.pairs(0.5, 0, b, a))));
        return new SweepCase(
                List.of(feature),
                problem,
                settings,
                found -> found.stream()
                        .mapToDouble(e -> new FewParticles(edges, filled).correlation(potentials, e.time(), a, b))
                        .toArray());
    }

    /** A short chain with one weak bond, over a time in which that bond matters, beside levels that are far higher. */
    private static SweepCase weakLink(Random random) {
        Method method = oneOf(random, List.of(Method.SUMMED, Method.MONOMIAL, Method.EXACT, Method.PROPAGATION));
        int sites = random.nextInt(4, 7);
        int weak = random.nextInt(sites - 1);
        double link = logUniform(random, 1e-3, 1e-1);
        double time = logUniform(random, 0.03, 1) / link;
        double interaction = signed(random, action(random, method) / time);
        double others = random.nextBoolean() ? 1 : link;
        List<FewParticles.Edge> edges = IntStream.range(0, sites - 1)
                .mapToObj(i -> new FewParticles.Edge(i, i + 1, i == weak ? link : others, interaction))
                .toList();
        double wall = random.nextBoolean() ? 0 : logUniform(random, 1, 1000) / time;
        double[] potentials = IntStream.range(0, sites)
                .mapToDouble(site -> site >= sites - 2 ? wall : 0)
                .toArray();
        int a = random.nextInt(sites);
        return onGraph(
                "weak links",
                edges,
                potentials,
                random.ints(0, sites).distinct().limit(2).boxed().toList(),
                a,
                random.nextBoolean() ? a : random.nextInt(sites),
                settings(random, method, time));
    }

    /** Two chains, too long to be taken whole, that only a faint interaction or hop joins. */
    private static SweepCase cone(Random random) {
        int length = random.nextInt(13, 17);
        double across = signed(random, logUniform(random, 1e-5, 1e-1));
        double leak = random.nextInt(3) == 0 ? logUniform(random, 1e-5, 1e-2) : 0;
        double along = random.nextBoolean() ? 0 : across;
        List<FewParticles.Edge> edges = new ArrayList<>();
        for (int i = 0; i < length; i++) {
            edges.add(new FewParticles.Edge(i, length + i, leak, across));
            for (int first = 0; first <= length && i + 1 < length; first += length)
                edges.add(new FewParticles.Edge(first + i, first + i + 1, 1, along));
        }
        int middle = length / 2;
        List<Integer> filled = List.of(middle, length + middle + random.nextInt(-1, 2));
        int a = middle + random.nextInt(-1, 2);
        Settings settings = Settings.at(random.nextDouble(0.3, 1.5))
                .withError(Math.max(1e-5, Math.abs(across) * logUniform(random, 0.02, 0.3)))
                .withMethod(random.nextInt(5) == 0 ? Method.PROPAGATION : Method.SUMMED);
        return onGraph("light cone", edges, new double[2 * length], filled, a, a + random.nextInt(2), settings);
    }

    /** The truth is the mean over all realizations, which the oracle draws until its own noise is small beside the bar. */
    private static SweepCase disorder(Random random) {
        Method method = oneOf(
                random,
                List.of(Method.SUMMED, Method.SUMMED, Method.SUMMED, Method.EXACT, Method.EXACT, Method.PROPAGATION));
        int sites = random.nextInt(4, method == Method.PROPAGATION ? 5 : 7);
        double strength = logUniform(random, 0.5, 20);
        double time = random.nextDouble(0.5, 3);
        double interaction = signed(random, action(random, method) / time / 2);
        List<Integer> filled = random.nextBoolean() ? List.of(0, 1) : List.of(0, 2);
        int site = random.nextBoolean() ? sites - 1 : random.nextInt(sites);
        LatticeModel model = Model.tV(Lattice.square(sites), interaction).withDisorder(strength, random.nextLong());
        Problem problem = Problem.of(model, new State.Occupied(filled))
                .observe("n", new Operator(List.of(Operator.Term.pairs(1, 0, site, site))));
        int realizations = (int) logUniform(random, 2, 80);
        Settings settings = Settings.at(time)
                .withMethod(method)
                .withRealizations(realizations)
                .withError(logUniform(random, 0.08, 1.5) / Math.sqrt(realizations));
        FewParticles oracle = new FewParticles(
                IntStream.range(0, sites - 1)
                        .mapToObj(i -> new FewParticles.Edge(i, i + 1, 1, interaction))
                        .toList(),
                filled);
        return new SweepCase(List.of("disorder"), problem, settings, found -> {
            double sum = 0;
            double squares = 0;
            int count = 0;
            while (count < 3000
                    || (count < 100_000
                            && Math.sqrt(squares - sum * sum / count) / count
                                    > found.getFirst().error() / 10)) {
                double value = oracle.correlation(
                        random.doubles(sites, -strength, strength).toArray(), time, site, site);
                sum += value;
                squares += value * value;
                count++;
            }
            return new double[] {sum / count};
        });
    }
}
