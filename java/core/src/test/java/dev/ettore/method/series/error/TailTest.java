package dev.ettore.method.series.error;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TailTest {
    /** Its factorial law says nothing, so the terms alone decide. */
    private static final Prior LONG_TIME = new Prior(1, 2, 5, false);

    private static List<Term> terms(int top, IntToDoubleFunction value, IntToDoubleFunction envelope) {
        return IntStream.rangeClosed(0, top)
                .mapToObj(k -> new Term(value.applyAsDouble(k), 0, 0, envelope.applyAsDouble(k)))
                .toList();
    }

    private static List<Term> terms(int top, IntToDoubleFunction value) {
        return terms(top, value, k -> Math.abs(value.applyAsDouble(k)));
    }

    private static Tail tail(List<Term> terms, Prior prior) {
        return new Tail(terms, prior, Tail.Constants.IN_USE);
    }

    private static double trueTail(int top, IntToDoubleFunction value) {
        return Math.abs(IntStream.rangeClosed(top + 1, 120).mapToDouble(value).sum());
    }

    private static double power(double x, int k) {
        return Math.pow(x, k) / Gamma.gamma(k + 1.0);
    }

    private static void assertCovers(double truth, double estimate, double widest) {
        assertTrue(truth <= estimate && estimate <= widest * truth, estimate + " for " + truth);
    }

    /** This is why it is no bound: real integrands cancel more at each order, and these do not. */
    @ParameterizedTest
    @ValueSource(doubles = {0.2, 0.5, 0.85})
    void aGeometricSeriesOfOneSignGivesItsNextPair(double q) {
        IntToDoubleFunction value = k -> Math.pow(q, k);
        for (int top = 4; top <= 8; top++) {
            Tail tail = tail(terms(top, value), LONG_TIME);
            assertEquals(1 - q * q, tail.estimate() / trueTail(top, value), 1e-6);
            assertEquals(tail.estimate(), tail.floor(), 1e-15);
            assertEquals(q * q, tail.nextShare(), 1e-12);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.2, 0.5, 0.85})
    void anAlternatingSeriesIsCovered(double q) {
        IntToDoubleFunction value = k -> Math.pow(-q, k);
        for (int top = 4; top <= 8; top++)
            assertCovers(
                    trueTail(top, value), tail(terms(top, value), LONG_TIME).estimate(), 4);
    }

    @ParameterizedTest
    @ValueSource(doubles = {-2, -0.7, 0.7, 2})
    void aFactorialSeriesIsCovered(double x) {
        IntToDoubleFunction value = k -> power(x, k);
        for (int top = 4; top <= 8; top++)
            assertCovers(
                    trueTail(top, value), tail(terms(top, value), LONG_TIME).estimate(), 6);
    }

    @Test
    void aSeriesOfEvenOrdersIsCoveredWhereverItIsCut() {
        IntToDoubleFunction cosine = k -> k % 2 == 1 ? 0 : power(1.5, k) * (k % 4 == 0 ? 1 : -1);
        for (int top = 4; top <= 9; top++)
            assertCovers(
                    trueTail(top, cosine), tail(terms(top, cosine), LONG_TIME).estimate(), 3);
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 6, 8})
    void aLastPairThatVanishesByAccidentStillLeavesAThirdOfTheNext(int top) {
        IntToDoubleFunction envelope = k -> Math.pow(0.4, k);
        IntToDoubleFunction value = k -> k == top || k == top - 1 ? 0 : Math.pow(-0.4, k);
        // The pair and its ratio each count as half of what the pair before suggests.
        double nextPair = envelope.applyAsDouble(top + 1) + envelope.applyAsDouble(top + 2);
        assertEquals(
                nextPair / Math.sqrt(8),
                tail(terms(top, value, envelope), LONG_TIME).estimate(),
                1e-12);
    }

    @Test
    void anEarlierPairThatVanishesByAccidentIsSteppedOver() {
        IntToDoubleFunction value = k -> k == 5 || k == 6 ? 0 : Math.pow(-0.3, k);
        assertCovers(
                trueTail(8, value),
                tail(terms(8, value, k -> Math.pow(0.5, k)), LONG_TIME).estimate(),
                4);
    }

    @Test
    void termsThatDoNotFallHaveNoEstimate() {
        for (double q : new double[] {0.9, 1, -1, 1.5}) {
            for (int top = 0; top <= 8; top++) {
                Tail tail = tail(terms(top, k -> 0.1 * Math.pow(q, k)), LONG_TIME);
                assertEquals(Double.POSITIVE_INFINITY, tail.estimate(), q + " at order " + top);
            }
        }
    }

    @Test
    void aShortTimeNeedsNoTermsAtAll() {
        Prior brief = new Prior(0.5, 2, 0.01, false);
        assertEquals(0.5 * Math.expm1(4 * 0.01), tail(terms(0, _ -> 0.3), brief).estimate(), 1e-8);
        Prior ofDegreeSix = new Prior(0.5, 6, 0.01, false);
        assertEquals(
                0.5 * Math.expm1(6 * 0.01),
                tail(terms(0, _ -> 0.3), ofDegreeSix).estimate(),
                1e-8);
    }

    @Test
    void onePairIsSummedAsAGeometricSeries() {
        IntToDoubleFunction value = k -> 0.1 * Math.pow(0.4, k);
        assertCovers(
                trueTail(2, value),
                tail(terms(2, value), new Prior(1, 2, 0.4, false)).estimate(),
                3);
    }

    @Test
    void zerosEndASeriesOnlyWhereTheyPersistOrFollowASignal() {
        assertEquals(Double.POSITIVE_INFINITY, tail(terms(6, _ -> 0), LONG_TIME).estimate());
        Prior persisting = new Prior(1, 2, 5, true);
        assertEquals(
                Double.POSITIVE_INFINITY, tail(terms(2, _ -> 0), persisting).estimate());
        assertEquals(0, tail(terms(4, _ -> 0), persisting).estimate());
        assertEquals(1e-8, tail(terms(4, _ -> 1e-12), persisting).estimate(), 1e-20);
        assertEquals(0, tail(terms(6, k -> k == 2 ? 0.1 : 0), LONG_TIME).estimate());
    }

    @Test
    void noiseWidensTheEstimateButNotItsFloor() {
        IntToDoubleFunction value = k -> Math.pow(-0.3, k);
        List<Term> exact = terms(6, value, k -> Math.pow(0.6, k));
        double clean = tail(exact, LONG_TIME).estimate();
        Random random = new Random(1);
        int lowFloors = 0;
        for (int draw = 0; draw < 200; draw++) {
            List<Term> noisy = new ArrayList<>();
            for (Term term : exact) {
                double deviation = 0.1 * term.envelope();
                noisy.add(new Term(term.value() + deviation * random.nextGaussian(), deviation, 0, term.envelope()));
            }
            Tail tail = tail(noisy, LONG_TIME);
            assertTrue(Double.isFinite(tail.estimate()) && tail.estimate() > clean, noisy.toString());
            if (tail.floor() <= clean) lowFloors++;
        }
        assertTrue(lowFloors >= 170, lowFloors + " of 200");
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-100, 1e-9, 1e9, 1e100})
    void theEstimateGoesAsTheObservablesScale(double scale) {
        for (int top = 0; top <= 8; top++) {
            List<Term> terms = IntStream.rangeClosed(0, top)
                    .mapToObj(k -> new Term(power(-0.5, k), 0.01 * power(0.6, k), 0, power(0.6, k)))
                    .toList();
            Tail plain = tail(terms, new Prior(1, 2, 0.15, false));
            Tail scaled =
                    tail(terms.stream().map(term -> term.times(scale)).toList(), new Prior(scale, 2, 0.15, false));
            assertEquals(1, scaled.estimate() / scale / plain.estimate(), 1e-12);
            assertEquals(1, scaled.floor() / scale / plain.floor(), 1e-12);
        }
    }

    @Test
    void exactSeriesAreCoveredAndTheFitMendsBadConstants() {
        List<TailFit.Cut> cuts = TailFit.cuts(10_000, 16);
        List<TailFit.Cut> chosenOrders =
                cuts.stream().filter(cut -> cut.terms().size() > 4).toList();
        TailFit.Score score = TailFit.Score.of(chosenOrders, Tail.Constants.IN_USE);
        assertTrue(score.count() > chosenOrders.size() / 2, score.toString());
        assertTrue(score.covered() >= 0.9 && score.coveredWithNoise() >= 0.95, score.toString());
        assertTrue(score.medianWidth() < 6, score.toString());

        Tail.Constants bad = new Tail.Constants(0, 0, 8, 0.99, 0, 0.001, 8);
        double inUse = TailFit.loss(cuts, Tail.Constants.IN_USE);
        double before = TailFit.loss(cuts, bad);
        double after = TailFit.loss(cuts, TailFit.fit(cuts, bad));
        assertTrue(after < inUse && inUse < before, before + " became " + after + ", against " + inUse);
    }
}
