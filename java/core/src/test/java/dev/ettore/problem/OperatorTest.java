package dev.ettore.problem;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OperatorTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "(0.5-0.25j) [2^ 0]|(0.5-0.25j) [2^ 0]",
                "(-0-1j) (3,)|-1.0j (3,)",
                "1e-05 []|1.0e-5 []",
                "(0, 1)|1.0 (0, 1)",
                "(2) (0,1)|2.0 (0, 1)",
                "FermionOperator: \u22121D0 [1]|-1.0 [1]",
                "-[0^ 0]|-1.0 [0^ 0]",
                "0|0"
            })
    void itReadsWhatOpenFermionAndPeopleWrite(String text, String expected) {
        assertEquals(expected, Operator.parse(text).toString());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "0,5 [0^ 0]|decimal comma",
                "nan [0]|NaN",
                "1 [X0 Z1]|QubitOperator",
                "QubitOperator: 1 [X0]|QubitOperator",
                "[0^ 0] +|end of the text",
                "[0] [1]|expected '+'",
                "[-1]|index"
            })
    void aFaultNamesItsPlaceAndCause(String text, String cause) {
        ProblemException fault = assertThrows(ProblemException.class, () -> Operator.parse(text));
        assertTrue(fault.place().startsWith("line 1, column") && fault.reason().contains(cause), fault.getMessage());
    }

    @Test
    void textRoundTripsAndItsMutationsParseOrAreLocated() {
        Random random = new Random(1);
        String alphabet = "[]()^+-,.je 019\n#*";
        for (int trial = 0; trial < 3000; trial++) {
            boolean majorana = random.nextBoolean();
            Operator operator = new Operator(Stream.generate(() -> new Operator.Term(
                            random.nextInt(2) * random.nextGaussian() + 0.0,
                            random.nextInt(2) * random.nextGaussian() * 1e-7 + 0.0,
                            random.ints(random.nextInt(5), 0, 200)
                                    .mapToObj(i -> new Operator.Symbol(
                                            majorana
                                                    ? Operator.Kind.MAJORANA
                                                    : i % 2 == 0 ? Operator.Kind.CREATE : Operator.Kind.ANNIHILATE,
                                            i))
                                    .toList()))
                    .limit(random.nextInt(4))
                    .toList());
            assertEquals(operator, Operator.parse(operator.toString()));
            StringBuilder mutated = new StringBuilder(operator.toString());
            int at = random.nextInt(mutated.length());
            mutated.replace(
                    at, at + random.nextInt(3), String.valueOf(alphabet.charAt(random.nextInt(alphabet.length()))));
            try {
                Operator read = Operator.parse(mutated.toString());
                assertEquals(read, Operator.parse(read.toString()));
            } catch (ProblemException fault) {
                assertTrue(fault.place().startsWith("line "), mutated + ": " + fault.getMessage());
            }
        }
    }
}
