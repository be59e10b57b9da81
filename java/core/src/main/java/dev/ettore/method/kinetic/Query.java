package dev.ettore.method.kinetic;

import dev.ettore.method.MajoranaObservable;
import dev.ettore.method.TwoTime;
import java.util.List;
import java.util.stream.IntStream;

/** One result that is asked for. An observable of one time has the same time twice. */
record Query(int observable, boolean hasTwoTimes, double left, double right) {
    /** By time, then observable. */
    static List<Query> of(List<MajoranaObservable> observables, List<Double> times) {
        return times.stream()
                .flatMap(time -> IntStream.range(0, observables.size()).mapToObj(o -> {
                    TwoTime function = observables.get(o).twoTime();
                    return function == null
                            ? new Query(o, false, time, time)
                            : new Query(
                                    o,
                                    true,
                                    function.times().left(time),
                                    function.times().right(time));
                }))
                .toList();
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
        return new Query(
                observable,
                hasTwoTimes,
                furthest() + share * (left - furthest()),
                furthest() + share * (right - furthest()));
    }
}
