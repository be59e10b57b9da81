package dev.ettore.hamiltonian;

import dev.ettore.majorana.Summand;
import java.util.List;
import java.util.stream.Stream;

/** Majorana terms of {@code H₀} and of {@code λV}. */
public record Terms(List<Summand> free, List<Summand> interaction) {
    /** The terms of H. */
    public List<Summand> all() {
        return Summand.merged(Stream.concat(free.stream(), interaction.stream()));
    }
}
