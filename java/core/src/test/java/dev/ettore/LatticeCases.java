package dev.ettore;

import static dev.ettore.SweepCase.logUniform;
import static dev.ettore.SweepCase.oneOf;
import static dev.ettore.SweepCase.signed;

import dev.ettore.problem.Drive;
import dev.ettore.problem.Formula;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Model;
import dev.ettore.problem.Observable;
import dev.ettore.problem.Observables;
import dev.ettore.problem.Operator;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The problems of the {@link CoverageSweep} that go through the layers around the series: lattices too large to write out, and derived observables. */
final class LatticeCases {

    private LatticeCases() {}

    /** A Hubbard model with no interaction, its equilibrium state, and that state's closed form. */
    private record Sea(LatticeModel model, State state, FreeBand band, List<String> features) {
        /** Half of the fillings lie near an empty or a full band, down to 0.002 from it. */
        static Sea draw(Random random, int dimensions, boolean isInfinite) {
            int length = isInfinite ? 0 : dimensions == 1 ? 2400 : 48;
            Lattice open = Lattice.square(IntStream.generate(() -> Math.max(1, length))
                    .limit(dimensions)
                    .toArray());
            List<Boolean> all = Collections.nCopies(dimensions, true);
            LatticeModel model = Model.hubbard(isInfinite ? open.withInfinite(all) : open.withPeriodic(all), 0);
            double minority = random.nextBoolean() ? logUniform(random, 0.002, 1) : random.nextDouble(0.1, 1);
            double filling = random.nextBoolean() ? minority : 2 - minority;
            double beta = isInfinite && dimensions < 3 && random.nextBoolean()
                    ? Double.POSITIVE_INFINITY
                    : logUniform(random, 0.5, 60);
            FreeBand band = FreeBand.filled(dimensions, length, beta, filling / 2);
            State.Equilibrium state = (Double.isFinite(beta) ? State.thermal(beta) : State.ground()).of(model);
            String size = isInfinite ? "infinite" : "large";
            return random.nextInt(4) == 0
                    ? new Sea(model, state.withChemicalPotential(band.mu()), band, List.of(size))
                    : new Sea(model, state.withFilling(filling), band, List.of(size, "fillings"));
        }

        SweepCase measured(
                String feature, LatticeModel evolved, Observable observable, Settings settings, double exact) {
            return new SweepCase(
                    Stream.concat(features.stream(), Stream.of(feature)).toList(),
                    Problem.of(evolved, state).observe("a", observable),
                    settings,
                    _ -> new double[] {exact});
        }
    }

    private static Settings settings(Random random, double leastError) {
        return Settings.at(random.nextDouble(0.05, 0.6)).withError(logUniform(random, leastError, 5e-2));
    }

    /** A correlation that stays as it is. */
    static SweepCase correlation(Random random) {
        int dimensions = oneOf(random, List.of(1, 1, 1, 2, 2, 2, 2, 3));
        Sea sea = Sea.draw(random, dimensions, dimensions == 3 || random.nextInt(4) > 0);
        int[] r = random.ints(dimensions, 0, 6 / dimensions).toArray();
        Operator hop =
                sea.model.observables().correlation(0, sea.model.lattice().site(r), Observables.Spin.UP);
        Operator back = sea.model.observables().correlation(sea.model.lattice().site(r), 0, Observables.Spin.UP);
        return sea.measured(
                "Fermi seas",
                sea.model,
                hop.plus(back).times(0.5),
                settings(random, dimensions == 3 ? 1e-2 : 3e-4),
                sea.band.correlation(r));
    }

    /** Often the momentum nearest to the Fermi surface, and often under a staggered potential, which mixes it with k + π. */
    static SweepCase momentum(Random random) {
        int dimensions = oneOf(random, List.of(1, 1, 1, 2, 2, 2, 2, 3));
        Sea sea = Sea.draw(random, dimensions, dimensions == 3 || random.nextInt(4) > 0);
        int points = 24 / dimensions;
        List<Double> k = Stream.generate(() -> random.ints(dimensions, 0, points)
                        .mapToObj(m -> 2 * Math.PI * m / points)
                        .toList())
                .limit(random.nextBoolean() ? 1 : 200)
                .min(Comparator.comparingDouble(some -> Math.abs(FreeBand.level(some) - sea.band.mu())))
                .orElseThrow();
        Settings settings = settings(random, dimensions == 3 ? 3e-2 : 1e-3);
        double gap = dimensions < 3 && random.nextBoolean() ? random.nextDouble(0.3, 2) : 0;
        double rabi = Math.hypot(FreeBand.level(k), gap);
        double moved = gap == 0
                ? 0
                : Math.pow(gap / rabi * Math.sin(rabi * settings.times().getFirst()), 2);
        return sea.measured(
                "momenta",
                gap == 0
                        ? sea.model
                        : sea.model.with(
                                LatticeModel.Parameter.POTENTIAL,
                                Formula.parse(gap + (dimensions == 1 ? " * cos(pi * x)" : " * (-1)^(x + y)"))),
                new Observable.Momentum(k, Observables.Spin.UP),
                settings,
                (1 - moved) * sea.band.occupation(k)
                        + moved
                                * sea.band.occupation(
                                        k.stream().map(part -> part + Math.PI).toList()));
    }

    /** At k = 0 it is that of a conserved charge, and so is known with the interaction on too. */
    static SweepCase structureFactor(Random random) {
        Sea sea = Sea.draw(random, 1, true);
        double q = random.nextInt(3) == 0 ? 0 : Math.PI * random.nextInt(9) / 8;
        return sea.measured(
                "structure",
                sea.model.withInteraction(q == 0 ? random.nextInt(2) * random.nextDouble(-1, 1) : 0),
                new Observable.StructureFactor(List.of(q), random.nextBoolean(), true),
                settings(random, 8e-3),
                2 * sea.band.structureFactor(q));
    }

    /** Anywhere on the lattice, as a step or as a narrow peak. */
    static SweepCase impurity(Random random) {
        int dimensions = random.nextInt(1, 3);
        Sea sea = Sea.draw(random, dimensions, random.nextBoolean());
        Lattice lattice = sea.model.lattice();
        int length = lattice.size().getFirst();
        int[] site = (lattice.infinite().getFirst()
                        ? random.ints(dimensions, 40 - length / 2, length / 2 - 40)
                        : random.ints(dimensions, 0, length))
                .toArray();
        String distance = "abs(x - " + site[0] + ")" + (dimensions == 2 ? " + abs(y - " + site[1] + ")" : "");
        double potential = signed(random, logUniform(random, 0.01, 4));
        String shape = random.nextBoolean() ? "step(0.5 - (" + distance + "))" : "exp(-50 * (" + distance + "))";
        Settings settings = settings(random, 3e-4);
        return sea.measured(
                "impurities",
                sea.model.with(LatticeModel.Parameter.POTENTIAL, Formula.parse(potential + " * " + shape)),
                sea.model.observables().density(lattice.site(site), Observables.Spin.UP),
                settings,
                sea.band.densityOnImpurity(potential, settings.times().getFirst()));
    }

    /** All that leaves the end of a chain crosses its first bond, so the current there is known from the exact density. */
    static SweepCase drivenCurrent(Random random) {
        boolean hasSpin = random.nextBoolean();
        double coupling = signed(random, random.nextDouble(0.1, 0.6));
        LatticeModel model = (hasSpin
                        ? Model.hubbard(Lattice.square(3), coupling)
                        : Model.tV(Lattice.square(5), coupling))
                .with(LatticeModel.Parameter.PHASE, Formula.parse(random.nextBoolean() ? "0.3" : "sin(2 * t)"));
        List<String> terms = hasSpin
                ? List.of(
                        "[0^ 2] + [2^ 0]",
                        "1j [0^ 3] - 1j [3^ 0]",
                        "[0^ 1^ 3 2] + [2^ 3^ 1 0]",
                        "[1^ 1 0^ 2] + [1^ 1 2^ 0]")
                : List.of(
                        "[0^ 1] + [1^ 0]",
                        "1j [0^ 1] - 1j [1^ 0]",
                        "1j (0, 3) - 1j (1, 2)",
                        "[3^ 3 0^ 1] + [3^ 3 1^ 0]");
        for (int drives = random.nextInt(1, 3); drives > 0; drives--)
            model = model.withDrive(new Drive(
                    Operator.parse(oneOf(random, terms)),
                    Formula.parse(random.nextDouble(-0.5, 0.5) + oneOf(random, List.of("", " * t", " * cos(3 * t)")))));
        State state = random.nextBoolean() ? State.neel() : State.thermal(2);
        Problem density =
                Problem.of(model, state).observe("n", model.observables().density(0, Observables.Spin.BOTH));
        double time = random.nextDouble(0.2, 1);
        return new SweepCase(
                List.of("currents"),
                Problem.of(model, state).observe("a", new Observable.Current(0, 1, Observables.Spin.BOTH)),
                Settings.at(time).withError(logUniform(random, 1e-3, 2e-2)),
                _ -> new double[] {-Runs.rateOfChange(density, time)});
    }
}
