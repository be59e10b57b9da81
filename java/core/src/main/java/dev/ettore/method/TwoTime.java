package dev.ettore.method;

import dev.ettore.contour.Component;
import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.majorana.Monomial;
import dev.ettore.lattice.majorana.Polynomial;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.motion.Waves;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;

/**
 * One real part of a sum of products {@code left(t) right(t')}.
 *
 * @param components those that are summed, without the factor ∓i of {@code G^≷}: {@code ⟨left right⟩} is the greater, and {@code ⟨right left⟩} the lesser
 * @param waves the modes past the model's last that the factors hold
 */
public record TwoTime(List<Product> products, List<Component> components, Times times, boolean imaginary, Waves waves) {
    /** An operator that need not be Hermitian: {@code real + i · imaginary}. */
    public record Factor(List<Summand> real, List<Summand> imaginary) {
        public static Factor of(Polynomial polynomial) {
            return new Factor(polynomial.realPart(), polynomial.imaginaryPart());
        }

        public Stream<Summand> terms() {
            return Stream.concat(real.stream(), imaginary.stream());
        }

        public Map<Monomial, Complex> coefficients() {
            Map<Monomial, Complex> terms = new LinkedHashMap<>();
            for (Summand term : real) terms.merge(term.monomial(), new Complex(term.coefficient()), Complex::add);
            for (Summand term : imaginary)
                terms.merge(term.monomial(), new Complex(0, term.coefficient()), Complex::add);
            return terms;
        }

        public Factor adjoint() {
            return new Factor(real, times(-1).imaginary);
        }

        public Factor times(double factor) {
            return map(terms -> terms.stream().map(term -> term.times(factor)).toList());
        }

        /** At least its operator norm. */
        public double norm() {
            return terms().mapToDouble(term -> Math.abs(term.coefficient())).sum();
        }

        public Factor map(UnaryOperator<List<Summand>> change) {
            return new Factor(change.apply(real), change.apply(imaginary));
        }
    }

    public record Product(Factor left, Factor right) {}

    /** How t and t' follow from a time of the run: that time and a fixed one, or with a lag, that time plus the lag and that time. */
    public record Times(double offset, boolean isLag) {
        public double left(double time) {
            return isLag ? time + offset : time;
        }

        public double right(double time) {
            return isLag ? time : offset;
        }
    }

    public Stream<Summand> terms() {
        return products.stream().flatMap(product -> Stream.concat(product.left.terms(), product.right.terms()));
    }

    /** The same on a region's modes. One with waves needs the whole lattice, whose modes keep their numbers. */
    public TwoTime inside(Region region) {
        return waves.count() > 0 ? this : map(region::inside);
    }

    /** With each wave as a sum over the model's modes. Only single ladder operators hold waves. */
    TwoTime writtenOut(int modes) {
        if (waves.count() == 0) return this;
        Waves majoranas = waves.majoranas();
        return map(terms -> Summand.merged(terms.stream().flatMap(term -> {
            double[] amplitudes = majoranas.amplitudes().apply(term.monomial().index(0) - 2 * modes);
            return IntStream.range(0, 2 * modes)
                    .filter(a -> amplitudes[a] != 0)
                    .mapToObj(a -> new Summand(term.coefficient() * amplitudes[a], Monomial.of(a)));
        })));
    }

    /** With the terms of each factor changed to ones that hold no wave. */
    private TwoTime map(UnaryOperator<List<Summand>> change) {
        List<Product> changed = products.stream()
                .map(product -> new Product(product.left.map(change), product.right.map(change)))
                .toList();
        return new TwoTime(changed, components, times, imaginary, Waves.NONE);
    }
}
