package dev.ettore;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.ettore.problem.Operator;
import org.hipparchus.linear.MatrixUtils;
import org.junit.jupiter.api.Test;

class FockSectorTest {
    @Test
    void itsOrdersAreThoseOfTheDenseOracle() {
        Operator free = Operator.parse("[0^ 1] + [1^ 0] + 0.7 [0^ 3] + 0.7 [3^ 0] - [1^ 2] - [2^ 1] + 0.4 [2^ 2]");
        Operator interaction = Operator.parse("0.9 [0^ 0 1^ 1] - 0.6 [1^ 1 3^ 3] + 0.2 [2^ 3] + 0.2 [3^ 2]");
        Operator observable = Operator.parse("[0^ 2] + [2^ 0] + [1^ 1 2^ 2]");
        FockSector sector = new FockSector(4, 2);
        double[] state = sector.slater(MatrixUtils.createRealMatrix(new double[][] {{1, 0}, {0, 0}, {0, 1}, {0, 0}}));
        double[] found = sector.series(free, interaction, observable, state, 2.5, 6);
        double[][][][] dense = new FockOracle(4).series(free, interaction, observable, 2.5, 6);
        for (int k = 0; k <= 6; k++) assertEquals(dense[k][0][0b101][0b101], found[k], 1e-11, "order " + k);
    }
}
