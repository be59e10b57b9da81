package dev.ettore.lattice.cone;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.ettore.lattice.hamiltonian.Periods;
import dev.ettore.problem.Lattice;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TorusSizeTest {
    private static TorusSize ring(int length, int period, double k) {
        return new TorusSize(Lattice.square(length), 1, new int[] {period}, List.of(List.of(k)));
    }

    @Test
    void aRingIsTheFirstOnWhichAllCloses() {
        Random random = new Random(3);
        for (int trial = 0; trial < 200; trial++) {
            int length = random.nextInt(1, 400);
            int period = random.nextInt(1, 6);
            int numerator = random.nextInt(-12, 12);
            int denominator = random.nextInt(1, 13);
            double cells = random.nextDouble(1, 100);
            int first = 2;
            while (first < cells || first % period != 0 || first * numerator % denominator != 0) first += 2;
            assertEquals(
                    Math.min(length, first),
                    ring(length, period, 2 * Math.PI * numerator / denominator).atLeast(0, cells));
        }
    }

    @Test
    void whatClosesOnNoRingKeepsTheWholeLength() {
        assertEquals(50_000, ring(50_000, 1, 1).atLeast(0, 6));
        assertEquals(37, ring(37, Periods.NONE, 0).atLeast(0, 6));
    }

    @Test
    void aFastLengthIsTakenIfItIsNear() {
        assertEquals(32, ring(1000, 1, 0).fastAtLeast(0, 25));
        assertEquals(36, ring(1000, 1, 0).fastAtLeast(0, 33));
        assertEquals(28, ring(1000, 1, Math.PI / 7).fastAtLeast(0, 25));
        assertEquals(30, ring(31, 1, 0).fastAtLeast(0, 25));
    }
}
