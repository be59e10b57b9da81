package dev.ettore.method.summed.diagram;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;

/**
 * One term of V or of an observable, as rows and columns of the Wick matrix of each spin sector. On the determinant
 * path row i is a creator and column i an annihilator; on the Pfaffian path both are the same Majorana.
 */
public final class Insertion {
    /** An index that contracts with nothing, which pads the terms of an observable to one shape. */
    public static final int BLANK = -1;

    public final double re;
    public final double im;
    /** By sector. */
    public final int[][] rows;

    public final int[][] columns;
    /** By sector, the complex matrix added to the insertion's contractions with itself. */
    final double[][] shifts;
    /** The places that the proposal knows it by. */
    public final int[] places;

    final boolean symmetric;
    private final double magnitude;

    Insertion(double re, double im, int[][] rows, int[][] columns, double[][] shifts, int indicesPerPlace) {
        this(re, im, rows, columns, shifts, places(rows, columns, indicesPerPlace), Arrays.deepEquals(rows, columns));
    }

    /** A term of a two-time function, which no flip of the branches conjugates. Its legs are numbered apart from these places. */
    Insertion(Insertion like, Complex coefficient, int[] places) {
        this(coefficient.getReal(), coefficient.getImaginary(), like.rows, like.columns, like.shifts, places, false);
    }

    private Insertion(
            double re, double im, int[][] rows, int[][] columns, double[][] shifts, int[] places, boolean symmetric) {
        this.re = re;
        this.im = im;
        this.rows = rows;
        this.columns = columns;
        this.shifts = shifts;
        this.places = places;
        this.symmetric = symmetric;
        magnitude = Math.hypot(re, im);
    }

    private static int[] places(int[][] rows, int[][] columns, int indicesPerPlace) {
        return Stream.concat(Arrays.stream(rows), Arrays.stream(columns))
                .flatMapToInt(Arrays::stream)
                .filter(index -> index != BLANK)
                .map(index -> index / indicesPerPlace)
                .distinct()
                .toArray();
    }

    static IntStream places(Insertion[] terms) {
        return Arrays.stream(terms)
                .flatMapToInt(term -> Arrays.stream(term.places))
                .distinct();
    }

    public static double norm(Insertion[] terms) {
        return Arrays.stream(terms).mapToDouble(Insertion::magnitude).sum();
    }

    /** The rows in a sector that are not blank. */
    public int legs(int sector) {
        return (int) Arrays.stream(rows[sector]).filter(leg -> leg != BLANK).count();
    }

    /** For a one-body term. */
    public boolean isOfSecondSector() {
        return rows[0].length == 0 || rows[0][0] == BLANK;
    }

    Insertion times(double factor) {
        return new Insertion(factor * re, factor * im, rows, columns, shifts, places, symmetric);
    }

    /** The product of two whose rows are their columns, on different places. */
    Insertion times(Insertion other, int indicesPerPlace) {
        int[][] legs = new int[rows.length][];
        double[][] joined = new double[rows.length][];
        for (int s = 0; s < legs.length; s++) {
            legs[s] = IntStream.concat(Arrays.stream(rows[s]), Arrays.stream(other.rows[s]))
                    .toArray();
            int size = legs[s].length;
            int own = rows[s].length;
            joined[s] = new double[2 * size * size];
            for (int i = 0; i < own; i++) System.arraycopy(shifts[s], 2 * i * own, joined[s], 2 * i * size, 2 * own);
            for (int i = 0, rest = size - own; i < rest; i++)
                System.arraycopy(other.shifts[s], 2 * i * rest, joined[s], 2 * ((own + i) * size + own), 2 * rest);
        }
        return new Insertion(
                re * other.re - im * other.im, re * other.im + im * other.re, legs, legs, joined, indicesPerPlace);
    }

    /** All of it but which orbitals its legs are. */
    public List<Object> shape() {
        List<List<Boolean>> blanks = Arrays.stream(rows)
                .map(legs -> Arrays.stream(legs).mapToObj(leg -> leg == BLANK).toList())
                .toList();
        return List.of(re, im, symmetric, blanks, Arrays.deepToString(shifts));
    }

    /** One that has the places and the magnitude of all these terms of the determinant path, for a draw that need not choose among them. */
    static Insertion standingFor(Insertion[] terms) {
        int[][] legs = {places(terms).toArray()};
        return new Insertion(norm(terms), 0, legs, legs, new double[0][], 1);
    }

    public int solePlace() {
        return places.length == 1 ? places[0] : Draw.SEVERAL;
    }

    public double magnitude() {
        return magnitude;
    }
}
