package dev.ettore.method.kinetic;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/**
 * The collision integral {@code Σ ∗ G} of the newest row of G, with Σ from the {@link Ladder}s. Products are taken in real space, and
 * convolutions by wave number. All of it lives in the crew's scratch space.
 */
final class Collision {
    /** By species: a whole row, or for an undamped closure its value at equal times. */
    final Strip[] integrals;

    /** By ladder, the row of Y. */
    final Strip[] bubbles;

    private final List<Ladder> ladders;
    private final Convolution convolution;
    private final Crew crew;
    private final int length;

    /** By ladder, its row without the first vertex. */
    private final Strip[] chains;

    /** @param vertices by time in the window, and then by ladder */
    Collision(
            Medium medium,
            Closure closure,
            Strip[] green,
            Memory memory,
            TimeGrid.Window window,
            List<Strip[]> vertices,
            Crew crew) {
        this.crew = crew;
        ladders = medium.laddersOf(closure);
        convolution = new Convolution(window, crew);
        length = window.length;
        Species species = medium.species;
        double[][][] inCells = new double[length][][];
        Arrays.setAll(inCells, _ -> crew.perTime.parts(2 * species.entries()));
        bubbles = ladders.stream()
                .map(ladder -> crew.scratch.strip(ladder.basis, 2 * length))
                .toArray(Strip[]::new);
        crew.forEach(length, (scratch, j) -> {
            for (int part = 0; part < 2; part++) species.toCells(green, 2 * j + part, inCells[j][part]);
            for (int l = 0; l < bubbles.length; l++) ladders.get(l).bubble(inCells[j], bubbles[l], j, scratch);
        });

        chains = new Strip[bubbles.length];
        Strip[] whole = new Strip[bubbles.length];
        for (int l = 0; l < bubbles.length; l++) {
            int ladder = l;
            IntFunction<Strip> vertex = j -> vertices.get(j)[ladder];
            chains[l] = crew.scratch.strip(bubbles[l].basis, 2 * length);
            whole[l] = crew.scratch.strip(bubbles[l].basis, 2 * length);
            addTimesVertex(chains[l], bubbles[l], vertex);
            if (closure.order > 2) addRung(l, vertex, memory.bubbles(l));
            crew.forEach(
                    whole[l].basis.blocks,
                    (_, k) -> whole[ladder].addProducts(
                            k, 0, 1, vertex.apply(length - 1), 0, chains[ladder], 0, 2 * length));
        }

        Strip[] selfEnergy = species.strips(basis -> crew.scratch.strip(basis, 2 * length));
        crew.forEach(length, (scratch, j) -> {
            double[][] real = scratch.parts(2 * species.entries());
            for (int l = 0; l < whole.length; l++) ladders.get(l).close(whole[l], j, inCells[j], real, scratch);
            for (int part = 0; part < 2; part++) species.toWaveNumbers(real[part], selfEnergy, 2 * j + part);
        });
        crew.perTime.release(0);
        integrals = new Strip[green.length];
        Arrays.setAll(
                integrals,
                s -> closure.isDamped
                        ? convolution.of(selfEnergy[s], green[s], memory.green(s))
                        : convolution.atEqualTimes(selfEnergy[s], green[s]));
    }

    /** From {@code Y K} to {@code Y K ∗ Y K}. Two particles keep the first, which holds all of the second order. */
    private void addRung(int l, IntFunction<Strip> vertex, List<Strip> past) {
        int mark = crew.scratch.mark();
        Strip longer = convolution.of(chains[l], bubbles[l], past);
        if (ladders.get(l).kind != Ladder.Kind.PARTICLES)
            Arrays.fill(chains[l].data, 0, Strip.length(longer.basis, longer.slots), 0);
        addTimesVertex(chains[l], longer, vertex);
        crew.scratch.release(mark);
    }

    private void addTimesVertex(Strip sum, Strip row, IntFunction<Strip> vertex) {
        crew.forEach(length, (_, j) -> {
            Strip then = vertex.apply(j);
            for (int k = 0; k < row.basis.blocks; k++)
                for (int slot = 2 * j; slot < 2 * j + 2; slot++) sum.addProducts(k, slot, 1, row, slot, then, 0, 1);
        });
    }

    /** Adds to each of the model's pairs the part of {@code ⟨n_a n_b⟩} that Wick's theorem lacks. */
    void addCorrelations(double[] products) {
        for (int l = 0; l < chains.length; l++)
            ladders.get(l).addCorrelations(convolution.atEqualTimes(chains[l], bubbles[l]), products, crew.scratch);
    }
}
