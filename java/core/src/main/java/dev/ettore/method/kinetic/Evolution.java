package dev.ettore.method.kinetic;

import static dev.ettore.method.kinetic.Strip.GREATER;
import static dev.ettore.method.kinetic.Strip.LESSER;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Steps {@code i ∂_t G = h G + Σ ∗ G} along one {@link TimeGrid}. A step is half a kick by the collision integral, the exact motion in
 * the mean h, and half a kick by the new integral, which is found by iteration. That is symmetric in time, so its error has only even
 * powers of the step, and {@link Extrapolation} removes them. A step that is stopped leaves no trace.
 */
final class Evolution {
    private static final int MOST_ITERATIONS = 40;

    /** The mean field is cheap, and its error adds up in a phase, so it settles this much further than the collisions. */
    private static final double FIELD_MARGIN = 0.01;

    final Medium medium;
    final TimeGrid grid;
    final Trace trace;

    private final Closure closure;
    private final double tolerance;
    private final Memory memory;
    private final Map<Integer, Strip[]> vertices = new HashMap<>();
    private final Species species;
    private final boolean isInteractionDriven;
    private Strip @Nullable [] constantFree;

    /** By species, at the latest node: the row of G, the mean field, the collision integral, and that of the node before. */
    private Strip[] green;

    private Strip[] field;
    private Strip[] integrals;
    private Strip[] earlierIntegrals;

    /** @param tolerance the change of G at which the iteration of a step ends */
    Evolution(Medium medium, Closure closure, TimeGrid grid, double tolerance, Trace trace) {
        this.medium = medium;
        this.closure = closure;
        this.grid = grid;
        this.tolerance = tolerance;
        this.trace = trace;
        species = medium.species;
        memory = new Memory(medium, closure);
        isInteractionDriven = medium.model.pairs.values().stream()
                .anyMatch(v -> Arrays.stream(v).skip(1).anyMatch(part -> part != 0));
        green = new Strip[0];
        field = green;
        integrals = green;
        earlierIntegrals = green;
    }

    /** Goes on to this node, unless the closure blows up. */
    void advance(int target, Crew crew) {
        while (trace.nodes() <= target && !trace.hasBlownUp) {
            crew.scratch.release(0);
            crew.perTime.release(0);
            if (trace.nodes() == 0) start(crew);
            else step(trace.nodes(), crew);
        }
        if (trace.nodes() == grid.times.length || trace.hasBlownUp) memory.clear();
    }

    private void start(Crew crew) {
        Strip[] lesser = medium.initialLesser();
        Strip[] row = species.strips(basis -> crew.scratch.strip(basis, 2));
        for (int s = 0; s < row.length; s++) setEqualTimes(row[s], lesser[s]);
        Collision collision = collision(row, 0, grid.window(0), crew);
        commit(0, row, medium.meanField.field(inCells(lesser, 0, crew), strengths(0)), collision, crew);
        earlierIntegrals = integrals;
    }

    private void step(int node, Crew crew) {
        TimeGrid.Window window = grid.window(node);
        double half = (grid.times[node] - grid.times[node - 1]) / 2;
        int older = 2 * (window.length - 1);
        Strip[] kicked = new Strip[green.length];
        Strip[] kickedLesser = new Strip[green.length];
        Strip[] guess = new Strip[green.length];
        for (int s = 0; s < green.length; s++) {
            Basis basis = green[s].basis;
            kicked[s] = crew.scratch.strip(basis, older).add(0, 1, 0, green[s], green[s].slots - older, older);
            if (closure.isDamped) kicked[s].add(0, 0, -half, integrals[s], integrals[s].slots - older, older);
            kickedLesser[s] = crew.scratch
                    .strip(basis, 1)
                    .add(0, 1, 0, green[s], green[s].slots - 1, 1)
                    .addAntiHermitian(0, -half, integrals[s], integrals[s].slots - 1);
            guess[s] = predicted(s, closure.isDamped ? older + 2 : 1, crew);
        }
        Strip[] known = free(node);
        double[] strengths = strengths(node);
        Strip[] newField = field.clone();
        int mark = crew.scratch.mark();
        for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            crew.scratch.release(mark);
            Strip[] propagators = new Strip[green.length];
            Strip[] lesser = settle(known, newField, strengths, kickedLesser, guess, half, propagators, crew);
            Strip[] row = species.strips(basis -> crew.scratch.strip(basis, older + 2));
            for (int s = 0; s < row.length; s++) {
                int species = s;
                crew.forEach(
                        row[s].basis.blocks,
                        (_, k) ->
                                row[species].addProducts(k, 0, 1, propagators[species], 0, kicked[species], 0, older));
                if (closure.isDamped) row[s].add(0, 0, -half, guess[s], 0, older);
                setEqualTimes(row[s], lesser[s]);
            }
            Collision collision = collision(row, node, window, crew);
            double change = 0;
            for (int s = 0; s < row.length; s++)
                change = Math.max(change, Math.abs(half) * collision.integrals[s].distance(guess[s]));
            if (!(change < 1e3)) break;
            for (int s = 0; s < row.length; s++) replaceKick(row[s], guess[s], collision.integrals[s], half);
            if (change > tolerance) continue;
            commit(node, row, medium.meanField.field(inCells(row, older + LESSER, crew), strengths), collision, crew);
            trace.unsettled += change * Math.abs(2 * half) * medium.scales.interaction();
            return;
        }
        trace.hasBlownUp = true;
    }

    /** At each lag, the straight line through the last two integrals. It is all but exact once the state changes slowly. */
    private Strip predicted(int s, int slots, Crew crew) {
        Strip guess = crew.scratch.strip(integrals[s].basis, slots);
        int once = Math.min(slots, integrals[s].slots);
        int twice = Math.min(once, earlierIntegrals[s].slots);
        guess.add(slots - once, 1, 0, integrals[s], integrals[s].slots - once, once);
        guess.add(slots - twice, 1, 0, integrals[s], integrals[s].slots - twice, twice);
        return guess.add(slots - twice, -1, 0, earlierIntegrals[s], earlierIntegrals[s].slots - twice, twice);
    }

    /** Returns the new {@code G^<(t, t)}, and leaves the mean field and the propagators that go with it. */
    private Strip[] settle(
            Strip[] free,
            Strip[] newField,
            double[] strengths,
            Strip[] kicked,
            Strip[] guess,
            double half,
            Strip[] propagators,
            Crew crew) {
        int mark = crew.scratch.mark();
        Strip[] lesser = new Strip[free.length];
        double change = Double.POSITIVE_INFINITY;
        for (int iteration = 0; iteration < MOST_ITERATIONS && change > FIELD_MARGIN * tolerance; iteration++) {
            crew.scratch.release(mark);
            for (int s = 0; s < lesser.length; s++) {
                Basis basis = free[s].basis;
                propagators[s] = crew.scratch
                        .strip(basis, 1)
                        .add(0, 1, 0, free[s], 0, 1)
                        .add(0, 0.5, 0, field[s], 0, 1)
                        .add(0, 0.5, 0, newField[s], 0, 1)
                        .propagator(2 * half, crew.scratch);
                Strip moved = crew.scratch.strip(basis, 1);
                lesser[s] = crew.scratch.strip(basis, 1).addAntiHermitian(0, -half, guess[s], guess[s].slots - 1);
                for (int k = 0; k < basis.blocks; k++) {
                    moved.addProducts(k, 0, 1, propagators[s], 0, kicked[s], 0, 1);
                    lesser[s].addOverlap(k, 0, 1, moved, 0, propagators[s], 0, 1);
                }
            }
            Strip[] next = medium.meanField.field(inCells(lesser, 0, crew), strengths);
            change = 0;
            for (int s = 0; s < next.length; s++)
                change = Math.max(change, Math.abs(half) * next[s].distance(newField[s]));
            System.arraycopy(next, 0, newField, 0, next.length);
        }
        return lesser;
    }

    /** Puts a better integral in the place of the guess, in the row too. */
    private void replaceKick(Strip row, Strip guess, Strip better, double half) {
        Strip change = guess.add(0, -1, 0, better, 0, better.slots);
        if (closure.isDamped) row.add(0, 0, half, change, 0, row.slots - 2);
        for (int part = 0; part < 2; part++) row.addAntiHermitian(row.slots - 2 + part, half, change, change.slots - 1);
        System.arraycopy(better.data, 0, guess.data, 0, Strip.length(better.basis, better.slots));
    }

    private static void setEqualTimes(Strip row, Strip lesser) {
        int last = row.slots - 2;
        row.add(last + LESSER, 1, 0, lesser, 0, 1)
                .add(last + GREATER, 1, 0, lesser, 0, 1)
                .addIdentity(last + GREATER, 0, -1);
    }

    private double[] inCells(Strip[] strips, int slot, Crew crew) {
        double[] real = crew.scratch.array(2 * species.entries());
        species.toCells(strips, slot, real);
        return real;
    }

    /** The mean of h₀ over the step that ends at this node. */
    private Strip[] free(int node) {
        if (medium.model.parts > 1 || constantFree == null)
            constantFree = medium.meanField.free(medium.model.factorsOver(grid.times[node - 1], grid.times[node]));
        return constantFree;
    }

    private double[] strengths(int node) {
        return medium.model.strengths(medium.model.factorsAt(grid.times[node], grid.beside(node)));
    }

    private Collision collision(Strip[] row, int node, TimeGrid.Window window, Crew crew) {
        if (isInteractionDriven) vertices.keySet().removeIf(then -> then < window.first);
        List<Strip[]> inWindow = IntStream.rangeClosed(window.first, node)
                .mapToObj(then -> vertices.computeIfAbsent(isInteractionDriven ? then : 0, at -> {
                    double[] strengths = strengths(at);
                    return medium.laddersOf(closure).stream()
                            .map(ladder -> ladder.vertex(strengths))
                            .toArray(Strip[]::new);
                }))
                .toList();
        return new Collision(medium, closure, row, memory, window, inWindow, crew);
    }

    private void commit(int node, Strip[] row, Strip[] newField, Collision collision, Crew crew) {
        double[] lesser = inCells(row, row[0].slots - 1, crew);
        double[] products = medium.meanField.products(lesser);
        if (medium.readout().measuresPairs) collision.addCorrelations(products);
        green = Arrays.stream(row).map(Strip::copy).toArray(Strip[]::new);
        field = newField;
        earlierIntegrals = integrals;
        integrals = Arrays.stream(collision.integrals).map(Strip::copy).toArray(Strip[]::new);
        memory.add(green, collision.bubbles);
        trace.add(grid.times[node], green, lesser, products);
    }

    /** The arrays are shared, and never change. */
    void save(List<double[]> out) {
        trace.save(out);
        Stream.of(green, field, integrals, earlierIntegrals)
                .flatMap(Arrays::stream)
                .forEach(strip -> out.add(strip.data));
        memory.save(out);
    }

    void restore(Iterator<double[]> in) {
        trace.restore(in);
        if (trace.nodes() > 0) {
            Supplier<Strip[]> next = () -> species.strips(basis -> Strip.filling(basis, in.next()));
            green = next.get();
            field = next.get();
            integrals = next.get();
            earlierIntegrals = next.get();
        }
        memory.restore(in);
    }
}
