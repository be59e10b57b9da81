package dev.ettore.method.kinetic.system;

import dev.ettore.lattice.motion.FreeEvolution;
import dev.ettore.lattice.state.Covariance;
import dev.ettore.lattice.state.InitialState;
import dev.ettore.method.kinetic.grid.BlockRow;
import dev.ettore.method.kinetic.grid.Crystal;
import dev.ettore.method.kinetic.grid.Species;
import dev.ettore.numeric.pool.Deadline;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** The initial {@code ρ_ab = ⟨c†_b c_a⟩} on a {@link Crystal}, from each mode of its first cell to every place. */
public final class DensityMatrix {
    /** Chosen: above what an eigensolver leaves. A pairing amplitude must pass it 100 times to be refused. */
    private static final double ROUNDING = 1e-10;

    /** Chosen: the places that are asked of the state at once, so that no matrix of the whole torus is formed. */
    private static final int BATCH = 256;

    private final Crystal crystal;

    /** By index and place, the real and the imaginary part. */
    private final double[][] rows;

    /** The state's modes are numbered as those of a model the size of the torus. */
    DensityMatrix(InitialState state, Crystal crystal, Deadline deadline) {
        this.crystal = crystal;
        int places = crystal.cells * crystal.size;
        rows = new double[crystal.size][2 * places];
        int correlated = state.isCorrelated() ? places : crystal.size;
        int batch = Math.max(BATCH, crystal.size);
        for (int first = 0; first < correlated; first += batch) {
            int[] some =
                    IntStream.range(first, Math.min(correlated, first + batch)).toArray();
            int[] modes = IntStream.concat(IntStream.range(0, crystal.size), Arrays.stream(some))
                    .map(crystal::modeOnTorus)
                    .distinct()
                    .sorted()
                    .toArray();
            Covariance gamma = Scope.gaussian(state.on(modes, deadline));
            int[] columns = Arrays.stream(some)
                    .map(place -> 2 * Arrays.binarySearch(modes, crystal.modeOnTorus(place)))
                    .toArray();
            for (int index = 0; index < crystal.size; index++) {
                int a = 2 * Arrays.binarySearch(modes, crystal.modeOnTorus(index));
                for (int i = 0; i < some.length; i++) {
                    int b = columns[i];
                    if (Math.abs(gamma.get(a, b) - gamma.get(a + 1, b + 1))
                                    + Math.abs(gamma.get(a, b + 1) + gamma.get(a + 1, b))
                            > 100 * ROUNDING) throw Scope.pairedState();
                    rows[index][2 * some[i]] = (gamma.get(a, b + 1) + (a == b ? 1 : 0)) / 2;
                    rows[index][2 * some[i] + 1] = gamma.get(a, b) / 2;
                }
            }
        }
    }

    /** The mean of {@code 4n(1 − n)} over the natural orbitals. */
    double mixedness() {
        double sum = 0;
        for (int index = 0; index < crystal.size; index++)
            sum += rows[index][2 * index] - FreeEvolution.dot(rows[index], rows[index], rows[index].length);
        return 4 * sum / crystal.size;
    }

    boolean joinsSpins() {
        return IntStream.range(0, crystal.size)
                .anyMatch(index -> IntStream.range(0, rows[index].length)
                        .anyMatch(at -> (at / 2 + index) % 2 == 1 && Math.abs(rows[index][at]) > ROUNDING));
    }

    boolean isKeptBy(IntUnaryOperator map) {
        for (int index = 0; index < crystal.size; index++) {
            for (int place = 0; 2 * place < rows[index].length; place++) {
                Crystal.Bond image = crystal.between(map.applyAsInt(index), map.applyAsInt(place));
                for (int part = 0; part < 2; part++)
                    if (Math.abs(rows[index][2 * place + part] - rows[image.from()][2 * image.to() + part]) > ROUNDING)
                        return false;
            }
        }
        return true;
    }

    /** {@code G^< = iρ}. */
    public BlockRow[] lesser(Species species) {
        double[] real = new double[2 * species.entries()];
        for (int index = 0; index < crystal.size; index++) {
            for (int place = 0; 2 * place < rows[index].length; place++) {
                int entry = species.target(index, place);
                if (entry < 0) continue;
                real[2 * entry] = -rows[index][2 * place + 1];
                real[2 * entry + 1] = rows[index][2 * place];
            }
        }
        return species.inWaveNumbers(real);
    }
}
