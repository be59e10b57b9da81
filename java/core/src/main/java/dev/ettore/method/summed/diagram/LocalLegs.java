package dev.ettore.method.summed.diagram;

import dev.ettore.contour.free.FreeField;
import java.util.List;

/** The legs of an observable on a few sites, as the last rows of a {@link TwinSpinSum}. One thread. */
final class LocalLegs {
    private final FreeField.Legs legs;
    private final int[][] places;
    private final double[] time = {Double.NaN};

    LocalLegs(FreeField.Worker worker, List<Integer> places) {
        this.places = places.stream().map(place -> new int[] {place}).toArray(int[][]::new);
        legs = worker.lastLegs(places.size(), 1);
    }

    /** Writes their contractions with the vertices that the sum holds, and with each other when the time has changed. */
    void fill(TwinSpinSum sum, double at) {
        if (at != time[0]) {
            time[0] = at;
            legs.load(time, places);
            for (int i = 0; i < places.length; i++)
                for (int j = i; j < places.length; j++) sum.placeLast(legs, i, j, i, j);
        }
        for (int i = 0; i < places.length; i++) sum.connectLast(legs, i, i);
    }
}
