package dev.ettore.method.kinetic.system;

import static dev.ettore.method.kinetic.grid.BlockRow.GREATER;
import static dev.ettore.method.kinetic.grid.BlockRow.LESSER;

import dev.ettore.contour.Component;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.motion.Waves;
import dev.ettore.method.MajoranaObservable;
import dev.ettore.method.Member;
import dev.ettore.method.TwoTime;
import dev.ettore.method.kinetic.grid.BlockRow;
import dev.ettore.method.kinetic.grid.Crystal;
import dev.ettore.numeric.pool.Deadline;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.hipparchus.complex.Complex;

/** A member's observables, as sums over {@link GreenElement}s and over the products of densities that the interaction holds. */
public final class Readout {
    /** Adds {@code Re(coefficient · G^≷)} on an element. {@code reverse} is the element with its ends swapped. */
    public record Term(int element, int reverse, int part, Complex coefficient) {
        /** With G as this one of some complex numbers. */
        double of(double[] values, int index) {
            return coefficient.getReal() * values[2 * index] - coefficient.getImaginary() * values[2 * index + 1];
        }
    }

    /** By observable. */
    private final List<List<Term>> terms = new ArrayList<>();

    /** The elements that functions of two times need, and those of the other observables. */
    public final Elements twoTimeElements = new Elements();

    private final Elements oneTimeElements = new Elements();

    public final boolean measuresPairs;

    /** The values of G that functions of two times are made of, each with a coefficient of 1. The nodes of a spectrum share theirs. */
    public final List<Term> components;

    /** By observable and term, which of those it takes. */
    private final int[][] componentOf;

    private final Member member;
    private final KineticSystem system;
    private final double[] constants;

    /** By observable, its coefficient on each pair's {@code (n_a − ½)(n_b − ½)}. */
    private final List<SortedMap<Integer, Double>> onPairs = new ArrayList<>();

    public final class Elements {
        public final List<GreenElement> all = new ArrayList<>();
        private final Map<Object, Integer> numbers = new HashMap<>();

        /** Modes past the model's last are waves, which only ever pair with themselves. */
        private int number(int from, int to, Waves waves) {
            int wave = from - member.hamiltonian.modes();
            if (wave < 0) {
                Crystal.Bond bond = Objects.requireNonNull(system.crystal.bond(from, to));
                return number(bond, () -> GreenElement.of(bond, system));
            }
            int perCell = waves.count() / waves.momenta().size();
            List<Double> momentum = waves.momenta().get(wave / perCell);
            return number(
                    List.of(momentum, wave % perCell),
                    () -> GreenElement.ofWave(momentum, wave % perCell, member.model, system));
        }

        private int number(Object key, Supplier<GreenElement> making) {
            return numbers.computeIfAbsent(key, _ -> {
                all.add(making.get());
                return all.size() - 1;
            });
        }
    }

    Readout(Member member, KineticSystem system, Deadline deadline) {
        this.member = member;
        this.system = system;
        Map<Crystal.Bond, Integer> pairs = new HashMap<>();
        for (Crystal.Bond pair : system.model.pairs.keySet()) pairs.put(pair, pairs.size());
        constants = new double[member.observables.size()];
        for (MajoranaObservable observable : member.observables) {
            deadline.check();
            TwoTime function = observable.twoTime();
            onPairs.add(new TreeMap<>());
            terms.add(function == null ? ofOneTime(observable, pairs) : ofTwoTimes(function));
        }
        Map<Term, Integer> numbers = new LinkedHashMap<>();
        componentOf = new int[terms.size()][];
        for (int o = 0; o < componentOf.length; o++) {
            if (member.observables.get(o).twoTime() == null) continue;
            componentOf[o] = terms.get(o).stream()
                    .map(term -> new Term(term.element, term.reverse, term.part, Complex.ONE))
                    .mapToInt(bare -> numbers.computeIfAbsent(bare, _ -> numbers.size()))
                    .toArray();
        }
        components = List.copyOf(numbers.keySet());
        measuresPairs = onPairs.stream().anyMatch(some -> !some.isEmpty());
    }

    /** {@code 2ρ_xy − δ_xy = Γ_{2x,2y+1} + i Γ_{2x,2y}}, and odd terms have no mean. */
    private List<Term> ofOneTime(MajoranaObservable observable, Map<Crystal.Bond, Integer> pairs) {
        int index = terms.size();
        constants[index] = observable.constant();
        SortedMap<Integer, Complex> sums = new TreeMap<>();
        for (Summand term : Summand.evolving(observable.terms())) {
            if (term.monomial().degree() == 4) {
                int pair = Objects.requireNonNull(pairs.get(system.model.pair(term.monomial())));
                onPairs.getLast().merge(pair, -4 * term.coefficient(), Double::sum);
                continue;
            }
            int a = term.monomial().index(0);
            int b = term.monomial().index(1);
            if (a / 2 == b / 2) constants[index] -= term.coefficient();
            Complex factor = a % 2 == b % 2 ? new Complex(-2) : new Complex(0, a % 2 == 0 ? -2 : 2);
            int element = oneTimeElements.number(a / 2, b / 2, member.waves);
            sums.merge(element, factor.multiply(term.coefficient()), Complex::add);
        }
        return sums.entrySet().stream()
                .map(sum -> new Term(sum.getKey(), -1, LESSER, sum.getValue()))
                .toList();
    }

    /** {@code ⟨c_x(t) c†_y(t')⟩ = i G^>_xy} and {@code ⟨c†_y(t') c_x(t)⟩ = −i G^<_xy}. The other two orders are their conjugates. */
    private List<Term> ofTwoTimes(TwoTime function) {
        List<Term> found = new ArrayList<>();
        Complex taken = function.imaginary() ? Complex.MINUS_I : Complex.ONE;
        for (TwoTime.Product product : function.products()) {
            SortedMap<Integer, Complex[]> rights = byMode(product.right());
            byMode(product.left())
                    .forEach((x, left) -> rights.forEach((y, right) -> {
                        Complex particle = taken.multiply(left[0]).multiply(right[1]);
                        Complex hole =
                                taken.multiply(left[1]).multiply(right[0]).conjugate();
                        for (int part = 0; part < 2; part++) {
                            Complex coefficient = part == GREATER
                                    ? inOrder(function, particle, hole).multiplyPlusI()
                                    : inOrder(function, hole, particle).multiplyMinusI();
                            if (coefficient.isZero()) continue;
                            int element = twoTimeElements.number(x, y, function.waves());
                            found.add(new Term(
                                    element, twoTimeElements.number(y, x, function.waves()), part, coefficient));
                        }
                    }));
        }
        return found;
    }

    /** The sum over the orders of its two factors that a function takes. */
    private static Complex inOrder(TwoTime function, Complex asWritten, Complex reversed) {
        Complex sum = function.components().contains(Component.GREATER) ? asWritten : Complex.ZERO;
        return function.components().contains(Component.LESSER) ? sum.add(reversed) : sum;
    }

    /** By mode, the coefficients of c and of c†. */
    private static SortedMap<Integer, Complex[]> byMode(TwoTime.Factor factor) {
        SortedMap<Integer, Complex[]> byMode = new TreeMap<>();
        factor.coefficients().forEach((monomial, z) -> {
            Complex[] sums =
                    byMode.computeIfAbsent(monomial.index(0) / 2, _ -> new Complex[] {Complex.ZERO, Complex.ZERO});
            boolean isEven = monomial.index(0) % 2 == 0;
            sums[0] = sums[0].add(isEven ? z : z.multiplyMinusI());
            sums[1] = sums[1].add(isEven ? z : z.multiplyPlusI());
        });
        return byMode;
    }

    /** A function of two times, from the real and the imaginary part of each of the {@link #components}. */
    public double combined(int observable, double[] values) {
        double sum = 0;
        for (int i = 0; i < componentOf[observable].length; i++)
            sum += terms.get(observable).get(i).of(values, componentOf[observable][i]);
        return sum;
    }

    /** By observable, at the time of a row. Functions of two times get 0. */
    public double[] values(BlockRow[] green, double[] products) {
        double[] elements = new double[2 * oneTimeElements.all.size()];
        for (int i = 0; 2 * i < elements.length; i++)
            oneTimeElements.all.get(i).read(green, green[0].slots - 1, elements, 2 * i);
        double[] values = constants.clone();
        for (int o = 0; o < values.length; o++) {
            if (member.observables.get(o).twoTime() != null) continue;
            for (Term term : terms.get(o)) values[o] += term.of(elements, term.element);
            for (Map.Entry<Integer, Double> pair : onPairs.get(o).entrySet())
                values[o] += pair.getValue() * products[pair.getKey()];
        }
        return values;
    }
}
