package dev.ettore.method.summed.diagram;

import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.hamiltonian.DrivenMatrix;
import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.hamiltonian.Terms;
import dev.ettore.lattice.majorana.Monomial;
import dev.ettore.lattice.majorana.Summand;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * {@code H = H₀ + λV} as the series takes it. Each vertex is Wick-ordered against a reference state, whose mean field
 * is in {@code free}; with no reference it is a plain product of four Majoranas.
 *
 * @param free iK
 * @param modulation is there if the vertices change in time, and they are then given at their largest
 */
public record Splitting(
        DrivenMatrix free,
        List<Summand> vertices,
        @Nullable Reference reference,
        @Nullable Modulation modulation) {
    private static final int[][] PAIRINGS = {{0, 1, 2, 3, 1}, {0, 2, 1, 3, -1}, {0, 3, 1, 2, 1}};

    private static final Reference VACUUM = (a, b) -> (a ^ 1) == b ? a - b : 0;

    private static Splitting of(DrivenMatrix free, Region region, Span span, @Nullable Reference reference) {
        Modulation modulation = Modulation.of(region, span);
        return new Splitting(free, modulation == null ? region.vertices() : modulation.vertices, reference, modulation);
    }

    public static Splitting plain(Region region, Span span) {
        return of(region.plainFree(span), region, span, null);
    }

    public static Splitting meanField(Region region, Span span, Reference reference) {
        Function<Terms, List<Summand>> quadratic =
                terms -> Stream.concat(terms.free().stream(), moved(terms, reference).stream())
                        .toList();
        return of(region.matrix(quadratic, span), region, span, reference);
    }

    /**
     * Keeps λ out of H₀, so that {@code T_k ∝ λ^k}, by ordering against the vacuum. Where the plain quadratic part is
     * only a chemical potential that nothing feels, it is dropped instead, which is far less noisy.
     */
    public static Splitting couplingFree(Region region, Span span, boolean onlyShiftsChemicalPotential) {
        Reference reference = onlyShiftsChemicalPotential ? null : VACUUM;
        return of(region.matrix(Terms::free, span), region, span, reference);
    }

    /** Whether the interaction keeps a one-body part when it is normal-ordered. */
    public static boolean hasOneBodyPart(Region region) {
        return Stream.concat(Stream.of(region.terms()), region.terms().driven().values().stream())
                .anyMatch(terms -> !moved(terms, VACUUM).isEmpty());
    }

    /** The quadratic part of λV after Wick ordering: {@code γ_a γ_b γ_c γ_d} gives {@code ∓Γ_ab · iγ_c γ_d} for each pair. */
    private static List<Summand> moved(Terms terms, Reference reference) {
        List<Summand> quadratic = new ArrayList<>(terms.interaction().stream()
                .filter(term -> term.monomial().degree() == 2)
                .toList());
        for (Summand vertex : Region.vertices(terms)) {
            int[] legs = vertex.monomial().indices();
            for (int[] p : PAIRINGS) {
                double coefficient = -vertex.coefficient() * p[4];
                quadratic.add(new Summand(
                        coefficient * reference.get(legs[p[0]], legs[p[1]]), Monomial.of(legs[p[2]], legs[p[3]])));
                quadratic.add(new Summand(
                        coefficient * reference.get(legs[p[2]], legs[p[3]]), Monomial.of(legs[p[0]], legs[p[1]])));
            }
        }
        return Summand.merged(quadratic.stream());
    }
}
