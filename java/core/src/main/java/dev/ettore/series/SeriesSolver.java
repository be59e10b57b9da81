package dev.ettore.series;

import dev.ettore.result.Estimate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Sums the series of every observable at every time: along curves where that pays, and time by time for the rest. */
public final class SeriesSolver {
    private final SeriesSetting setting;
    private final Campaign campaign;
    private final Goal goal;
    private final List<Double> times;
    private final List<Double> couplings;
    private final Map<Slot, Estimate> estimates = new HashMap<>();

    private record Slot(double coupling, double time, int observable) {}

    private SeriesSolver(SeriesSetting setting, Campaign campaign, Goal goal) {
        this.setting = setting;
        this.campaign = campaign;
        this.goal = goal;
        times = setting.settings().times().stream().distinct().sorted().toList();
        couplings = setting.couplings();
    }

    /** The estimates by coupling, then time as the settings list them, then observable. */
    public static List<Estimate> solve(SeriesSetting setting, Campaign campaign, Goal goal) {
        return new SeriesSolver(setting, campaign, goal).solve();
    }

    private List<Estimate> solve() {
        double[][] free = new double[setting.subjects().size()][];
        setting.pool().forEach(free.length, (_, observable) -> {
            setting.deadline().check();
            free[observable] = setting.isSampled(observable)
                    ? setting.estimator().free(observable, times).orElse(new double[0])
                    : new double[0];
        });
        alongCurves(free);
        oneByOne(free);
        List<Estimate> ordered = new ArrayList<>();
        for (double coupling : couplings) {
            for (double time : setting.settings().times()) {
                for (int o = 0; o < free.length; o++) ordered.add(estimate(coupling, time, o));
            }
        }
        return ordered;
    }

    private Estimate estimate(double coupling, double time, int observable) {
        Twin twin = setting.twins().get(observable);
        Estimate known = Objects.requireNonNull(estimates.get(new Slot(coupling, time, twin.observable())));
        return setting.isSampled(observable)
                ? known
                : twin.estimate(
                        setting.subjects().get(observable), setting.subjects().get(twin.observable()), known);
    }

    private record Stretch(int observable, List<Double> times, Curve curve) {}

    private void alongCurves(double[][] free) {
        List<Stretch> stretches = new ArrayList<>();
        for (int i = 0; i < free.length; i++) {
            int observable = i;
            if (!setting.isSampled(observable)) continue;
            for (int sign : List.of(-1, 1)) {
                List<Double> side =
                        times.stream().filter(time -> sign * time > 0).toList();
                Curve.of(setting, observable, side, goal)
                        .ifPresent(curve -> stretches.add(new Stretch(observable, side, curve)));
            }
        }
        campaign.run(stretches.stream()
                .flatMap(stretch -> stretch.curve.plans().stream())
                .toList());
        for (Stretch stretch : stretches) {
            List<Curve.Interpolant> interpolants =
                    couplings.stream().map(stretch.curve::interpolant).toList();
            for (int c = 0; c < couplings.size(); c++) {
                for (double time : stretch.times) {
                    int t = Collections.binarySearch(times, time);
                    Slot slot = new Slot(couplings.get(c), time, stretch.observable);
                    interpolants
                            .get(c)
                            .at(time, free[stretch.observable][t])
                            .ifPresent(estimate -> estimates.put(slot, estimate));
                }
            }
        }
    }

    private record Single(int time, int observable, SeriesPlan plan) {}

    private void oneByOne(double[][] free) {
        List<Single> singles = new ArrayList<>();
        for (int observable = 0; observable < free.length; observable++) {
            if (!setting.isSampled(observable)) continue;
            for (int t = 0; t < times.size(); t++) {
                boolean missing = false;
                for (double coupling : couplings)
                    missing |= !estimates.containsKey(new Slot(coupling, times.get(t), observable));
                Double zeroth = free[observable].length == 0 ? null : free[observable][t];
                if (missing)
                    singles.add(
                            new Single(t, observable, new SeriesPlan(setting, observable, times.get(t), zeroth, goal)));
            }
        }
        campaign.run(singles.stream().map(Single::plan).toList());
        for (Single single : singles) {
            for (double coupling : couplings)
                estimates.put(
                        new Slot(coupling, times.get(single.time), single.observable), single.plan.estimate(coupling));
        }
    }
}
