package dev.ettore.problem;

import dev.ettore.problem.keys.Keys;

/** The term {@code strength(t) × operator} of a Hamiltonian. The operator is Hermitian, and of degree 2 or 4. */
public record Drive(Operator operator, Formula strength) {
    public Drive {
        Require.sameOnAllSites(Keys.DRIVES, strength);
    }
}
