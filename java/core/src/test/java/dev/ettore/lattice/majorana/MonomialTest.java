package dev.ettore.lattice.majorana;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.ettore.numeric.Backend;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MonomialTest {
    private final Random random = new Random(1);

    private Monomial monomial(int modes) {
        return Monomial.of(random.ints(0, 2 * modes)
                .limit(random.nextInt(9))
                .distinct()
                .sorted()
                .toArray());
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 31, 32, 33, 120, 700})
    void bitsetsMultiplyAsMergingDoes(int modes) {
        int words = MonomialBatch.wordsFor(modes);
        MonomialBatch batch = new MonomialBatch(modes, 103);
        List<Monomial> all = Stream.generate(() -> monomial(modes)).limit(103).toList();
        for (int i = 0; i < all.size(); i++) batch.set(i, all.get(i));
        for (int trial = 0; trial < 40; trial++) {
            Monomial left = trial % 2 == 0
                    ? monomial(modes)
                    : all.get(trial).times(monomial(modes)).monomial();
            Factor factor = new Factor(left, words);
            long[] relations = new long[all.size()];
            batch.relate(factor, all.size(), (trial % 4 < 2 ? Backend.tuned() : Backend.plain()).bits(), relations);
            for (int i = 0; i < all.size(); i++) {
                Monomial.Product expected = left.times(all.get(i));
                long[] bits = new long[words];
                assertEquals(expected.power(), batch.product(factor, i, relations[i], bits));
                assertArrayEquals(
                        expected.monomial().indices(),
                        BitSet.valueOf(bits).stream().toArray());
                assertEquals(
                        expected.power() != all.get(i).times(left).power(),
                        (relations[i] & MonomialBatch.ANTICOMMUTES) != 0);
            }
        }
    }

    @Test
    void theProductIsAssociativeAndEachMonomialSquaresToOne() {
        for (int trial = 0; trial < 500; trial++) {
            Monomial a = monomial(5);
            Monomial b = monomial(5);
            Monomial c = monomial(5);
            assertEquals(new Monomial.Product(0, Monomial.IDENTITY), a.times(a));
            assertEquals(
                    (a.times(b).power() + a.times(b).monomial().times(c).power()) % 4,
                    (b.times(c).power() + a.times(b.times(c).monomial()).power()) % 4);
        }
    }

    @Test
    void aPowerOfADensityIsTheDensity() {
        for (int power = 1; power <= 20; power++) {
            Polynomial density = new Polynomial();
            density.addLadder(
                    1,
                    0,
                    IntStream.range(0, 2 * power).map(i -> i % 2 == 0 ? 7 : 6).toArray());
            assertEquals(
                    List.of(new Summand(0.5, Monomial.IDENTITY), new Summand(0.5, Monomial.of(6, 7))),
                    density.realPart());
            assertEquals(List.of(), density.imaginaryPart());
        }
    }
}
