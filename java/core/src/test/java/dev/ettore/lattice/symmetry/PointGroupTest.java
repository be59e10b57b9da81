package dev.ettore.lattice.symmetry;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.ettore.numeric.Grid;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;

class PointGroupTest {
    @Test
    void aBoxHasTheOrderOfItsGroupAndTheIdentityFirst() {
        List<Grid> boxes =
                List.of(new Grid(), new Grid(5), new Grid(4, 5), new Grid(4, 4), new Grid(4, 3, 4), new Grid(3, 3, 3));
        int[] orders = {1, 2, 4, 8, 16, 48};
        for (int i = 0; i < orders.length; i++) {
            List<Integer> modes =
                    IntStream.range(0, boxes.get(i).size * 2).boxed().toList();
            List<List<Integer>> images = new PointGroup(boxes.get(i), 1, 2)
                    .aboutOrigin().stream()
                            .map(operation ->
                                    modes.stream().map(operation::onMode).toList())
                            .toList();
            assertEquals(orders[i], images.size());
            assertEquals(orders[i], images.stream().distinct().count());
            assertEquals(modes, images.getFirst());
        }
    }

    /** A wave is moved site by site, and held against the plane wave of the image of its momentum. */
    @Test
    void itMovesMomentaAsItMovesModes() {
        Grid cells = new Grid(6, 6, 4);
        PointGroup group = new PointGroup(cells, 2, 2);
        List<PointGroup.Operation> operations = new ArrayList<>(group.generators(_ -> true));
        operations.addAll(group.aboutOrigin());
        double third = Math.PI / 3;
        for (List<Double> k : List.of(List.of(third, 2 * third, Math.PI / 2), List.of(0.7, third, 0.0))) {
            for (PointGroup.Operation operation : operations) {
                List<Double> image = operation.onMomentum(k);
                Complex overlap = Complex.ZERO;
                for (int cell = 0; cell < cells.size; cell++) {
                    int moved = operation.onMode(4 * cell + 1) / 4;
                    double angle = 0;
                    for (int d = 0; d < 3; d++)
                        angle += k.get(d) * cells.coordinate(cell, d) - image.get(d) * cells.coordinate(moved, d);
                    overlap = overlap.add(new Complex(0, angle).exp());
                }
                assertEquals(overlap.norm() > cells.size - 1e-9, operation.keepsPlane(k), k + " to " + image);
            }
        }
    }
}
