package dev.ettore.numeric;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.hipparchus.analysis.polynomials.PolynomialFunction;
import org.hipparchus.analysis.polynomials.PolynomialsUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Against the cosines that define the polynomials, and against Hipparchus's. */
class ChebyshevSeriesTest {
    @ParameterizedTest
    @ValueSource(ints = {2, 8, 20})
    void valuesAtTheNodesGiveTheSeriesBack(int count) {
        double[] series = new Random(count).doubles(count, -1, 1).toArray();
        ChebyshevSeries.Nodes nodes = new ChebyshevSeries.Nodes(count);
        double[] values = new double[count];
        for (int j = 0; j < count; j++) {
            double[] polynomials = ChebyshevSeries.polynomials(count, nodes.at(j), 3);
            for (int k = 0; k < count; k++) {
                double cosine = Math.cos(k * Math.acos(nodes.at(j)));
                assertEquals(3 * cosine, polynomials[k], 1e-12);
                values[j] += series[k] * cosine;
            }
            assertEquals(values[j], ChebyshevSeries.value(series, nodes.at(j)), 1e-12);
        }
        assertArrayEquals(series, nodes.through(values), 1e-12);
    }

    @Test
    void aCardinalPolynomialPicksOutItsNode() {
        ChebyshevSeries.Nodes nodes = new ChebyshevSeries.Nodes(8);
        for (int i = 0; i < 8; i++)
            for (int j = 0; j < 8; j++)
                assertEquals(i == j ? 1 : 0, new PolynomialFunction(nodes.cardinals()[i]).value(nodes.at(j)), 1e-13);
    }

    @ParameterizedTest
    @CsvSource({"0, 1", "0.5, 0.5", "0.3, -0.9"})
    void economisingTakesOffTheHighestPolynomials(double offset, double slope) {
        double[][] found = ChebyshevSeries.economised(ChebyshevSeries.ofPowers(offset, slope, 13), 8);
        PolynomialFunction power = new PolynomialFunction(new double[] {1});
        for (double[] economised : found) {
            PolynomialFunction rest = power;
            for (int k = power.degree(); k >= 8; k--) {
                PolynomialFunction chebyshev = PolynomialsUtils.createChebyshevPolynomial(k);
                double share = Arrays.copyOf(rest.getCoefficients(), k + 1)[k]
                        / chebyshev.getCoefficients()[k];
                rest = rest.subtract(chebyshev.multiply(new PolynomialFunction(new double[] {share})));
            }
            assertArrayEquals(Arrays.copyOf(rest.getCoefficients(), 8), economised, 1e-12);
            power = power.multiply(new PolynomialFunction(new double[] {offset, slope}));
        }
    }

    @Test
    void crossingsCloserThanAnyNodesAreFound() {
        ChebyshevSeries.Nodes nodes = new ChebyshevSeries.Nodes(4);
        double[] series = nodes.through(IntStream.range(0, 4)
                .mapToDouble(nodes::at)
                .map(x -> (x + 0.7) * (x - 0.2) * (x - 0.2001))
                .toArray());
        assertArrayEquals(
                new double[] {-0.7, 0.2, 0.2001},
                ChebyshevSeries.crossings(series).stream().mapToDouble(x -> x).toArray(),
                1e-10);
    }
}
