package dev.ettore.contour.keldysh;

import static dev.ettore.numeric.kernel.Lanes.LANES;
import static jdk.incubator.vector.DoubleVector.fromArray;

import dev.ettore.numeric.kernel.VectorSpeciesChoice;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link EntryKernel} with SIMD lanes across samples. */
final class VectorEntryKernel implements EntryKernel {
    private static final VectorSpecies<Double> SPECIES = VectorSpeciesChoice.DOUBLES;
    private static final int WIDTH = SPECIES.length();

    @Override
    public void multiply(double factor, double[] x, double[] y, int at, double conjugation, double[] out) {
        DoubleVector real = DoubleVector.broadcast(SPECIES, factor);
        DoubleVector imaginary = DoubleVector.broadcast(SPECIES, factor * conjugation);
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            DoubleVector re = fromArray(SPECIES, y, at + lane).mul(real);
            DoubleVector im = fromArray(SPECIES, y, at + LANES + lane).mul(imaginary);
            DoubleVector xRe = fromArray(SPECIES, x, lane);
            DoubleVector xIm = fromArray(SPECIES, x, LANES + lane);
            xRe.mul(re).sub(xIm.mul(im)).intoArray(out, lane);
            xRe.fma(im, xIm.mul(re)).intoArray(out, LANES + lane);
        }
    }

    @Override
    public void addProduct(double[] x, double[] y, int at, double conjugation, double[] out, int to) {
        DoubleVector imaginary = DoubleVector.broadcast(SPECIES, conjugation);
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            DoubleVector re = fromArray(SPECIES, y, at + lane);
            DoubleVector im = fromArray(SPECIES, y, at + LANES + lane).mul(imaginary);
            DoubleVector xRe = fromArray(SPECIES, x, lane);
            DoubleVector xIm = fromArray(SPECIES, x, LANES + lane);
            xRe.fma(re, fromArray(SPECIES, out, to + lane)).sub(xIm.mul(im)).intoArray(out, to + lane);
            xRe.fma(im, xIm.fma(re, fromArray(SPECIES, out, to + LANES + lane))).intoArray(out, to + LANES + lane);
        }
    }

    @Override
    public void storeHermitian(double factor, double[] x, int from, double[] matrix, int above, int below) {
        DoubleVector scale = DoubleVector.broadcast(SPECIES, factor);
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            DoubleVector re = fromArray(SPECIES, x, from + lane).mul(scale);
            DoubleVector im = fromArray(SPECIES, x, from + LANES + lane).mul(scale);
            re.intoArray(matrix, below + lane);
            im.neg().intoArray(matrix, below + LANES + lane);
            re.intoArray(matrix, above + lane);
            im.intoArray(matrix, above + LANES + lane);
        }
    }
}
