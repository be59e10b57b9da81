package dev.ettore.method.summed.diagram;

import dev.ettore.contour.free.FreeField;
import java.util.Arrays;
import java.util.List;

/** What a {@link WickFamily} does, for the occupations of a few waves where the spins are twins. */
final class TwinSpinFamily implements FamilyIntegrand {
    private final TwinSpinSum sum;
    private final FamilyIntegrand stable;
    private final int[] family;
    private final int[][] waves;
    private final FreeField.Legs last;
    private final double[] time = {Double.NaN};

    /** The forms are those of the family's members, which must increase. */
    TwinSpinFamily(WickDiagrams diagrams, int[] family, List<LocalForm> forms, int order, boolean liftsPivots) {
        this.family = family;
        FreeField.Worker worker = diagrams.workers()[0];
        sum = new TwinSpinSum(diagrams, worker, forms.getFirst(), order, liftsPivots);
        stable = new WickFamily(diagrams, family[0], order, liftsPivots);
        waves = forms.stream().map(form -> new int[] {form.places().getFirst()}).toArray(int[][]::new);
        last = worker.lastLegs(waves.length, 1);
    }

    @Override
    public void evaluate(Draw draw, int[] members, double[][] out) {
        if (draw.time != time[0]) {
            time[0] = draw.time;
            last.load(time, waves);
        }
        sum.fillVertices(draw);
        for (int m = 0; m < members.length; m++) {
            // A wave's contraction with itself is left at zero: no commutator keeps it.
            sum.connectLast(last, Arrays.binarySearch(family, members[m]), 0);
            if (!sum.evaluate(out[m])) stable.evaluate(draw, new int[] {members[m]}, new double[][] {out[m]});
        }
    }
}
