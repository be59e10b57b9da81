package dev.ettore.method;

import dev.ettore.lattice.bloch.BlochState;
import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.majorana.Polynomial;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.motion.Waves;
import dev.ettore.problem.Observable;
import dev.ettore.problem.Observables;
import dev.ettore.problem.Operator;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.model.Description;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The orbitals {@code Σ_r e^{ik·r} c†_r / √cells} of a problem's momenta: one for each momentum and each mode of a cell. */
public final class PlaneWaves {
    private final Description model;
    private final List<List<Double>> momenta = new ArrayList<>();

    public PlaneWaves(Description model) {
        this.model = model;
    }

    private void check(String name, Observable.Momentum momentum) {
        model.requireLattice(Keys.observable(name), "a momentum");
        int dimensions = model.lattice().size().size();
        if (momentum.k().size() != dimensions)
            throw new ProblemException(Keys.observable(name), "k needs " + dimensions + " components");
        if (model.modesPerSite() == 1 && momentum.spin() != Observables.Spin.BOTH)
            throw new ProblemException(Keys.observable(name), "this model has no spin");
        // Whether one that repeats is too large depends on the method.
        if (!BlochState.isNeededFor(model)) Region.requireWithinLimit(model.modes(), Keys.observable(name));
    }

    /** {@code n_k} as a sum over pairs of sites. */
    Operator writtenOut(String name, Observable.Momentum momentum) {
        check(name, momentum);
        return model.observables().momentum(momentum.k(), momentum.spin());
    }

    /** {@code n_k}, on further modes past the model's last. */
    List<Summand> occupation(String name, Observable.Momentum momentum) {
        Polynomial sum = new Polynomial();
        for (int mode : modes(name, momentum)) sum.addLadder(1, 0, new int[] {2 * mode + 1, 2 * mode});
        return sum.realPart();
    }

    /** Adds a momentum, and returns its modes that have the spin. */
    public int[] modes(String name, Observable.Momentum momentum) {
        check(name, momentum);
        int perCell = model.modesPerCell();
        int first = model.modes() + momenta.size() * perCell;
        momenta.add(momentum.k());
        return IntStream.range(first, first + perCell)
                .filter(mode -> momentum.spin() == Observables.Spin.BOTH
                        || (momentum.spin() == Observables.Spin.UP) == (mode % 2 == 0))
                .toArray();
    }

    public Waves waves() {
        if (momenta.isEmpty()) return Waves.NONE;
        int perCell = model.modesPerCell();
        return new Waves(
                momenta.size() * perCell,
                wave -> amplitudes(momenta.get(wave / perCell), wave % perCell, perCell),
                momenta);
    }

    /** Each direction repeats what the ones before it have filled, under a phase. */
    private double[] amplitudes(List<Double> k, int modeInCell, int perCell) {
        int modes = model.modes();
        double[] wave = new double[2 * modes];
        wave[modeInCell] = Math.sqrt((double) perCell / modes);
        int filled = perCell;
        for (int d = 0; d < k.size(); filled *= model.lattice().size().get(d++)) {
            for (int r = 1; r < model.lattice().size().get(d); r++) {
                double cos = StrictMath.cos(k.get(d) * r);
                double sin = StrictMath.sin(k.get(d) * r);
                for (int j = modeInCell; j < filled; j += perCell) {
                    wave[r * filled + j] = cos * wave[j] - sin * wave[modes + j];
                    wave[modes + r * filled + j] = sin * wave[j] + cos * wave[modes + j];
                }
            }
        }
        return wave;
    }
}
