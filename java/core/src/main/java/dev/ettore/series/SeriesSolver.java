package dev.ettore.series;

import dev.ettore.result.Estimate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Sums the series of every observable at every time: along curves where that pays, and time by time for the rest. */
public final class SeriesSolver {
    private final SeriesSetting setting;
    private final Campaign campaign;
    private final Goal goal;
    private final List<Double> times;
    private final List<Double> couplings;
    /** By coupling, time and observable. */
    private final @Nullable Estimate[][][] estimates;

    private SeriesSolver(SeriesSetting setting, Campaign campaign, Goal goal) {
        this.setting = setting;
        this.campaign = campaign;
        this.goal = goal;
        times = setting.settings().times().stream().distinct().sorted().toList();
        couplings = setting.couplings();
        estimates = new @Nullable
                Estimate[couplings.size()][times.size()][setting.subjects().size()];
    }

    /** The estimates by coupling, then time as the settings list them, then observable. */
    public static List<Estimate> solve(SeriesSetting setting, Campaign campaign, Goal goal) {
        return new SeriesSolver(setting, campaign, goal).solve();
    }

    private List<Estimate> solve() {
        double[][] free = new double[setting.subjects().size()][];
        setting.pool().forEach(free.length, (_, observable) -> {
            setting.deadline().check();
            free[observable] = setting.estimator().free(observable, times).orElse(new double[0]);
        });
        alongCurves(free);
        oneByOne(free);
        List<Estimate> ordered = new ArrayList<>();
        for (@Nullable Estimate[][] byTime : estimates) {
            for (double time : setting.settings().times()) {
                for (Estimate estimate : byTime[Collections.binarySearch(times, time)])
                    ordered.add(Objects.requireNonNull(estimate));
            }
        }
        return ordered;
    }

    private record Stretch(int observable, List<Double> times, Curve curve) {}

    private void alongCurves(double[][] free) {
        List<Stretch> stretches = new ArrayList<>();
        for (int i = 0; i < free.length; i++) {
            int observable = i;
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
                    estimates[c][t][stretch.observable] = interpolants
                            .get(c)
                            .at(time, free[stretch.observable][t])
                            .orElse(null);
                }
            }
        }
    }

    private record Single(int time, int observable, SeriesPlan plan) {}

    private void oneByOne(double[][] free) {
        List<Single> singles = new ArrayList<>();
        for (int observable = 0; observable < free.length; observable++) {
            for (int t = 0; t < times.size(); t++) {
                boolean missing = false;
                for (@Nullable Estimate[][] byTime : estimates) missing |= byTime[t][observable] == null;
                Double zeroth = free[observable].length == 0 ? null : free[observable][t];
                if (missing)
                    singles.add(
                            new Single(t, observable, new SeriesPlan(setting, observable, times.get(t), zeroth, goal)));
            }
        }
        campaign.run(singles.stream().map(Single::plan).toList());
        for (Single single : singles) {
            for (int c = 0; c < couplings.size(); c++)
                estimates[c][single.time][single.observable] = single.plan.estimate(couplings.get(c));
        }
    }
}
