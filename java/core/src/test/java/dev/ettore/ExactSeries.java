package dev.ettore;

import dev.ettore.method.sampling.Estimator;
import dev.ettore.method.summed.SummedSolver;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.random.Moments;
import dev.ettore.numeric.random.RandomStream;
import dev.ettore.problem.Expansion;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Model;
import dev.ettore.problem.Operator;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * The exact series of a seeded Hubbard or t-V cluster, with what the method summed sees of it.
 *
 * @param sum the value that the terms add up to
 * @param norm the observable's Majorana 1-norm
 * @param degree the observable's
 * @param lambdaT the interaction's rate times the time
 */
public record ExactSeries(List<Order> orders, double sum, double norm, int degree, double lambdaT) {
    public static final int HIGHEST = 8;

    /** The samples that measure an order's envelope and spread. */
    public static final int SAMPLES = 1024;

    /**
     * One term.
     *
     * @param sampled the mean of its samples
     * @param envelope their mean magnitude
     * @param spread their standard deviation
     */
    public record Order(double exact, double sampled, double envelope, double spread) {}

    /** The two modes of a term {@code λ n_a n_b}. */
    private record Pair(int a, int b) {}

    /**
     * Product states are expanded plainly, and ground states around their mean field. Half of the product states have no
     * potential, so that odd orders may vanish.
     */
    public static ExactSeries draw(long seed) {
        Random random = new Random(RandomStream.derive(7, seed));
        boolean isGround = random.nextInt(3) == 0;
        double time = random.nextDouble(0.5, 3);
        LatticeModel model = model(random, time, isGround || random.nextBoolean() ? random.nextDouble(0.2, 1.5) : 0);
        int modes = model.modes();
        int particles = model.modesPerSite() * random.nextInt(2, model.lattice().sites() / 2 + 2);
        List<Integer> filled = random.nextBoolean()
                ? neel(model)
                : random.ints(0, modes)
                        .distinct()
                        .limit(particles)
                        .sorted()
                        .boxed()
                        .toList();
        RealMatrix oneBody = oneBody(model);
        RealMatrix orbitals = isGround ? lowest(oneBody, particles) : localised(modes, filled);
        RealMatrix reference = isGround
                ? orbitals.multiplyTransposed(orbitals)
                : MatrixUtils.createRealIdentityMatrix(modes).scalarMultiply(0.5);

        List<Pair> pairs = pairs(model);
        Operator field = meanField(pairs, reference).times(model.interaction());
        Operator bare = new Operator(pairs.stream()
                .map(pair -> Operator.Term.pairs(model.interaction(), 0, pair.a, pair.a, pair.b, pair.b))
                .toList());
        Measured measured = measured(random, model, pairs);
        FockSector sector = new FockSector(modes, orbitals.getColumnDimension());
        double[] state = sector.slater(orbitals);
        Operator free = operator(oneBody);
        double[] exact =
                sector.series(free.plus(field), bare.plus(field.times(-1)), measured.operator, state, time, HIGHEST);
        double sum = sector.series(free.plus(bare), Operator.ZERO, measured.operator, state, time, 0)[0];

        Problem problem = Problem.of(
                        model, isGround ? State.ground().withParticles(particles) : new State.Occupied(filled))
                .observe("a", measured.operator);
        Settings settings = Settings.at(time)
                .withOrder(HIGHEST)
                .withExpansion(isGround ? Expansion.MEAN_FIELD : Expansion.PLAIN)
                .withThreads(1);
        double lambdaT = rate(pairs, modes) * Math.abs(model.interaction()) * time;
        return new ExactSeries(orders(exact, problem, settings), sum, measured.norm, measured.degree, lambdaT);
    }

    private static LatticeModel model(Random random, double time, double disorder) {
        boolean hasSpin = random.nextBoolean();
        int sites = hasSpin ? random.nextInt(4, 7) : random.nextInt(6, 13);
        Lattice lattice = sites % 2 == 0 && random.nextInt(3) == 0
                ? Lattice.square(sites / 2, 2).withPeriodic(List.of(false, false))
                : Lattice.square(sites).withPeriodic(List.of(random.nextBoolean()));
        double coupling = SweepCase.signed(random, SweepCase.logUniform(random, 0.8, 5) / time);
        return (hasSpin ? Model.hubbard(lattice, coupling) : Model.tV(lattice, coupling / 2))
                .withDisorder(disorder, random.nextLong());
    }

    private static List<Integer> neel(LatticeModel model) {
        int perSite = model.modesPerSite();
        return IntStream.range(0, model.modes())
                .filter(mode -> model.lattice().isEven(mode / perSite) == (mode % perSite == 0))
                .boxed()
                .toList();
    }

    private static List<Lattice.Link> links(Lattice lattice) {
        return IntStream.range(0, lattice.sites())
                .mapToObj(lattice::links)
                .flatMap(List::stream)
                .filter(link -> link.bond().role() == Lattice.Role.NEAREST)
                .distinct()
                .toList();
    }

    private static RealMatrix oneBody(LatticeModel model) {
        int perSite = model.modesPerSite();
        RealMatrix h = MatrixUtils.createRealMatrix(model.modes(), model.modes());
        for (int mode = 0; mode < model.modes(); mode++) h.setEntry(mode, mode, model.potential(mode / perSite, 0));
        for (Lattice.Link link : links(model.lattice())) {
            for (int spin = 0; spin < perSite; spin++) {
                h.setEntry(perSite * link.from() + spin, perSite * link.to() + spin, -1);
                h.setEntry(perSite * link.to() + spin, perSite * link.from() + spin, -1);
            }
        }
        return h;
    }

    private static Operator operator(RealMatrix oneBody) {
        List<Operator.Term> terms = new ArrayList<>();
        for (int a = 0; a < oneBody.getRowDimension(); a++)
            for (int b = 0; b < oneBody.getRowDimension(); b++)
                if (oneBody.getEntry(a, b) != 0) terms.add(Operator.Term.pairs(oneBody.getEntry(a, b), 0, a, b));
        return new Operator(terms);
    }

    private static RealMatrix lowest(RealMatrix oneBody, int particles) {
        EigenDecompositionSymmetric levels = new EigenDecompositionSymmetric(oneBody);
        List<Integer> byEnergy = IntStream.range(0, oneBody.getRowDimension())
                .boxed()
                .sorted(Comparator.comparingDouble(levels::getEigenvalue))
                .toList();
        RealMatrix orbitals = MatrixUtils.createRealMatrix(byEnergy.size(), particles);
        for (int i = 0; i < particles; i++) orbitals.setColumnVector(i, levels.getEigenvector(byEnergy.get(i)));
        return orbitals;
    }

    private static RealMatrix localised(int modes, List<Integer> filled) {
        RealMatrix orbitals = MatrixUtils.createRealMatrix(modes, filled.size());
        for (int i = 0; i < filled.size(); i++) orbitals.setEntry(filled.get(i), i, 1);
        return orbitals;
    }

    private static List<Pair> pairs(LatticeModel model) {
        if (model.modesPerSite() == 2)
            return IntStream.range(0, model.lattice().sites())
                    .mapToObj(site -> new Pair(2 * site, 2 * site + 1))
                    .toList();
        return links(model.lattice()).stream()
                .map(link -> new Pair(link.from(), link.to()))
                .toList();
    }

    /** The Hartree–Fock field of {@code Σ n_a n_b} in a state of this one-body density matrix. */
    private static Operator meanField(List<Pair> pairs, RealMatrix density) {
        RealMatrix field = MatrixUtils.createRealMatrix(density.getRowDimension(), density.getRowDimension());
        for (Pair pair : pairs) {
            field.addToEntry(pair.a, pair.a, density.getEntry(pair.b, pair.b));
            field.addToEntry(pair.b, pair.b, density.getEntry(pair.a, pair.a));
            field.addToEntry(pair.a, pair.b, -density.getEntry(pair.a, pair.b));
            field.addToEntry(pair.b, pair.a, -density.getEntry(pair.a, pair.b));
        }
        return operator(field);
    }

    /** {@code max_a ‖[V, γ_a]‖₁}: each pair that holds a mode adds a half. */
    private static double rate(List<Pair> pairs, int modes) {
        double[] rates = new double[modes];
        for (Pair pair : pairs) {
            rates[pair.a] += 0.5;
            rates[pair.b] += 0.5;
        }
        return Arrays.stream(rates).max().orElseThrow();
    }

    private record Measured(Operator operator, double norm, int degree) {}

    /** A density, the product of two that interact, or a hop. */
    private static Measured measured(Random random, LatticeModel model, List<Pair> pairs) {
        Pair pair = SweepCase.oneOf(random, pairs);
        Lattice.Link link = SweepCase.oneOf(random, links(model.lattice()));
        int from = model.modesPerSite() * link.from();
        int to = model.modesPerSite() * link.to();
        return switch (random.nextInt(5)) {
            case 0, 1 -> new Measured(Operator.parse("[%d^ %d]".formatted(pair.a, pair.a)), 0.5, 2);
            case 2, 3 -> new Measured(Operator.parse("[%1$d^ %1$d %2$d^ %2$d]".formatted(pair.a, pair.b)), 0.75, 4);
            default -> new Measured(Operator.parse("[%1$d^ %2$d] + [%2$d^ %1$d]".formatted(from, to)), 1, 2);
        };
    }

    private static List<Order> orders(double[] exact, Problem problem, Settings settings) {
        Estimator estimator = Runs.estimator(problem, settings, Backend.tuned(), SummedSolver.STANDARD);
        List<Order> orders = new ArrayList<>(List.of(new Order(exact[0], exact[0], Math.abs(exact[0]), 0)));
        for (int k = 1; k <= HIGHEST; k++) {
            Moments samples = Runs.samples(estimator, 0, settings.times().getFirst(), k, SAMPLES);
            double mean = samples.sum / SAMPLES;
            double spread = Math.sqrt(Math.max(0, samples.squares / SAMPLES - mean * mean));
            orders.add(new Order(exact[k], mean, samples.absolute / SAMPLES, spread));
        }
        return orders;
    }

    /** The largest distance of a sampled term from the exact one, in standard errors of independent samples. */
    public double worstMismatch() {
        return orders.stream()
                .mapToDouble(k -> Math.abs(k.sampled - k.exact) / (k.spread / Math.sqrt(SAMPLES) + 1e-6))
                .max()
                .orElseThrow();
    }
}
