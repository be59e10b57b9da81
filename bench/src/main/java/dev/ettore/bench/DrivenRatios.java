package dev.ettore.bench;

import dev.ettore.cli.bench.Workloads;
import dev.ettore.files.ProblemFile;
import dev.ettore.problem.Formula;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Model;
import dev.ettore.problem.Observable;
import dev.ettore.problem.Observables;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;
import java.util.List;
import java.util.stream.IntStream;

/** What drives, infinite lattices and curves of two-time functions cost, side by side in one warm JVM. */
public final class DrivenRatios {

    private DrivenRatios() {}

    public static void main(String[] args) {
        Timed.warmUp();
        driven("everyday/sea-double", 3e-4, LatticeModel.Parameter.INTERACTION, "sin(pi * min(t, 1) / 2)^2");
        driven("everyday/sea-double", 3e-4, LatticeModel.Parameter.PHASE, "exp(-(t - 0.7)^2 / 0.2) * sin(6 * t)");
        driven("everyday/neel-frustrated", 3e-4, LatticeModel.Parameter.HOPPING, "1 + 0.3 * sin(4 * t)");
        driven("everyday/kitaev-60", 6e-4, LatticeModel.Parameter.POTENTIAL, "0.5 * sin(3 * t)");
        driven("everyday/ring-quench", 6e-4, LatticeModel.Parameter.PHASE, "0.5 * sin(4 * t)");
        driven("chain-60", 2e-4, LatticeModel.Parameter.POTENTIAL, "x * cos(8 * t)");

        ProblemFile sea = Workloads.load("everyday/sea-double");
        LatticeModel finite = (LatticeModel) sea.problem().model();
        LatticeModel infinite = Model.hubbard(finite.lattice().withInfinite(List.of(true, true)), finite.interaction());
        Problem endless = Problem.of(infinite, sea.problem().state())
                .observe("double", infinite.observables().doubleOccupancy(0));
        Settings settings = sea.settings().withError(2e-4);
        WholeRuns.compare("sea-double, infinite over finite", endless, settings, sea.problem(), settings);

        Settings curve = sea.settings()
                .withError(1e-3)
                .withTimes(IntStream.rangeClosed(1, 50).mapToObj(i -> i * 0.03).toList());
        for (Observable.Green.Ends ends : List.of(
                new Observable.Green.Modes(List.of(0), List.of(0)),
                new Observable.Momentum(List.of(Math.PI / 2, Math.PI / 4), Observables.Spin.UP))) {
            Problem green = Problem.of(finite, sea.problem().state())
                    .observe("G", new Observable.Green(Observable.Green.Kind.RETARDED, ends, 0));
            WholeRuns.compare(
                    "a Green's function of " + ends + ", 50 times over the last",
                    green,
                    curve,
                    green,
                    curve.withTimes(List.of(1.5)));
        }
    }

    private static void driven(String workload, double error, LatticeModel.Parameter parameter, String formula) {
        ProblemFile file = Workloads.load(workload);
        Problem twin = file.problem();
        Problem driven = new Problem(
                ((LatticeModel) twin.model()).with(parameter, Formula.parse(formula)),
                twin.state(),
                twin.observables());
        Settings settings = file.settings().withError(error);
        WholeRuns.compare(
                workload + " with " + parameter + " = " + formula + ", over its twin",
                driven,
                settings,
                twin,
                settings);
    }
}
