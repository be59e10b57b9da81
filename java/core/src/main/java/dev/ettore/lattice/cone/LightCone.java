package dev.ettore.lattice.cone;

import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.hamiltonian.Hamiltonian;
import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.majorana.Monomial;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.motion.FreeDynamics;
import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.random.RandomStream;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.keys.Keys;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The sites that an observable can reach in a given time, and an estimate of the error from leaving out the rest.
 *
 * <p>A wave starts on the observable with random phases and evolves under H₀, while the interaction leaks weight to
 * the modes that share a vertex with it. A site's weight is the most that it ever holds. Ballistic fronts and Anderson
 * localisation are thus both measured, not assumed.
 * <p>A site that only hops link acts at second order, through its weight. One whose density stands in a vertex acts at first
 * order, through its mean field, and is priced by the weight of that vertex's other sites.
 * <p>Its constants are chosen. {@code LightConeTest} holds the error against what the sites that are left out really change.
 *
 * @param error for an observable of Majorana norm 1
 * @param keptForMeanField whether sites that the weights alone would leave out are needed
 */
public record LightCone(Region region, double error, boolean keptForMeanField) {
    /** How far past the tolerance the mean fields of the lightest sites must be to count as needed. Their price is cautious. */
    private static final double MEAN_FIELD_MARGIN = 20;

    /** The margin on the error that a weight causes. */
    private static final double WEIGHT_MARGIN = 4;

    /** Each slice of time leaks one vertex further, so there are more of them than orders in the series. */
    private static final int LEAST_SLICES = 16;

    private static final int WHOLE_UP_TO = 24;
    private static final int MAX_EXPLORED_MODES = 16 * Region.MAX_MODES;
    private static final double MAX_PHASE = 1e5;

    /**
     * The cone of these terms.
     *
     * @param correlated whether the state joins distant sites, so that the error is the amplitude and not the weight
     * @param tolerance the most that {@link #error} may be
     */
    public static LightCone of(
            Hamiltonian hamiltonian,
            Stream<Summand> observed,
            Span span,
            boolean correlated,
            double tolerance,
            Deadline deadline) {
        if (hamiltonian.modes() <= WHOLE_UP_TO) return whole(hamiltonian, span);
        double time = span.reach();
        Set<Integer> support = observed.flatMapToInt(term -> term.monomial().modes())
                .mapToObj(mode -> mode / hamiltonian.modesPerSite())
                .collect(Collectors.toCollection(TreeSet::new));
        Region.requireWithinLimit((long) support.size() * hamiltonian.modesPerSite(), Keys.OBSERVABLES);
        if (support.isEmpty()) support.add(0);
        Set<Integer> ball = new TreeSet<>(support);
        Set<Integer> shell = support;
        for (int radius = 0, step = 8; ; radius += step, step = Math.max(4, radius / 2)) {
            for (int i = 0; i < step && !shell.isEmpty(); i++) shell = nextShell(hamiltonian, shell, ball, deadline);
            int[] sites = ball.stream().mapToInt(Integer::intValue).toArray();
            Region explored = new Region(hamiltonian, sites);
            FreeDynamics free = FreeDynamics.of(explored.plainFree(span));
            requireReachable(free, time);
            double[] weights = weights(explored, free, sites, support, span, deadline);
            // A weight w shifts levels by about w × bandwidth, and each vertex multiplies what is felt.
            double gain = WEIGHT_MARGIN * (1 + free.frequency() * time) * (1 + explored.strength(span) * time);
            double cut = correlated ? tolerance * tolerance / gain : tolerance / gain;
            double[] prices = weights.clone();
            if (!correlated) addMeanFields(explored, span, weights, time / (1 + free.frequency() * time), prices);
            double beyond = 0;
            for (int site : shell) beyond += prices[Arrays.binarySearch(sites, site)];
            boolean enclosed = beyond <= cut / 2;
            BitSet dropped = lightest(prices, enclosed ? cut - beyond : cut);
            Region.requireWithinLimit(
                    (long) (sites.length - dropped.cardinality()) * hamiltonian.modesPerSite(), Keys.TIMES);
            if (!enclosed) continue;
            boolean needed = sum(prices, lightest(weights, cut - beyond)) > MEAN_FIELD_MARGIN * cut;
            int[] kept = IntStream.range(0, sites.length)
                    .filter(i -> !dropped.get(i))
                    .map(i -> sites[i])
                    .toArray();
            if (kept.length == hamiltonian.sites()) return new LightCone(explored, 0, needed);
            double discarded = beyond + sum(prices, dropped);
            return new LightCone(
                    new Region(hamiltonian, kept), correlated ? Math.sqrt(gain * discarded) : gain * discarded, needed);
        }
    }

    public static LightCone whole(Hamiltonian hamiltonian, Span span) {
        Region whole = Region.whole(hamiltonian, Keys.SIZE);
        requireReachable(FreeDynamics.of(whole.plainFree(span)), span.reach());
        return new LightCone(whole, 0, false);
    }

    /** The most sites whose prices add up to no more than the budget. */
    private static BitSet lightest(double[] prices, double budget) {
        BitSet chosen = new BitSet();
        double left = budget;
        for (int site : IntStream.range(0, prices.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> prices[i]))
                .toList()) {
            left -= prices[site];
            if (!(left >= 0)) break;
            chosen.set(site);
        }
        return chosen;
    }

    private static double sum(double[] prices, BitSet sites) {
        return sites.stream().mapToDouble(site -> prices[site]).sum();
    }

    /** A density in a vertex of coefficient c turns the vertex's other Majoranas at the rate 2c. */
    private static void addMeanFields(Region region, Span span, double[] weights, double duration, double[] prices) {
        int perSite = 2 * region.size() / weights.length;
        for (Summand term : region.peaks(span).interaction()) {
            Monomial vertex = term.monomial();
            for (int i = 0; i < vertex.degree(); i++) {
                if (!vertex.pairedAt(i)) continue;
                int site = vertex.index(i) / perSite;
                double felt = 0;
                for (int a : vertex.indices())
                    if (a / perSite != site) felt = Math.max(felt, Math.min(1, weights[a / perSite]));
                prices[site] += 2 * Math.abs(term.coefficient()) * duration * felt;
            }
        }
    }

    /** Refuses a time whose phases are too many to follow. */
    public static void requireReachable(FreeDynamics free, double time) {
        double phase = free.frequency() * time;
        if (phase <= MAX_PHASE) return;
        throw new ProblemException(
                Keys.TIMES,
                String.format(Locale.ROOT, "time × energy scale is %.3g, past the limit of %.0f", phase, MAX_PHASE));
    }

    /** The sites that share a term with this one, with repeats. */
    public static IntStream neighbours(Hamiltonian hamiltonian, int site) {
        return hamiltonian
                .around(site)
                .lists()
                .flatMap(List::stream)
                .flatMapToInt(term -> term.monomial().modes())
                .map(mode -> mode / hamiltonian.modesPerSite());
    }

    private static Set<Integer> nextShell(
            Hamiltonian hamiltonian, Set<Integer> shell, Set<Integer> ball, Deadline deadline) {
        Set<Integer> next = new TreeSet<>();
        for (int site : shell) {
            deadline.check();
            for (int neighbour : neighbours(hamiltonian, site).toArray()) if (ball.add(neighbour)) next.add(neighbour);
        }
        long modes = (long) ball.size() * hamiltonian.modesPerSite();
        if (modes > MAX_EXPLORED_MODES) Region.requireWithinLimit(modes, Keys.TIMES);
        return next;
    }

    private static double[] weights(
            Region region, FreeDynamics free, int[] sites, Set<Integer> support, Span span, Deadline deadline) {
        int[] sources = support.stream()
                .mapToInt(site -> Arrays.binarySearch(sites, site))
                .toArray();
        double[] weights = new double[sites.length];
        for (int source : sources) weights[source] = Double.POSITIVE_INFINITY;
        if (free.constant().isPresent()) {
            follow(region, free, sources, span, 0, weights, deadline);
        } else {
            // A driven wave goes back from the observable's time, along each side of 0.
            for (double end : new double[] {span.earliest(), span.latest()})
                if (end != 0) follow(region, free, sources, span, end, weights, deadline);
        }
        return weights;
    }

    /** From the time {@code from} back to 0, or if that is 0, as far as the span reaches. */
    private static void follow(
            Region region,
            FreeDynamics free,
            int[] sources,
            Span span,
            double from,
            double[] weights,
            Deadline deadline) {
        double time = from == 0 ? span.reach() : -from;
        int perSite = free.size() / weights.length;
        RandomStream random = new RandomStream(0);
        double[] wave = new double[2 * free.size()];
        List<Summand> interaction = region.peaks(span).interaction();
        double strength = region.strength(span);
        int slices = Math.max(LEAST_SLICES, Hermitian.taylorSteps(free.frequency() * time));
        double rate = strength * strength * time * time / slices;
        for (int slice = 0; slice < slices; slice++) {
            deadline.check();
            // Under a drive each time of the observable has a past of its own, so a wave starts in every slice.
            for (int i = 0; i < sources.length && (slice == 0 || free.constant().isEmpty()); i++)
                for (int a = sources[i] * perSite; a < (sources[i] + 1) * perSite; a++)
                    excite(wave, a, 1.0 / perSite / (slice == 0 ? 1 : 4), random);
            leak(interaction, strength, wave, Math.min(1, rate), random);
            free.evolve(wave, from + slice * time / slices, time / slices, deadline);
            for (int site = 0; site < weights.length; site++) {
                double weight = 0;
                for (int a = site * perSite; a < (site + 1) * perSite; a++) weight += weight(wave, a);
                weights[site] = Math.max(weights[site], weight);
            }
        }
    }

    /** At this rate the weight k vertices away grows as (λt)^2k / k!, which is above the true (λt)^2k / k!². */
    private static void leak(
            List<Summand> interaction, double strength, double[] wave, double rate, RandomStream random) {
        double[] gained = new double[wave.length / 2];
        for (Summand term : interaction) {
            Monomial vertex = term.monomial();
            if (vertex.degree() <= 2) continue;
            double largest = 0;
            for (int i = 0; i < vertex.degree(); i++) largest = Math.max(largest, weight(wave, vertex.index(i)));
            double share = 2 * Math.abs(term.coefficient()) / strength;
            for (int i = 0; i < vertex.degree(); i++) gained[vertex.index(i)] += rate * share * largest;
        }
        for (int a = 0; a < gained.length; a++) {
            if (gained[a] > 4 * rate * weight(wave, a)) excite(wave, a, gained[a], random);
        }
    }

    private static double weight(double[] wave, int a) {
        return wave[a] * wave[a] + wave[wave.length / 2 + a] * wave[wave.length / 2 + a];
    }

    private static void excite(double[] wave, int a, double weight, RandomStream random) {
        double angle = 2 * Math.PI * random.uniform();
        wave[a] += Math.sqrt(weight) * StrictMath.cos(angle);
        wave[wave.length / 2 + a] += Math.sqrt(weight) * StrictMath.sin(angle);
    }
}
