package dev.ettore.engine.derived;

import dev.ettore.lattice.bloch.FoldedState;
import dev.ettore.lattice.hamiltonian.Hamiltonian;
import dev.ettore.lattice.hamiltonian.Majoranas;
import dev.ettore.lattice.state.InitialState;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.model.Description;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An estimate of the finite-size error of a torus, in an observable of norm 1. It adds the waves that come round each ring, the
 * correlations {@code δρ} that the torus has wrong, and the error of the momentum grid that gave the state:
 *
 * <pre>
 * ε = Σ_d wrap(L_d) + max_R reach(R) |δρ(R)| + g ε_grid,     g = 2(1 + λt)</pre>
 *
 * With measured momenta it gains {@code 4 (λt)² max |δρ| Σ |ρ(R)|²}, summed beyond the torus.
 *
 * <p>Both weights come from the light cone {@code A(n, t)} of {@link LiebRobinson}, with n counted from the observable's far end. The two
 * ends of a line go back from the observable in opposite directions, so {@code wrap = reach = 4g A(n, 2t)}. If the state is stationary
 * under H₀, it takes a vertex to feel that far, and in D dimensions
 *
 * <pre>
 * wrap  = 4 A(n, t) + (0.01/D²) λt (1 + λt) A(n, 2t)
 * reach = 4 A(n, t) + 0.5 λt A(n, t) + 0.005 (λt)² A(n, 2t)</pre>
 *
 * The first term of that reach counts only within the observable's extent, or at two times. No program fits these factors.
 * {@code InfiniteTest} holds the result against large rings and matrix product states.
 */
record FiniteSizeError(Needs needs, List<LiebRobinson> cones, double lambdaT, boolean isStationary) {
    /** Of orders 0, 1 and 2 in λt. Chosen on Fermi seas in one to three dimensions, a few times above the largest error seen. */
    private static final double FREE = 4;

    private static final double FIRST_ORDER = 0.5;
    private static final double SECOND_ORDER = 0.005;

    /** Chosen at four times what Hubbard rings of 6 to 10 sites gave. */
    private static final double STATIONARY_WRAP = 0.01;

    /** Chosen: the weight of the second-order self-energy of a measured momentum. */
    private static final double SELF_ENERGY = 4;

    /** Chosen: the correlations half way round, as {@link #forecast} must assume them. */
    private static final double FAR_CORRELATION = 0.03;

    static FiniteSizeError of(Needs needs, Deadline deadline) {
        Description model = needs.model;
        int[] cell = needs.repetition.block(model.lattice(), 1);
        LocalRates localRates = new LocalRates(
                model, Hamiltonian.of(model, 0, needs.coupling, deadline), Arrays.stream(cell), needs.span);
        boolean isStationary = cell.length == 1
                && Stream.concat(Stream.of(model), needs.equilibria().stream().map(state -> state.source(model)))
                        .allMatch(some -> conservesEachSpin(Hamiltonian.of(some, 0, some.interaction(), deadline)));
        List<LiebRobinson> cones = IntStream.range(0, needs.extents.length)
                .mapToObj(localRates::cone)
                .toList();
        return new FiniteSizeError(needs, cones, localRates.strength() * needs.span.reach(), isStationary);
    }

    /** With one site in a cell, {@code H_k} is then diagonal, and so commutes with the state on any torus. */
    static boolean conservesEachSpin(Hamiltonian hamiltonian) {
        int spins = hamiltonian.modesPerSite();
        return hamiltonian
                .around(0)
                .lists()
                .allMatch(terms -> IntStream.range(0, spins)
                        .allMatch(spin -> Majoranas.conserves(terms, mode -> mode % spins == spin ? 1 : 0)));
    }

    /** For one ring, before the state is known. Its correlations will be right half way round, or a quarter if momenta are pinned. */
    double forecast(int d, int length) {
        int radius = length / (needs.occupiedMomenta.isEmpty() ? 2 : 4) - needs.repetition.periods[d] + 1;
        return wrap(d, length) + (needs.equilibria().isEmpty() ? 0 : FAR_CORRELATION * reach(d, radius));
    }

    /** The first term of ε. A ring that is as long as the lattice's own adds nothing. */
    double ofWaves(List<Integer> lengths) {
        return IntStream.range(0, lengths.size())
                .filter(d -> lengths.get(d) < needs.model.lattice().size().get(d))
                .mapToDouble(d -> wrap(d, lengths.get(d)))
                .sum();
    }

    /** The rest of ε. */
    double ofState(FoldedState state, Deadline deadline) {
        double error = state.misfit(this::reach) + InitialState.errorGain(lambdaT) * state.error(new int[0], deadline);
        if (needs.occupiedMomenta.isEmpty()) return error;
        // The self-energy of a momentum holds three lines at every distance, which no light cone cuts off.
        return error + SELF_ENERGY * lambdaT * lambdaT * state.squaresBeyond() * state.misfit((_, _) -> 1);
    }

    private double wrap(int d, int length) {
        if (!isStationary) return reach(d, length);
        double share = STATIONARY_WRAP / Math.pow(cones.size(), 2);
        return FREE * amplitude(d, length, 1) + share * lambdaT * (1 + lambdaT) * amplitude(d, length, 2);
    }

    private double reach(int d, int cells) {
        double once = amplitude(d, cells, 1);
        double twice = amplitude(d, cells, 2);
        if (!isStationary) return FREE * InitialState.errorGain(lambdaT) * twice;
        // At one time and order 0, nothing moves, and an observable reads only the correlations that it spans.
        double free = cells <= needs.extents[d] || needs.hasTwoTimes ? FREE * once : 0;
        return free + lambdaT * (FIRST_ORDER * once + SECOND_ORDER * lambdaT * twice);
    }

    /** {@code A(n, ways · t)}. */
    private double amplitude(int d, int cells, int ways) {
        return cones.get(d).amplitude(cells - needs.extents[d], ways * needs.span.reach());
    }
}
