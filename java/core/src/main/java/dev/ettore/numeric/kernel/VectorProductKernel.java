package dev.ettore.numeric.kernel;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/** {@link ProductKernel} with SIMD lanes along the rows, for matrices of a few long rows. */
public final class VectorProductKernel implements ProductKernel {
    private static final VectorSpecies<Double> SPECIES =
            VectorSpeciesChoice.DOUBLES.length() > 4 ? DoubleVector.SPECIES_256 : VectorSpeciesChoice.DOUBLES;
    private static final int WIDTH = SPECIES.length();
    private static final VectorShuffle<Double> SWAP = VectorShuffle.fromOp(SPECIES, lane -> lane ^ 1);
    private static final DoubleVector SIGNS = DoubleVector.fromArray(SPECIES, new double[] {-1, 1, -1, 1}, 0);

    private final PlainProductKernel rest = new PlainProductKernel();

    @Override
    public void add(
            int rows,
            int columns,
            int inner,
            double factor,
            double[] a,
            int aAt,
            int aStride,
            double[] b,
            int bAt,
            int bStride,
            double[] c,
            int cAt,
            int cStride) {
        int whole = 2 * columns / (2 * WIDTH) * (2 * WIDTH);
        for (int i = 0; i < rows && whole > 0; i++) {
            if (inner == 1)
                addScaled(
                        whole,
                        factor * a[aAt + i * aStride],
                        factor * a[aAt + i * aStride + 1],
                        b,
                        bAt,
                        c,
                        cAt + i * cStride);
            else addRow(whole, inner, factor, a, aAt + i * aStride, b, bAt, bStride, c, cAt + i * cStride);
        }
        if (whole < 2 * columns)
            rest.add(
                    rows,
                    columns - whole / 2,
                    inner,
                    factor,
                    a,
                    aAt,
                    aStride,
                    b,
                    bAt + whole,
                    bStride,
                    c,
                    cAt + whole,
                    cStride);
    }

    private static void addScaled(int length, double re, double im, double[] b, int bAt, double[] c, int cAt) {
        DoubleVector real = DoubleVector.broadcast(SPECIES, re);
        DoubleVector imaginary = SIGNS.mul(im);
        for (int j = 0; j < length; j += WIDTH) {
            DoubleVector x = DoubleVector.fromArray(SPECIES, b, bAt + j);
            x.rearrange(SWAP)
                    .fma(imaginary, x.fma(real, DoubleVector.fromArray(SPECIES, c, cAt + j)))
                    .intoArray(c, cAt + j);
        }
    }

    /** The parts of a's entries are summed apart, so that one swap serves the whole sum. */
    private static void addRow(
            int length,
            int inner,
            double factor,
            double[] a,
            int aAt,
            double[] b,
            int bAt,
            int bStride,
            double[] c,
            int cAt) {
        DoubleVector scale = DoubleVector.broadcast(SPECIES, factor);
        for (int j = 0; j < length; j += 2 * WIDTH) {
            DoubleVector firstRe = DoubleVector.zero(SPECIES);
            DoubleVector firstIm = firstRe;
            DoubleVector secondRe = firstRe;
            DoubleVector secondIm = firstRe;
            for (int l = 0, from = bAt + j; l < inner; l++, from += bStride) {
                DoubleVector re = DoubleVector.broadcast(SPECIES, a[aAt + 2 * l]);
                DoubleVector im = DoubleVector.broadcast(SPECIES, a[aAt + 2 * l + 1]);
                DoubleVector first = DoubleVector.fromArray(SPECIES, b, from);
                DoubleVector second = DoubleVector.fromArray(SPECIES, b, from + WIDTH);
                firstRe = first.fma(re, firstRe);
                firstIm = first.fma(im, firstIm);
                secondRe = second.fma(re, secondRe);
                secondIm = second.fma(im, secondIm);
            }
            firstIm.rearrange(SWAP)
                    .fma(SIGNS, firstRe)
                    .fma(scale, DoubleVector.fromArray(SPECIES, c, cAt + j))
                    .intoArray(c, cAt + j);
            secondIm.rearrange(SWAP)
                    .fma(SIGNS, secondRe)
                    .fma(scale, DoubleVector.fromArray(SPECIES, c, cAt + j + WIDTH))
                    .intoArray(c, cAt + j + WIDTH);
        }
    }

    @Override
    public void addAdjoint(
            int rows,
            int columns,
            int inner,
            double factor,
            double[] a,
            int aAt,
            int aStride,
            double[] b,
            int bAt,
            int bStride,
            double[] c,
            int cAt,
            int cStride) {
        int whole = 2 * inner / (2 * WIDTH) * (2 * WIDTH);
        for (int i = 0; i < rows && whole > 0; i++)
            for (int j = 0; j < columns; j++)
                addDot(whole, factor, a, aAt + i * aStride, b, bAt + j * bStride, c, cAt + i * cStride + 2 * j);
        if (whole < 2 * inner)
            rest.addAdjoint(
                    rows,
                    columns,
                    inner - whole / 2,
                    factor,
                    a,
                    aAt + whole,
                    aStride,
                    b,
                    bAt + whole,
                    bStride,
                    c,
                    cAt,
                    cStride);
    }

    private static void addDot(
            int length, double factor, double[] a, int aAt, double[] b, int bAt, double[] c, int cAt) {
        DoubleVector firstRe = DoubleVector.zero(SPECIES);
        DoubleVector firstIm = firstRe;
        DoubleVector secondRe = firstRe;
        DoubleVector secondIm = firstRe;
        for (int l = 0; l < length; l += 2 * WIDTH) {
            DoubleVector x = DoubleVector.fromArray(SPECIES, a, aAt + l);
            DoubleVector y = DoubleVector.fromArray(SPECIES, b, bAt + l);
            firstRe = x.fma(y, firstRe);
            firstIm = x.fma(y.rearrange(SWAP), firstIm);
            x = DoubleVector.fromArray(SPECIES, a, aAt + l + WIDTH);
            y = DoubleVector.fromArray(SPECIES, b, bAt + l + WIDTH);
            secondRe = x.fma(y, secondRe);
            secondIm = x.fma(y.rearrange(SWAP), secondIm);
        }
        DoubleVector re = firstRe.add(secondRe);
        DoubleVector im = firstIm.add(secondIm);
        c[cAt] += factor * (re.lane(0) + re.lane(1) + (WIDTH > 2 ? re.lane(2) + re.lane(3) : 0));
        c[cAt + 1] += factor * (im.lane(1) - im.lane(0) + (WIDTH > 2 ? im.lane(3) - im.lane(2) : 0));
    }
}
