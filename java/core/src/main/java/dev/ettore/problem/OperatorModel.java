package dev.ettore.problem;

import dev.ettore.problem.keys.Keys;

/** {@code H = free + interaction × interacting}. Both parts are Hermitian and even, and {@code free} is quadratic. */
public record OperatorModel(int modes, Operator free, Operator interacting, double interaction) implements Model {
    public OperatorModel {
        Require.within(Keys.MODES, modes, 1, 1_000_000);
        Require.finite(Keys.INTERACTION, interaction);
    }
}
