package dev.ettore.problem.model;

import dev.ettore.problem.Lattice.Role;
import dev.ettore.problem.LatticeModel.Parameter;
import dev.ettore.problem.Operator;
import dev.ettore.problem.keys.Keys;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * The terms of the lattice models. A new one needs a line here, its {@link Parameter}, and its entry in the schema: the Hamiltonian, the currents, the
 * symmetries and the file's keys follow.
 */
public final class Couplings {
    /** {@code t-v}, {@code kitaev}, and Wannier models of spinors. */
    private static final List<Coupling> WITHOUT_SPIN = List.of(
            onSites(Parameter.POTENTIAL, "[0^ 0]"),
            plainHopping(Role.NEAREST, 1),
            plainHopping(Role.NEXT, 1),
            plainHopping(Role.FIXED, 1),
            onBonds(Parameter.PAIRING, "[0 1] + [1^ 0^]"),
            onBonds(Parameter.INTERACTION, "[0^ 0 1^ 1]"));

    /** {@code hubbard}, and the other Wannier models. Even modes are spin up. */
    private static final List<Coupling> WITH_SPIN = List.of(
            onSites(Parameter.POTENTIAL, "[0^ 0] + [1^ 1]"),
            onSites(Parameter.FIELD, "[0^ 0] - [1^ 1]"),
            onSites(Parameter.INTERACTION, "[0^ 0 1^ 1]"),
            plainHopping(Role.NEAREST, 2),
            plainHopping(Role.NEXT, 2),
            plainHopping(Role.FIXED, 2),
            onBonds(Parameter.NEIGHBOUR_INTERACTION, "[0^ 0 2^ 2] + [0^ 0 3^ 3] + [1^ 1 2^ 2] + [1^ 1 3^ 3]"));

    private Couplings() {}

    /** All that a model with so many modes on a site can have. */
    public static List<Coupling> of(int modesPerSite) {
        return modesPerSite == 1 ? WITHOUT_SPIN : WITH_SPIN;
    }

    /** A parameter's key in a problem file. */
    public static String key(Parameter parameter) {
        return Keys.MODEL + "." + parameter.name().toLowerCase(Locale.ROOT);
    }

    /** {@code −J Σ_σ c†_to c_from + h.c.} A fixed bond's own amplitude holds its sign. */
    public static Coupling.Hopping plainHopping(Role role, int modesPerSite) {
        Operator hop = Operator.parse(modesPerSite == 1 ? "[1^ 0]" : "[2^ 0] + [3^ 1]");
        return new Coupling.Hopping(
                role == Role.NEXT ? Parameter.NEXT_HOPPING : Parameter.HOPPING,
                role,
                role == Role.FIXED ? 1 : -1,
                _ -> hop);
    }

    private static Coupling onSites(Parameter parameter, String operator) {
        return new Coupling.Local(parameter, Optional.empty(), Operator.parse(operator));
    }

    private static Coupling onBonds(Parameter parameter, String operator) {
        return new Coupling.Local(parameter, Optional.of(Role.NEAREST), Operator.parse(operator));
    }

    /** The first that a parameter is the strength of. */
    public static Optional<Coupling> find(Parameter parameter, int modesPerSite) {
        return of(modesPerSite).stream()
                .filter(coupling -> coupling.parameter() == parameter)
                .findFirst();
    }
}
