package dev.ettore.problem.model;

import dev.ettore.formula.Expression;
import dev.ettore.formula.Operation;
import dev.ettore.problem.Lattice;
import java.util.List;

/**
 * The phase {@code e^{iθ}} that a hop gains from a vector potential: {@code θ = phase · Δx + flux · x Δy}. That is the Landau gauge, with x at the middle of the bond.
 *
 * @param flux in radians for each cell
 */
public record Peierls(Expression phase, Expression flux) {

    /** The real and the imaginary part of {@code strength × the bond's own amplitude × e^{iθ}}. */
    public List<Expression> amplitude(Expression strength, Lattice lattice, Lattice.Link link) {
        Lattice.Bond bond = link.bond();
        double area = bond.y() == 0 ? 0 : bond.y() * (lattice.coordinate(link.from(), 0) + bond.x() / 2.0);
        Expression angle = Operation.PLUS.of(Operation.scaled(bond.x(), phase), Operation.scaled(area, flux));
        Expression cos = Operation.TIMES.of(strength, Operation.COS.of(angle));
        Expression sin = Operation.TIMES.of(strength, Operation.SIN.of(angle));
        return List.of(
                Operation.PLUS.of(Operation.scaled(bond.real(), cos), Operation.scaled(-bond.imaginary(), sin)),
                Operation.PLUS.of(Operation.scaled(bond.real(), sin), Operation.scaled(bond.imaginary(), cos)));
    }
}
