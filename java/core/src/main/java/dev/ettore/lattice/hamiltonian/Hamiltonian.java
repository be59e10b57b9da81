package dev.ettore.lattice.hamiltonian;

import dev.ettore.formula.Expression;
import dev.ettore.lattice.drive.Signal;
import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.drive.Timeline;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.model.Coupling;
import dev.ettore.problem.model.Description;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A model in Majoranas, given site by site so that a large lattice is never written out. */
public interface Hamiltonian {
    int sites();

    int modesPerSite();

    default int modes() {
        return sites() * modesPerSite();
    }

    /** Every term with a Majorana on this site. */
    Terms around(int site);

    /** The functions of time in the terms around these sites. */
    default List<Signal> signalsOn(int[] sites) {
        return Arrays.stream(sites)
                .boxed()
                .flatMap(site -> around(site).driven().keySet().stream())
                .distinct()
                .toList();
    }

    /** All of H, with its constant. */
    Terms whole();

    /** The model at one realization of its disorder, with the coupling λ in place of its own. */
    static Hamiltonian of(Description model, int realization, double coupling, Deadline deadline) {

        return model.hasLattice()
                ? new LatticeHamiltonian(model, model.lattice(), realization, coupling)
                : OperatorHamiltonian.of(model, coupling, deadline);
    }

    /** In H the strengths of a hop are multiplied together, where a fault could no longer be put down to one. */
    static void requireFiniteHopping(Description model, Span span) {
        Map<String, Expression> factors = new TreeMap<>(Map.of(
                Keys.PHASE, model.peierls().phase(), Keys.FLUX, model.peierls().flux()));
        model.couplings()
                .filter(Coupling.Hopping.class::isInstance)
                .forEach(hop -> factors.put(hop.key(), model.strength(hop)));
        factors.forEach((key, factor) -> {
            if (factor.dependsOnTime()) Timeline.check(new Signal(key, factor), span);
        });
    }
}
