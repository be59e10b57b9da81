package dev.ettore.cli;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes models in other tools' formats, as those tools lay them out. */
final class Samples {
    private Samples() {}

    static byte[] npy(double[][] re, double[][] im, int version, ByteOrder order, boolean byColumns) {
        int n = re.length;
        String header = "{'descr': '%s%s', 'fortran_order': %s, 'shape': (%d, %d), }\n"
                .formatted(
                        order == ByteOrder.BIG_ENDIAN ? ">" : "<",
                        im == null ? "f8" : "c16",
                        byColumns ? "True" : "False",
                        n,
                        n);
        ByteBuffer out = ByteBuffer.allocate((version == 1 ? 10 : 12) + header.length() + n * n * (im == null ? 8 : 16))
                .order(ByteOrder.LITTLE_ENDIAN);
        out.put((byte) 0x93)
                .put("NUMPY".getBytes(StandardCharsets.US_ASCII))
                .put((byte) version)
                .put((byte) 0);
        if (version == 1) out.putShort((short) header.length());
        else out.putInt(header.length());
        out.put(header.getBytes(StandardCharsets.US_ASCII)).order(order);
        for (int e = 0; e < n * n; e++) {
            int i = byColumns ? e % n : e / n;
            int j = byColumns ? e / n : e % n;
            out.putDouble(re[i][j]);
            if (im != null) out.putDouble(im[i][j]);
        }
        return out.array();
    }

    static String csv(double[][] re, double[][] im, String delimiter) {
        return IntStream.range(0, re.length)
                .mapToObj(i -> IntStream.range(0, re.length)
                        .mapToObj(j -> im == null
                                ? "" + re[i][j]
                                : "(" + re[i][j] + (im[i][j] < 0 ? "-" : "+") + Math.abs(im[i][j]) + "j)")
                        .collect(Collectors.joining(delimiter)))
                .collect(Collectors.joining("\n", "", "\n"));
    }

    /** A chain with hopping {@code −e^{iφ}} to the next cell, stored with degeneracy 2 on both neighbours. */
    static String wannier(double phase, double onSite) {
        StringBuilder text = new StringBuilder(" written on a test day\n           1\n           3\n    2    1    2\n");
        for (int r = -1; r <= 1; r++)
            text.append(String.format(
                    Locale.ROOT,
                    "%5d%5d%5d%5d%5d%12.6f%12.6f\n",
                    r,
                    0,
                    0,
                    1,
                    1,
                    r == 0 ? onSite : -2 * Math.cos(phase),
                    2 * r * Math.sin(phase)));
        return text.toString();
    }

    /** Random real integrals over three orbitals, with all eight symmetries. */
    static final class Integrals {
        final double[][] one = new double[3][3];
        final double[][][][] two = new double[3][3][3][3];

        Integrals(Random random) {
            double[][] pair = new double[3][3];
            for (int i = 0; i < 3; i++) {
                for (int j = 0; j <= i; j++) {
                    one[i][j] = i == j ? i - 2 : 0.2 * random.nextDouble();
                    one[j][i] = one[i][j];
                    pair[i][j] = 0.4 * random.nextDouble();
                    pair[j][i] = pair[i][j];
                }
            }
            for (int e = 0; e < 81; e++)
                two[e / 27][e / 9 % 3][e / 3 % 3][e % 3] = pair[e / 27][e / 9 % 3] * pair[e / 3 % 3][e % 3];
        }

        /** Two electrons with spin up and one with spin down, in the lowest orbitals. */
        double referenceEnergy() {
            return 0.75 + 2 * one[0][0] + one[1][1] + two[0][0][0][0] + 2 * two[0][0][1][1] - two[0][1][1][0];
        }

        private String twoBody(IntUnaryOperator left, IntUnaryOperator right) {
            return IntStream.range(0, 81)
                    .filter(e -> e / 27 >= e / 9 % 3 && e / 3 % 3 >= e % 3)
                    .mapToObj(e -> record(
                            two[e / 27][e / 9 % 3][e / 3 % 3][e % 3],
                            left.applyAsInt(e / 27),
                            left.applyAsInt(e / 9 % 3),
                            right.applyAsInt(e / 3 % 3),
                            right.applyAsInt(e % 3)))
                    .collect(Collectors.joining());
        }

        private String oneBody(IntUnaryOperator index) {
            return IntStream.range(0, 9)
                    .filter(e -> e / 3 >= e % 3)
                    .mapToObj(e -> record(one[e / 3][e % 3], index.applyAsInt(e / 3), index.applyAsInt(e % 3), 0, 0))
                    .collect(Collectors.joining());
        }

        private static String record(double value, int i, int j, int k, int l) {
            return String.format(Locale.ROOT, " %.16E%4d%4d%4d%4d\n", value, i, j, k, l);
        }

        String pyscf() {
            return " &FCI NORB=   3,NELEC= 3,MS2=1,\n  ORBSYM=0,11,3\n  ISYM=1,\n &END\n"
                    + twoBody(i -> i + 1, i -> i + 1) + oneBody(i -> i + 1) + record(0.75, 0, 0, 0, 0);
        }

        String molpro() {
            String end = record(0, 0, 0, 0, 0);
            return " &fci norb=3, nelec=3, ms2=1,\n iuhf=1,\n /\n"
                    + ((twoBody(i -> i + 1, i -> i + 1) + end).repeat(3)
                                    + (oneBody(i -> i + 1) + end).repeat(2)
                                    + record(0.75, 0, 0, 0, 0))
                            .replace('E', 'D');
        }

        /** Spin orbitals, listed from the highest down, so that only their energies say which are filled. */
        String psi4() {
            IntUnaryOperator up = i -> 5 - 2 * i;
            IntUnaryOperator down = i -> 6 - 2 * i;
            String energies = IntStream.rangeClosed(1, 6)
                    .mapToObj(p -> record(-p, p, 0, 0, 0))
                    .collect(Collectors.joining());
            return "&FCI\nNORB=6,\nNELEC=3,\nMS2=1,\nUHF=.TRUE.,\nORBSYM=1,1,1,1,1,1,\n&END\n" + twoBody(up, up)
                    + twoBody(up, down) + twoBody(down, down) + oneBody(up) + oneBody(down) + energies
                    + record(0.75, 0, 0, 0, 0);
        }
    }
}
