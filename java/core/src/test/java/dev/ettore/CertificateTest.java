package dev.ettore;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ettore.numeric.Backend;
import dev.ettore.numeric.random.RandomStream;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.Method;
import dev.ettore.problem.Model;
import dev.ettore.problem.Operator;
import dev.ettore.problem.OperatorModel;
import dev.ettore.problem.Problem;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import dev.ettore.result.Certificate;
import dev.ettore.result.Estimate;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CertificateTest {
    @Test
    void noBoundIsBelowTheExactTermOrRemainder() {
        int proved = 0;
        for (int seed = 0; seed < 200; seed++) {
            Random random = new Random(RandomStream.derive(2, seed));
            int modes = 2 + seed % 3;
            double coupling = Math.pow(10, random.nextDouble(seed % 4 == 0 ? -9 : -2.5, -0.5));
            double time = random.nextDouble(-1.5, 1.5);
            OperatorModel model = RandomProblems.majoranaModel(random, modes, coupling);
            Operator observable = RandomProblems.majoranas(random, modes, 1 + seed % 4, 2);
            FockOracle oracle = new FockOracle(modes);
            double[][][][] terms =
                    oracle.series(model.free(), model.interacting().times(coupling), observable, time, 5);
            double[][][] rest = oracle.evolved(model, observable, time);
            List<Certificate.Theorem> theorems = Ettore.prepare(
                            Problem.of(model, new State.Occupied(List.of())).observe("a", observable))
                    .certify(Settings.at(time))
                    .getFirst()
                    .theorems();
            for (int k = 0; k <= 5; k++) {
                for (int c = 0; c < 2; c++)
                    for (int i = 0; i < 1 << modes; i++)
                        for (int j = 0; j < 1 << modes; j++) rest[c][i][j] -= terms[k][c][i][j];
                for (Certificate.Theorem theorem : theorems) {
                    String where = "seed " + seed + ", " + theorem.name() + ", order " + k;
                    if (k > 0)
                        assertTrue(
                                theorem.termBounds().get(k - 1) * (1 + 1e-9) >= norm(theorem.name(), terms[k], modes),
                                where);
                    assertTrue(theorem.remainderBounds().get(k) + 1e-11 >= norm(theorem.name(), rest, modes), where);
                    assertEquals(
                            theorem.proved(),
                            Double.isFinite(theorem.remainderBounds().get(k)),
                            where);
                }
            }
            if (theorems.getLast().proved()) proved++;
        }
        assertTrue(proved > 100, "only " + proved + " remainders were finite");
    }

    /** The norm that each theorem speaks of: Frobenius, the Majorana 1-norm, or the largest expectation in any state. */
    private static double norm(String theorem, double[][][] matrix, int modes) {
        int size = 1 << modes;
        FockOracle oracle = new FockOracle(modes);
        if (theorem.equals("frobenius")) return oracle.distance(matrix, new double[2][size][size]);
        if (theorem.equals("sharp")) {
            double[][] rows = IntStream.range(0, size)
                    .mapToObj(i -> DoubleStream.concat(Arrays.stream(matrix[0][i]), Arrays.stream(matrix[1][i]))
                            .toArray())
                    .toArray(double[][]::new);
            return Arrays.stream(Backend.tuned().eigensolver().solve(rows).values)
                    .map(Math::abs)
                    .max()
                    .orElseThrow();
        }
        // Each monomial flips one set of modes, with the signs of one Walsh function.
        double sum = 0;
        for (int flip = 0; flip < size; flip++) {
            for (int signs = 0; signs < size; signs++) {
                double re = 0;
                double im = 0;
                for (int i = 0; i < size; i++) {
                    re += (1 - 2 * (Integer.bitCount(i & signs) % 2)) * matrix[0][i ^ flip][i];
                    im += (1 - 2 * (Integer.bitCount(i & signs) % 2)) * matrix[1][i ^ flip][i];
                }
                sum += Math.hypot(re, im) / size;
            }
        }
        return sum;
    }

    @Test
    void theHubbardModelHasItsKnownConstants() {
        Certificate certificate = Ettore.prepare(Runs.hubbard(0.5, 4, 4))
                .certify(Settings.at(0.25))
                .getFirst();
        assertEquals(24 + 2 * 5, certificate.constants().degree());
        assertEquals(0.25, certificate.constants().strength(), 1e-12);
        assertEquals(1, certificate.constants().range());
        Certificate.Theorem sharp = certificate.theorems().getLast();
        assertEquals(
                1,
                Ettore.prepare(Runs.hubbard(0.5, 4, 4))
                        .certify(Settings.at(sharp.longestTime()))
                        .getFirst()
                        .theorems()
                        .getLast()
                        .parameter(),
                0.05);
    }

    @Test
    void localisationIsMeasuredAndDoesNotGrowWithTime() {
        Function<Double, List<Certificate>> at = disorder -> Ettore.prepare(
                        Problem.of(Model.tV(Lattice.square(60), 1e-9).withDisorder(disorder, 1), State.neel())
                                .observe("n", Operator.parse("[30^ 30]")))
                .certify(Settings.at(10, 1000));
        List<Certificate> localised = at.apply(8.0);
        assertEquals(1, localised.getFirst().localisationLength().orElseThrow(), 0.5);
        assertEquals("anderson", localised.getFirst().theorems().get(2).name());
        assertEquals(
                100,
                localised.getLast().theorems().get(2).parameter()
                        / localised.getFirst().theorems().get(2).parameter(),
                1e-6);
        assertTrue(at.apply(0.0).getFirst().localisationLength().isEmpty());
    }

    @Test
    void aCertifiedRunHoldsOrRefuses() {
        Settings settings = Settings.at(0.25).withCertified(true).withError(0.01);
        Estimate found = Runs.of(Runs.hubbard(0.5, 4), settings).getFirst();
        assertTrue(found.converged());
        assertEquals(
                Runs.of(Runs.hubbard(0.5, 4), Settings.at(0.25).withMethod(Method.EXACT))
                        .getFirst()
                        .value(),
                found.value(),
                found.error());
        assertTrue(assertThrows(ProblemException.class, () -> Runs.of(Runs.hubbard(5, 4), settings))
                .reason()
                .contains("nothing is proved"));
    }
}
