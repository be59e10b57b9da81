package dev.ettore.contour;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ContourTimeTest {
    /** Against the distance along a contour that turns at ±3. */
    @ParameterizedTest
    @ValueSource(doubles = {1, -1})
    void pointsFollowEachOtherAlongTheContour(double direction) {
        double[] distances = {0, 0.4, 1.5, 2.9, 3.1, 4.5, 5, 6};
        for (double a : distances) {
            for (double b : distances) {
                ContourTime first = at(a, direction);
                ContourTime second = at(b, direction);
                assertEquals(a > b, first.isAfter(second));
                if (first.isShortOf(second.time()))
                    assertEquals(Component.of(first, second), Component.withFirstOn(first.branch()));
                for (Component component : Component.values())
                    assertEquals(
                            component, Component.of(component.first(first.time()), component.second(second.time())));
            }
        }
    }

    private static ContourTime at(double distance, double direction) {
        return distance < 3
                ? new ContourTime(Branch.FORWARD, direction * distance)
                : new ContourTime(Branch.BACKWARD, direction * (6 - distance));
    }
}
