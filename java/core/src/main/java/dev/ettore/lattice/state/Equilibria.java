package dev.ettore.lattice.state;

import dev.ettore.problem.ProblemException;
import dev.ettore.problem.State;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.model.Description;
import java.util.Optional;
import java.util.OptionalDouble;

/** The two ways to ask for a ground or thermal state, as one. */
public record Equilibria(State.Equilibrium state, OptionalDouble filling) {
    public static Optional<Equilibria> of(State state) {
        return switch (state) {
            case State.Equilibrium plain -> Optional.of(new Equilibria(plain, OptionalDouble.empty()));
            case State.Filled filled ->
                Optional.of(new Equilibria(filled.state(), OptionalDouble.of(filled.filling())));
            default -> Optional.empty();
        };
    }

    /** The model that it is in equilibrium with. */
    public Description source(Description model) {
        Description source = state.model().map(Description::of).orElse(model);
        if (source.modes() != model.modes())
            throw new ProblemException(
                    Keys.STATE_MODEL, "it has " + source.modes() + " modes, but the model has " + model.modes());
        return source;
    }

    /** The share of the modes that is filled, if that is given in place of the chemical potential. */
    public OptionalDouble share(Description model, boolean conserving) {
        if (filling.isEmpty() && state.particles().isEmpty()) return OptionalDouble.empty();
        String key = filling.isPresent() ? Keys.FILLING : Keys.PARTICLES;
        if (!conserving)
            throw new ProblemException(key, "pairing does not conserve particle number; give chemical_potential");
        if (filling.isEmpty() && model.isInfinite())
            throw new ProblemException(key, "an infinite lattice has no number of particles; give filling");
        int most = filling.isEmpty() ? model.modes() : model.modesPerSite();
        double given = filling.orElse(state.particles().orElse(0));
        if (given < 0 || given > most)
            throw new ProblemException(
                    key,
                    "must be from 0 to " + most + ", not "
                            + (filling.isPresent() ? Double.toString(given) : Long.toString((long) given)));
        return OptionalDouble.of(given / most);
    }
}
