package dev.ettore.method.kinetic;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.ettore.method.kinetic.Calibration.Factor;
import dev.ettore.method.kinetic.KineticFit.Factors;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class KineticFitTest {
    /** Each miss is a planted error times a uniform number, so that nine in ten lie below that error. */
    @Test
    void itFindsPlantedFactors() {
        Factors planted = Factors.IN_USE.moved(Factor.ORDER, 5).moved(Factor.RESONANCE, -6);
        Random random = new Random(1);
        List<KnownResult> results = Stream.of(5L, 12L, 19L)
                .flatMap(seed -> KnownResult.of(seed).stream())
                .flatMap(result ->
                        random.doubles(20).mapToObj(u -> result.missingBy(result.error(planted::of) * u / 0.9)))
                .toList();

        Factors fitted = KineticFit.fit(results, 0.9);

        // On so few problems one factor can stand in for another, so the errors are compared.
        for (KnownResult result : results) assertEquals(1, result.error(fitted::of) / result.error(planted::of), 0.25);
        assertEquals(Factor.TWO_TIME_ORDER.inUse, fitted.of(Factor.TWO_TIME_ORDER), "no result here has two times");
        assertEquals(
                0.9,
                fitted.ratios(results)
                        .map(ratio -> ratio >= 1 ? 1 : 0)
                        .average()
                        .orElseThrow(),
                0.03);
    }
}
