package dev.ettore.method.kinetic.equations;

import dev.ettore.method.kinetic.grid.Basis;
import dev.ettore.method.kinetic.grid.BlockRow;
import java.util.List;
import java.util.function.Consumer;

/** {@code Σ^≷[G]} beyond Hartree–Fock, for one {@link Evolution}. */
public interface SelfEnergy {
    /**
     * Σ at one time t, in the workers' scratch space.
     *
     * @param bySpecies {@code Σ^≷(t, t')} over the window
     * @param inner the rows that go into {@link #history} if the step ends with this Σ
     * @param addCorrelations adds to each of the model's pairs the part of {@code ⟨n_a n_b⟩} that Wick's theorem lacks
     */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Row(BlockRow[] bySpecies, BlockRow[] inner, Consumer<double[]> addCorrelations) {}

    /** From a trial for the newest row of G, by species. It leaves the history alone. */
    Row row(BlockRow[] green, Convolution convolution);

    /** Of the two-time functions that it forms on the way, which set its cost. */
    List<Basis> bases();

    History history();
}
