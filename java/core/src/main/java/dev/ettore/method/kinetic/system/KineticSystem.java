package dev.ettore.method.kinetic.system;

import dev.ettore.lattice.state.Equilibria;
import dev.ettore.lattice.state.InitialState;
import dev.ettore.method.Member;
import dev.ettore.method.kinetic.grid.Basis;
import dev.ettore.method.kinetic.grid.Crystal;
import dev.ettore.method.kinetic.grid.IrreducibleZone;
import dev.ettore.method.kinetic.grid.Species;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.pool.Deadline;
import java.util.List;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One member of a problem on one {@link Crystal}: all that the equations need and that does not change from step to step. */
public final class KineticSystem {
    /** Chosen: a state is cold if β times half the bandwidth is above this. */
    private static final double COLD = 20;

    public final Crystal crystal;
    final IrreducibleZone zone;
    public final DensityModel model;
    public final DensityMatrix initial;
    public final Scales scales;
    public final Species species;
    public final List<Ladder> ladders;
    public final HartreeFock hartreeFock;

    /** An estimate of what the region, the state's grid and the drives' polynomials change in an observable of norm 1. */
    public final double error;

    /** Of a finite system that is all but in its ground state, the mean of 4n(1 − n) over its natural orbitals. Otherwise 0. */
    public final double openShell;

    private final Member member;
    private @Nullable Readout readout;

    public KineticSystem(
            Member member,
            Crystal crystal,
            DensityModel model,
            InitialState state,
            double error,
            Backend backend,
            Deadline deadline) {
        this.member = member;
        this.crystal = crystal;
        this.model = model;
        this.error = error;
        int perSite = member.hamiltonian.modesPerSite();
        scales = Scales.of(model, crystal, perSite);
        initial = new DensityMatrix(state, crystal, deadline);
        boolean isCold = Equilibria.of(member.source)
                .filter(given -> given.state().beta() * scales.hopping() > COLD)
                .isPresent();
        openShell =
                isCold && (long) crystal.cells * crystal.size == member.hamiltonian.modes() ? initial.mixedness() : 0;
        Predicate<IntUnaryOperator> isSymmetry = map -> model.isKeptBy(map) && initial.isKeptBy(map);
        zone = new IrreducibleZone(crystal, perSite, isSymmetry);
        boolean bySpin = crystal.perLatticeCell() % 2 == 0
                && !initial.joinsSpins()
                && model.hops.keySet().stream().allMatch(hop -> (hop.from() + hop.to()) % 2 == 0)
                && zone.symmetries.stream().allMatch(map -> map.applyAsInt(0) % 2 == 0);
        species = new Species(zone, bySpin, bySpin && isSymmetry.test(place -> place ^ 1), backend);
        ladders = Ladder.of(model.pairs.keySet(), zone, species, backend);
        hartreeFock = new HartreeFock(model, species);
    }

    /** Builds the tables, once they are known to fit the memory. */
    public void prepare(Deadline deadline) {
        if (readout != null) return;
        species.bases.forEach(Basis::prepare);
        for (Ladder ladder : ladders) ladder.prepare(model.pairs.keySet(), deadline);
        readout = new Readout(member, this, deadline);
    }

    public Readout readout() {
        return Objects.requireNonNull(readout);
    }
}
