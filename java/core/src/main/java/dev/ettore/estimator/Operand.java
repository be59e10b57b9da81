package dev.ettore.estimator;

import java.util.Arrays;
import java.util.stream.Stream;

/**
 * One term of V or of an observable, as rows and columns of the Wick matrix of each spin sector. On the determinant
 * path row i is a creator and column i an annihilator; on the Pfaffian path both are the same Majorana.
 */
final class Operand {
    /** An index that contracts with nothing, which pads the terms of an observable to one shape. */
    static final int BLANK = -1;

    final double re;
    final double im;
    /** By sector. */
    final int[][] rows;

    final int[][] columns;
    /** By sector, the complex matrix added to the operand's contractions with itself. */
    final double[][] shifts;
    /** The places that the proposal knows it by. */
    final int[] places;

    final boolean symmetric;
    private final double magnitude;

    Operand(double re, double im, int[][] rows, int[][] columns, double[][] shifts, int indicesPerPlace) {
        this.re = re;
        this.im = im;
        this.rows = rows;
        this.columns = columns;
        this.shifts = shifts;
        magnitude = Math.hypot(re, im);
        symmetric = Arrays.deepEquals(rows, columns);
        places = Stream.concat(Arrays.stream(rows), Arrays.stream(columns))
                .flatMapToInt(Arrays::stream)
                .filter(index -> index != BLANK)
                .map(index -> index / indicesPerPlace)
                .distinct()
                .toArray();
    }

    int solePlace() {
        return places.length == 1 ? places[0] : Draw.SEVERAL;
    }

    double magnitude() {
        return magnitude;
    }
}
