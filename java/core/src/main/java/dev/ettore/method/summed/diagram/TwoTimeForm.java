package dev.ettore.method.summed.diagram;

import dev.ettore.lattice.majorana.Monomial;
import dev.ettore.lattice.majorana.Polynomial;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.method.TwoTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;

/**
 * A two-time function as one polynomial, on copies of the modes that it holds: first those of its left factors, and then those of
 * its right ones. The copies anticommute, as operators do under the ordering of the Keldysh contour.
 */
public final class TwoTimeForm {
    final TwoTime source;
    private final List<Summand> real;
    private final List<Summand> imaginary;

    /** The pairs of modes that are copied, so that each copy keeps its spin. */
    private final int[] leftPairs;

    private final int[] rightPairs;

    public TwoTimeForm(TwoTime source) {
        this.source = source;
        leftPairs = pairs(source, TwoTime.Product::left);
        rightPairs = pairs(source, TwoTime.Product::right);
        Polynomial sum = new Polynomial();
        for (TwoTime.Product product : source.products()) {
            Map<Monomial, Complex> right = copied(product.right(), rightPairs, leftPairs.length);
            copied(product.left(), leftPairs, 0)
                    .forEach((a, x) -> right.forEach((b, y) -> {
                        Monomial.Product joined = a.times(b);
                        // An imaginary part is the real part of −i times the function.
                        Complex coefficient =
                                x.multiply(y).multiply(Complex.I.pow(joined.power() + (source.imaginary() ? 3 : 0)));
                        sum.add(coefficient.getReal(), coefficient.getImaginary(), joined.monomial());
                    }));
        }
        real = sum.realPart();
        imaginary = sum.imaginaryPart();
    }

    private static int[] pairs(TwoTime source, Function<TwoTime.Product, TwoTime.Factor> side) {
        return source.products().stream()
                .map(side)
                .flatMap(TwoTime.Factor::terms)
                .flatMapToInt(term -> term.monomial().modes())
                .map(mode -> mode / 2)
                .distinct()
                .sorted()
                .toArray();
    }

    private static Map<Monomial, Complex> copied(TwoTime.Factor factor, int[] pairs, int first) {
        Map<Monomial, Complex> terms = new LinkedHashMap<>();
        factor.coefficients()
                .forEach((monomial, coefficient) -> terms.put(
                        Objects.requireNonNull(monomial.renumbered(
                                mode -> 2 * (first + Arrays.binarySearch(pairs, mode / 2)) + mode % 2)),
                        coefficient));
        return terms;
    }

    int copies() {
        return 2 * (leftPairs.length + rightPairs.length);
    }

    boolean isLeft(int copy) {
        return copy < 2 * leftPairs.length;
    }

    int mode(int copy) {
        return 2 * (isLeft(copy) ? leftPairs[copy / 2] : rightPairs[copy / 2 - leftPairs.length]) + copy % 2;
    }

    double constant() {
        return Summand.constant(real);
    }

    boolean fitsLadders() {
        return LadderForm.fits(real) && LadderForm.fits(imaginary);
    }

    /** Its terms, whose legs are those of the copies. */
    Insertion[] terms(WickDiagrams diagrams) {
        int sectors = diagrams.sectors.size();
        List<Insertion> terms = new ArrayList<>();
        if (!diagrams.pfaffian) {
            for (Insertion term :
                    LadderForm.observableTerms(Summand.evolving(real), Summand.evolving(imaginary), sectors))
                terms.add(placed(term, new Complex(term.re, term.im), sectors));
            return terms.toArray(Insertion[]::new);
        }
        Map<Monomial, Complex> sum =
                new TwoTime.Factor(Summand.evolving(real), Summand.evolving(imaginary)).coefficients();
        int size = sum.keySet().stream().mapToInt(Monomial::degree).max().orElse(0);
        sum.forEach((monomial, coefficient) -> {
            Insertion term = PfaffianPath.insertion(new Summand(1, monomial), size, null);
            terms.add(placed(term, coefficient.multiply(new Complex(term.re, term.im)), 1));
        });
        return terms.toArray(Insertion[]::new);
    }

    private Insertion placed(Insertion term, Complex coefficient, int sectors) {
        IntStream places = Arrays.stream(term.places).map(place -> mode(place * sectors) / sectors);
        return new Insertion(term, coefficient, places.distinct().toArray());
    }
}
