package dev.ettore;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ettore.formula.Expression;
import dev.ettore.lattice.drive.Signal;
import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.drive.Timeline;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Formula;
import dev.ettore.problem.ProblemException;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormulaTest {
    private static Timeline timeline(String text, double end) {
        return new Timeline(
                List.of(new Signal("here", Formula.parse(text).expression())), new Span(0, end), Deadline.never());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "-t^2|-9",
                "2^-t|0.125",
                "2**3**2|512",
                "-2^-t^0|-0.5",
                "1 - t - 1|-3",
                "12 / t / 2|2",
                "2*-t|-6",
                "min(t, 5, 1)|1",
                "min(t,5,1)|1",
                "min(1,2,3*t)|1",
                "max(0,5*t)|15",
                "min(1,0.5*t, 2)|1",
                "max(0,1-t, t-2)|1",
                "min(9, max(0,2*t), 1e-0,7)|1",
                "step(t - 3) + step(-1)|1",
                "1.5D0 * T|4.5",
                ".5e1 + \u22121|4",
                "abs(cos(PI))|1",
                "sqrt(t^2) * exp(0) + tanh(0)|3"
            })
    void itReadsAsAPhysicistDoes(String text, double atThree) {
        assertEquals(atThree, Formula.parse(text).expression().at(3), 1e-12);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "2 t|operator", "+ 1 2|operator", "1 2 +|operator", "sin(t|malformed", "t +|ends before",
                        "log(t)|no function 'log'", "w * t|no variable 'w'",
                "0,5 * t|decimal comma", "t % 2|cannot hold", "\"t\"|cannot hold", "min(t)|two arguments",
                        "sin(t, 1)|malformed", "(1, 2)|malformed", "0x10|cannot hold"
            })
    void aFaultNamesItsColumnAndCause(String text, String cause) {
        ProblemException fault = assertThrows(ProblemException.class, () -> Formula.parse(text));
        assertTrue(fault.place().startsWith("column ") && fault.reason().contains(cause), fault.getMessage());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "min(1, (0,5) * t)|10",
                "max(t, sin(0,5 * t))|13",
                "min(2, exp(-(t - 1,5)^2))|19",
                "min(1, 0,5*t)|9",
                "min(1,0,5*t)|8",
                "max(0,5 * t, x)|6",
                "max(t, 2,5)|9",
                "min(1, t * 0,5)|13",
                "min(t,0,05)|8"
            })
    void aDecimalCommaIsFoundInsideMinAndMax(String text, int column) {
        ProblemException fault = assertThrows(ProblemException.class, () -> Formula.parse(text));
        assertEquals("column " + column, fault.place());
        assertTrue(fault.reason().contains("decimal comma"), fault.getMessage());
    }

    @Test
    void mutatedTextParsesOrIsLocated() {
        Random random = new Random(1);
        String alphabet = "()^*+-,.te 01x/";
        for (int trial = 0; trial < 5000; trial++) {
            StringBuilder text = new StringBuilder("1.2 * exp(-(t - 0.7)^2 / 2e-1) * min(x, -t)");
            for (int change = 0; change < 3; change++) {
                int at = random.nextInt(text.length());
                text.replace(
                        at, at + random.nextInt(4), String.valueOf(alphabet.charAt(random.nextInt(alphabet.length()))));
            }
            try {
                Expression bound = Formula.parse(text.toString()).expression().on(new Expression.Site(0, 2, 0, 0, 0));
                double sum = bound.linearParts().entrySet().stream()
                        .mapToDouble(part -> part.getValue() * part.getKey().at(0.3))
                        .sum();
                if (Double.isFinite(sum) && Double.isFinite(bound.at(0.3)))
                    assertEquals(bound.at(0.3), sum, 1e-9 * (1 + Math.abs(sum)), text.toString());
            } catch (ProblemException fault) {
                assertTrue(fault.place().startsWith("column "), text + ": " + fault.getMessage());
            }
        }
    }

    /** Each hides between the points of any even sampling. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "exp(-(t - 0.7123)^2 / 1e-10) * 1e5 / sqrt(pi)|1",
                "1e4 * step(1e-8 - (t - 0.7123)^2)|2",
                "1e6 * step(t - 0.3) * step(0.300001 - t)|1",
                "1e5 * (tanh((t - 0.4) * 1e8) - tanh((t - 0.40001) * 1e8))|2",
                "1e-6 / pi / (1e-12 + (t - 1)^2)|0.99999936338",
                "max(0, 1 - 1e5 * abs(t - 1.3)) * 1e5|1",
                "sin(pi * t / 2)^1000000 * 1000|1.59576872266",
                "sin(5000 * t)^2|0.99997090071",
                "sqrt(t)|1.88561808316",
                "exp(-1 / t)|0.65328772465"
            })
    void noPulseIsMissed(String text, double integral) {
        Timeline timeline = timeline(text, 2);
        assertEquals(integral, timeline.integral(0, 0, 2), 1e-9 + timeline.error(0, () -> 0));
        assertTrue(timeline.error(0, () -> 0) < 1e-3, "error " + timeline.error(0, () -> 0));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1 / (t - 0.77)|not finite", "1 / (t - 0.77)^2|not finite", "1 / sqrt(abs(t - 0.77))|not finite",
                        "sqrt(1 - t)|not finite",
                "sin(t) / t|not finite", "exp(1000 * t)|not finite", "sin(1e7 * t)|too fast",
                        "sin(1 / (t + 1e-6))|too fast"
            })
    void whatCannotBeFollowedIsRefused(String text, String cause) {
        assertTrue(assertThrows(ProblemException.class, () -> timeline(text, 2))
                .reason()
                .contains(cause));
    }

    @Test
    void kinksAreFoundAndSmoothCutsAreNot() {
        assertEquals(
                List.of(), timeline("exp(-(t - 1)^2 / 0.01) * sin(40 * t)", 2).kinks());
        List<Double> kinks =
                timeline("abs(t - 1) + step(t - 0.3) * sin(30 * t)", 2).kinks();
        assertEquals(2, kinks.size(), kinks.toString());
        assertEquals(0.3, kinks.getFirst(), 1e-12);
        assertEquals(1, kinks.getLast(), 1e-12);
    }
}
