package dev.ettore.method.kinetic;

import dev.ettore.method.MajoranaObservable;
import dev.ettore.method.TwoTime;
import java.util.List;
import java.util.stream.IntStream;

/** One result that is asked for, with its observable's number and norm. An observable of one time has the same time twice. */
record Query(int observable, double norm, boolean hasTwoTimes, double left, double right) {
    /** By time, then observable. */
    static List<Query> of(List<MajoranaObservable> observables, List<Double> times) {
        return times.stream()
                .flatMap(time -> IntStream.range(0, observables.size()).mapToObj(o -> of(o, observables.get(o), time)))
                .toList();
    }

    private static Query of(int number, MajoranaObservable observable, double time) {
        TwoTime function = observable.twoTime();
        if (function == null) return new Query(number, observable.norm(), false, time, time);
        double left = function.times().left(time);
        return new Query(number, observable.norm(), true, left, function.times().right(time));
    }

    double lag() {
        return Math.abs(left - right);
    }

    boolean sharesTwoTimes(Query other) {
        return hasTwoTimes && other.hasTwoTimes && left == other.left && right == other.right;
    }

    /** The time that is further from 0. */
    double furthest() {
        return Math.abs(left) >= Math.abs(right) ? left : right;
    }

    /** With the other time moved towards that one, so that this share of the lag is left. */
    Query shortened(double share) {
        double end = furthest();
        return new Query(observable, norm, hasTwoTimes, end + share * (left - end), end + share * (right - end));
    }
}
