package dev.ettore.method.summed.diagram;

import dev.ettore.contour.keldysh.TwinSpinTree;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;

/**
 * An observable on a few sites as a polynomial in the entries of their one-body matrix, by Wick's theorem.
 *
 * @param products their coefficients, without the constant
 */
record LocalForm(List<Integer> places, Map<List<TwinSpinTree.Entry>, Complex> products) {
    private static final int MAX_PLACES = 3;
    private static final int MAX_FACTORS = 2;

    /** Nothing, for terms on more sites or of more than two bodies. They must have a sector for each spin. */
    static Optional<LocalForm> of(Insertion[] terms, double holes) {
        List<Integer> places =
                Insertion.places(terms).limit(MAX_PLACES + 1).boxed().toList();
        if (places.isEmpty() || places.size() > MAX_PLACES) return Optional.empty();
        LocalForm form = new LocalForm(places, new LinkedHashMap<>());
        for (Insertion term : terms) {
            if (term.legs(0) + term.legs(1) > MAX_FACTORS) return Optional.empty();
            for (Part up : form.determinant(term, 0))
                for (Part down : form.determinant(term, 1))
                    form.add(up.times(down), new Complex(term.re, term.im), holes);
        }
        return Optional.of(form);
    }

    /** A coefficient times some entries. */
    record Part(Complex coefficient, List<TwinSpinTree.Entry> entries) {
        static Part of(double coefficient, TwinSpinTree.Entry... entries) {
            return new Part(new Complex(coefficient), List.of(entries));
        }

        Part times(Part other) {
            return new Part(
                    coefficient.multiply(other.coefficient),
                    Stream.concat(entries.stream(), other.entries.stream()).toList());
        }
    }

    /** Products that are equal are summed once. */
    void add(Part part, Complex factor, double holes) {
        if (part.entries.isEmpty() || part.coefficient.norm() == 0) return;
        List<TwinSpinTree.Entry> key = part.entries.stream()
                .map(entry -> holes > 0 ? new TwinSpinTree.Entry(entry.row(), entry.column(), false) : entry)
                .sorted(Comparator.comparingInt(entry -> entry.row() * MAX_PLACES + entry.column()))
                .toList();
        products.merge(key, part.coefficient.multiply(factor), Complex::add);
    }

    /** Its coefficients of another form's products, in that one's order. */
    double[] realParts(LocalForm other) {
        return other.products.keySet().stream()
                .mapToDouble(
                        product -> products.getOrDefault(product, Complex.ZERO).getReal())
                .toArray();
    }

    private List<Part> determinant(Insertion term, int sector) {
        int size = term.legs(sector);
        if (size < 2) return size == 0 ? List.of(Part.of(1)) : entry(term, sector, 0, 0);
        List<Part> parts = new ArrayList<>();
        for (int crossed = 0; crossed < 2; crossed++)
            for (Part first : entry(term, sector, 0, crossed))
                for (Part second : entry(term, sector, 1, 1 - crossed))
                    parts.add(first.times(second).times(Part.of(1 - 2 * crossed)));
        return parts;
    }

    private List<Part> entry(Insertion term, int sector, int i, int j) {
        int at = 2 * (i * term.rows[sector].length + j);
        int row = places.indexOf(term.rows[sector][i]);
        int column = places.indexOf(term.columns[sector][j]);
        Complex shift = new Complex(term.shifts[sector][at], term.shifts[sector][at + 1]);
        return List.of(Part.of(1, new TwinSpinTree.Entry(row, column, sector == 1)), new Part(shift, List.of()));
    }
}
