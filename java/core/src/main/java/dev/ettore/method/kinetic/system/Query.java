package dev.ettore.method.kinetic.system;

import dev.ettore.lattice.drive.Span;
import dev.ettore.method.MajoranaObservable;
import dev.ettore.method.TwoTime;
import java.util.ArrayList;
import java.util.List;

/** One result that is asked for, with its observable's number and norm. An observable of one time has the same time twice. */
public record Query(int observable, double norm, boolean hasTwoTimes, double left, double right) {
    /** By time, then observable. */
    public static List<Query> of(List<MajoranaObservable> observables, List<Double> times) {
        List<Query> queries = new ArrayList<>();
        for (double time : times) {
            for (int o = 0; o < observables.size(); o++) {
                TwoTime function = observables.get(o).twoTime();
                double left = function == null ? time : function.times().left(time);
                double right = function == null ? time : function.times().right(time);
                queries.add(new Query(o, observables.get(o).norm(), function != null, left, right));
            }
        }
        return queries;
    }

    /** From 0 to the furthest times of these. */
    public static Span span(List<Query> queries) {
        return Span.of(queries.stream().map(Query::furthest).toList());
    }

    public double lag() {
        return Math.abs(left - right);
    }

    public boolean sharesTwoTimes(Query other) {
        return hasTwoTimes && other.hasTwoTimes && left == other.left && right == other.right;
    }

    /** The time that is further from 0. */
    public double furthest() {
        return Math.abs(left) >= Math.abs(right) ? left : right;
    }

    /** With the other time moved towards that one, so that this share of the lag is left. */
    public Query shortened(double share) {
        double end = furthest();
        return new Query(observable, norm, hasTwoTimes, end + share * (left - end), end + share * (right - end));
    }
}
