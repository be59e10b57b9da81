package dev.ettore.method.kinetic.equations;

import static dev.ettore.method.kinetic.grid.BlockRow.GREATER;
import static dev.ettore.method.kinetic.grid.BlockRow.LESSER;

import dev.ettore.method.kinetic.grid.Basis;
import dev.ettore.method.kinetic.grid.BlockRow;
import dev.ettore.method.kinetic.grid.Species;
import dev.ettore.method.kinetic.grid.TimeGrid;
import dev.ettore.method.kinetic.grid.Workers;
import dev.ettore.method.kinetic.system.KineticSystem;
import dev.ettore.method.kinetic.system.Ladder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The skeleton diagrams of Σ, as the first terms of the {@link Ladder}s. With bubbles Y and vertices K, a ladder's T-matrix is
 *
 * <pre>
 * second Born, with exchange   T = K Y K                 for two particles
 * third order                  T = K Y K + K Y K ∗ Y K   for two particles, and T = K Y K ∗ Y K for a particle and a hole
 * </pre>
 *
 * and one more line of G closes it. Products are taken in real space, and convolutions by wave number. See Schlünzen and others,
 * "Ultrafast dynamics of strongly correlated fermions: nonequilibrium Green functions and selfenergy approximations" (2020).
 */
final class LadderSelfEnergy implements SelfEnergy {
    private final KineticSystem system;
    private final List<Ladder> ladders;
    private final boolean hasThirdOrder;
    private final History history;

    /** K by node and then ladder. A constant interaction has only node 0. */
    private final Map<Integer, BlockRow[]> vertices = new HashMap<>();

    private LadderSelfEnergy(KineticSystem system, List<Ladder> ladders, boolean hasThirdOrder) {
        this.system = system;
        this.ladders = ladders;
        this.hasThirdOrder = hasThirdOrder;
        history = new History(hasThirdOrder ? bases() : List.of());
    }

    static SelfEnergy secondBorn(KineticSystem system) {
        return new LadderSelfEnergy(
                system, system.ladders.stream().filter(Ladder::hasSecondOrder).toList(), false);
    }

    static SelfEnergy thirdOrder(KineticSystem system) {
        return new LadderSelfEnergy(system, system.ladders, true);
    }

    @Override
    public Row row(BlockRow[] green, Convolution convolution) {
        Workers workers = convolution.workers();
        Species species = system.species;
        int times = convolution.window().length();
        double[][][] greenInCells = new double[times][][];
        Arrays.setAll(greenInCells, _ -> workers.perTime.parts(2 * species.entries()));
        BlockRow[] bubbles = emptyRows(times, workers);
        workers.forEach(times, (scratch, j) -> {
            species.toCells(green, 2 * j + GREATER, greenInCells[j][GREATER]);
            species.toCells(green, 2 * j + LESSER, greenInCells[j][LESSER]);
            for (int l = 0; l < bubbles.length; l++) ladders.get(l).bubble(greenInCells[j], bubbles[l], j, scratch);
        });

        // A chain is T without its first vertex.
        BlockRow[] chains = emptyRows(times, workers);
        BlockRow[] tMatrices = emptyRows(times, workers);
        List<BlockRow[]> vertex = vertices(convolution.window());
        for (int l = 0; l < chains.length; l++) {
            addTimesVertex(chains[l], bubbles[l], vertex, l, workers);
            if (hasThirdOrder) {
                int mark = workers.scratch.mark();
                BlockRow longer = convolution.of(chains[l], bubbles[l], history.rows(l));
                if (!ladders.get(l).hasSecondOrder()) chains[l].clear();
                addTimesVertex(chains[l], longer, vertex, l, workers);
                workers.scratch.release(mark);
            }
            tMatrices[l].addProduct(vertex.getLast()[l], chains[l], workers);
        }

        BlockRow[] sigma = species.blockRows(s -> workers.scratch.blockRow(green[s].basis, 2 * times));
        workers.forEach(times, (scratch, j) -> {
            double[][] inCells = scratch.parts(2 * species.entries());
            for (int l = 0; l < chains.length; l++)
                ladders.get(l).close(tMatrices[l], j, greenInCells[j], inCells, scratch);
            species.toWaveNumbers(inCells[GREATER], sigma, 2 * j + GREATER);
            species.toWaveNumbers(inCells[LESSER], sigma, 2 * j + LESSER);
        });
        workers.perTime.release(0);
        return new Row(sigma, bubbles, products -> {
            for (int l = 0; l < chains.length; l++)
                ladders.get(l)
                        .addCorrelations(convolution.atEqualTimes(chains[l], bubbles[l]), products, workers.scratch);
        });
    }

    private BlockRow[] emptyRows(int times, Workers workers) {
        return ladders.stream()
                .map(ladder -> workers.scratch.blockRow(ladder.basis, 2 * times))
                .toArray(BlockRow[]::new);
    }

    /** {@code sum^≷(t, t') += row^≷(t, t') K(t')}. */
    private static void addTimesVertex(
            BlockRow sum, BlockRow row, List<BlockRow[]> vertex, int ladder, Workers workers) {
        workers.forEach(vertex.size(), (_, j) -> {
            BlockRow then = vertex.get(j)[ladder];
            for (int k = 0; k < row.basis.blocks; k++)
                for (int slot = 2 * j; slot < 2 * j + 2; slot++) sum.addProducts(k, slot, 1, row, slot, then, 0, 1);
        });
    }

    private List<BlockRow[]> vertices(TimeGrid.Window window) {
        boolean isDriven = system.model.isInteractionDriven;
        if (isDriven) vertices.keySet().removeIf(node -> node < window.first());
        return IntStream.range(window.first(), window.first() + window.length())
                .mapToObj(node -> vertices.computeIfAbsent(isDriven ? node : 0, at -> vertices(window.grid(), at)))
                .toList();
    }

    private BlockRow[] vertices(TimeGrid grid, int node) {
        double[] strengths = system.model.strengths(grid, node);
        return ladders.stream().map(ladder -> ladder.vertex(strengths)).toArray(BlockRow[]::new);
    }

    @Override
    public List<Basis> bases() {
        return ladders.stream().map(ladder -> ladder.basis).toList();
    }

    @Override
    public History history() {
        return history;
    }
}
