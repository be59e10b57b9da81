package dev.ettore.derived;

import dev.ettore.hamiltonian.Hamiltonian;
import dev.ettore.hamiltonian.Region;
import dev.ettore.hamiltonian.Terms;
import dev.ettore.majorana.Monomial;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Model;
import dev.ettore.time.Span;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** How fast things happen near some sites of a model, with the drives at their largest. */
final class Speeds {
    private final Model model;
    private final Region region;
    private final Span span;
    private final int[] modes;
    private final Terms peaks;

    /** It looks at these sites and at those up to two terms away. */
    Speeds(Model model, Hamiltonian hamiltonian, IntStream sites, Span span) {
        this.model = model;
        this.span = span;
        IntStream ball = sites;
        for (int step = 0; step < 2; step++) {
            ball = ball.flatMap(site -> IntStream.concat(IntStream.of(site), hamiltonian.around(site).lists()
                    .flatMap(List::stream)
                    .flatMapToInt(term -> term.monomial().modes())
                    .map(mode -> mode / hamiltonian.modesPerSite()))).distinct();
        }
        region = new Region(hamiltonian, ball.sorted().toArray());
        modes = region.modes();
        peaks = region.peaks(span);
    }

    /** See {@link Region#strength}. */
    double strength() { return region.strength(span); }

    boolean hasKinks() { return !region.timeline(span).kinks().isEmpty(); }

    /** About the highest frequency of an added particle, with the pair that it can shake off. */
    double frequency() {
        double hops = rowSum(term -> term.degree() == 2 && !term.isDiagonal() ? 1 : 0);
        return rowSum(_ -> 1) + (strength() > 0 ? 2 * hops : 0) + region.timeline(span).speed();
    }

    private double rowSum(ToDoubleFunction<Monomial> weight) {
        double[] sums = new double[2 * modes.length];
        peaks.lists().flatMap(List::stream).forEach(term -> {
            double size = 2 * Math.abs(term.coefficient()) * weight.applyAsDouble(term.monomial());
            for (int a : term.monomial().indices()) sums[a] += size;
        });
        return Arrays.stream(sums).max().orElse(0);
    }

    /**
     * An estimate of the amplitude to get so many cells along a direction of a lattice in some time. It is Chernoff's bound, with the
     * factor that makes it Bessel's function for plain hopping.
     */
    DoubleBinaryOperator amplitude(int direction) {
        LatticeModel on = (LatticeModel) model;
        int length = on.lattice().size().get(direction);
        IntUnaryOperator position = a -> on.lattice().coordinate(modes[a / 2] / on.modesPerSite(), direction);
        double[] slopes = DoubleStream.iterate(0.1, slope -> slope < 12, slope -> slope * 1.1).toArray();
        double[] growths = Arrays.stream(slopes)
                .map(slope -> rowSum(term -> {
                    int apart = Math.floorMod(position.applyAsInt(term.index(0)) - position.applyAsInt(term.index(term.degree() - 1)), length);
                    // A vertex on a bond moves no particle, and passes on only a part of the influence.
                    return StrictMath.sinh(slope * Math.min(apart, length - apart)) * (term.degree() > 2 ? 0.25 : 1);
                }))
                .toArray();
        return (cells, time) -> {
            if (cells <= 0) return 1;
            double exponent = IntStream.range(0, slopes.length).mapToDouble(i -> time * growths[i] - slopes[i] * cells).min().orElseThrow();
            return Math.min(1, StrictMath.exp(exponent) / Math.min(Math.sqrt(2 * Math.PI * cells), 1 + 4 * Math.abs(Math.min(0, exponent))));
        };
    }
}
