package dev.ettore.method.summed.diagram;

import dev.ettore.lattice.majorana.Monomial;
import dev.ettore.lattice.majorana.Summand;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;

/** An observable as products of pairs {@code c†_a c_b} on distinct modes, without the terms that change a sector's number. */
final class LadderForm {
    private static final int MAX_UNPAIRED = 10;
    private static final double MAX_EXPANSION = 3e6;

    /** Densities, and then hops from each annihilator to its creator. */
    private record Product(List<Integer> densities, List<Integer> creators, List<Integer> annihilators) {}

    private LadderForm() {}

    static boolean fits(List<Summand> terms) {
        return terms.stream()
                .allMatch(term ->
                        2 * term.monomial().modes().count() - term.monomial().degree() <= MAX_UNPAIRED);
    }

    /** The densities are n or n − ½, whichever needs fewer terms: double occupancy is one term in n, and three otherwise. */
    static Insertion[] observableTerms(List<Summand> terms, int sectors) {
        Map<Product, Complex> centred = new LinkedHashMap<>();
        for (Summand term : terms) expand(term, sectors, centred);
        double scale = largest(terms);
        dropCancelled(centred, scale);
        double expanded = 0;
        for (Product product : centred.keySet()) expanded += Math.scalb(1.0, product.densities.size());
        if (expanded > MAX_EXPANSION) return insertions(centred, sectors, 0);
        Map<Product, Complex> bare = new LinkedHashMap<>();
        centred.forEach((product, coefficient) -> {
            int count = product.densities.size();
            for (int subset = 0; subset < 1 << count; subset++) {
                List<Integer> kept = BitSet.valueOf(new long[] {subset}).stream()
                        .mapToObj(product.densities::get)
                        .toList();
                bare.merge(
                        new Product(kept, product.creators, product.annihilators),
                        coefficient.multiply(Math.pow(-0.5, count - kept.size())),
                        Complex::add);
            }
        });
        dropCancelled(bare, scale);
        return bare.size() < centred.size() ? insertions(bare, sectors, 0.5) : insertions(centred, sectors, 0);
    }

    /** The same for {@code real + i · imaginary}, with densities n − ½. */
    static Insertion[] observableTerms(List<Summand> real, List<Summand> imaginary, int sectors) {
        Map<Product, Complex> sum = new LinkedHashMap<>();
        for (Summand term : imaginary) expand(term, sectors, sum);
        sum.replaceAll((_, coefficient) -> coefficient.multiplyPlusI());
        for (Summand term : real) expand(term, sectors, sum);
        dropCancelled(sum, Math.max(largest(real), largest(imaginary)));
        return insertions(sum, sectors, 0);
    }

    private static double largest(List<Summand> terms) {
        return terms.stream()
                .mapToDouble(term -> Math.abs(term.coefficient()))
                .max()
                .orElse(0);
    }

    private static void dropCancelled(Map<Product, Complex> sum, double scale) {
        sum.values().removeIf(coefficient -> coefficient.norm() <= 1e-13 * scale);
        sum.keySet().removeIf(product -> product.densities.isEmpty() && product.creators.isEmpty());
    }

    /** By {@code γ_2j γ_2j+1 = −2i (n_j − ½)}, {@code γ_2j = c† + c} and {@code γ_2j+1 = i c† − i c}. */
    private static void expand(Summand term, int sectors, Map<Product, Complex> sum) {
        Monomial monomial = term.monomial();
        Complex factor = Monomial.hermitianPower(monomial.degree()) == 1
                ? new Complex(0, term.coefficient())
                : new Complex(term.coefficient());
        List<Integer> densities = new ArrayList<>();
        List<Integer> unpaired = new ArrayList<>();
        for (int i = 0; i < monomial.degree(); i += monomial.pairedAt(i) ? 2 : 1) {
            if (monomial.pairedAt(i)) {
                densities.add(monomial.index(i) / 2);
                factor = factor.multiply(new Complex(0, -2));
            } else {
                unpaired.add(monomial.index(i));
            }
        }
        for (int creating = 0; creating < 1 << unpaired.size(); creating++) {
            Complex coefficient = factor;
            List<Integer> creators = new ArrayList<>();
            List<Integer> annihilators = new ArrayList<>();
            for (int i = 0; i < unpaired.size(); i++) {
                boolean creates = ((creating >> i) & 1) == 1;
                (creates ? creators : annihilators).add(unpaired.get(i) / 2);
                if (unpaired.get(i) % 2 == 1) coefficient = coefficient.multiply(creates ? Complex.I : Complex.MINUS_I);
            }
            creators.sort(Comparator.comparingInt(mode -> mode % sectors));
            annihilators.sort(Comparator.comparingInt(mode -> mode % sectors));
            if (creators.size() != annihilators.size()
                    || IntStream.range(0, creators.size())
                            .anyMatch(i -> (creators.get(i) - annihilators.get(i)) % sectors != 0)) continue;
            sum.merge(
                    new Product(densities, creators, annihilators),
                    coefficient.multiply(pairingSign(creators, annihilators)),
                    Complex::add);
        }
    }

    /** The sign of reordering from increasing modes to creator, annihilator, creator, …. */
    private static int pairingSign(List<Integer> creators, List<Integer> annihilators) {
        int[] order = IntStream.range(0, 2 * creators.size())
                .map(i -> (i % 2 == 0 ? creators : annihilators).get(i / 2))
                .toArray();
        int sign = 1;
        for (int i = 0; i < order.length; i++) for (int j = 0; j < i; j++) if (order[j] > order[i]) sign = -sign;
        return sign;
    }

    private static int[] legs(List<Integer> densities, List<Integer> hops, int sector, int sectors) {
        return Stream.concat(densities.stream(), hops.stream())
                .filter(mode -> mode % sectors == sector)
                .mapToInt(mode -> mode / sectors)
                .toArray();
    }

    private static Insertion[] insertions(Map<Product, Complex> sum, int sectors, double densityShift) {
        int[] sizes = new int[sectors];
        for (Product product : sum.keySet())
            for (int s = 0; s < sectors; s++)
                sizes[s] = Math.max(sizes[s], legs(product.densities, product.creators, s, sectors).length);
        List<Insertion> insertions = new ArrayList<>();
        sum.forEach((product, coefficient) -> {
            int[][] rows = new int[sectors][];
            int[][] columns = new int[sectors][];
            double[][] shifts = new double[sectors][];
            for (int s = 0; s < sectors; s++) {
                int[] creators = legs(product.densities, product.creators, s, sectors);
                rows[s] = Arrays.copyOf(creators, sizes[s]);
                columns[s] = Arrays.copyOf(legs(product.densities, product.annihilators, s, sectors), sizes[s]);
                Arrays.fill(rows[s], creators.length, sizes[s], Insertion.BLANK);
                Arrays.fill(columns[s], creators.length, sizes[s], Insertion.BLANK);
                shifts[s] = new double[2 * sizes[s] * sizes[s]];
                for (int i = 0; i < sizes[s]; i++) {
                    shifts[s][2 * i * (sizes[s] + 1)] =
                            i >= creators.length ? 1 : rows[s][i] == columns[s][i] ? densityShift : 0;
                }
            }
            insertions.add(new Insertion(coefficient.getReal(), coefficient.getImaginary(), rows, columns, shifts, 1));
        });
        return insertions.toArray(Insertion[]::new);
    }
}
