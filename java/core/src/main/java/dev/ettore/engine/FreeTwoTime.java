package dev.ettore.engine;

import dev.ettore.contour.Component;
import dev.ettore.lattice.majorana.Monomial;
import dev.ettore.lattice.motion.FreeEvolution;
import dev.ettore.method.MajoranaObservable;
import dev.ettore.method.TwoTime;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.pool.Deadline;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;

/** Order 0 of a two-time function, by Wick's theorem on Majoranas. It needs none of the tables of the method {@code summed}. */
record FreeTwoTime(FreeEvolution evolution, Deadline deadline) {
    double[] values(TwoTime function, List<Double> times) {
        return times.stream().mapToDouble(time -> value(function, time)).toArray();
    }

    private double value(TwoTime function, double time) {
        double left = function.times().left(time);
        double right = function.times().right(time);
        Complex sum = Complex.ZERO;
        for (TwoTime.Product product : function.products()) {
            if (function.components().contains(Component.GREATER))
                sum = sum.add(mean(product.left(), left, product.right(), right));
            if (function.components().contains(Component.LESSER))
                sum = sum.add(mean(product.right(), right, product.left(), left));
        }
        return function.imaginary() ? sum.getImaginary() : sum.getReal();
    }

    private Complex mean(TwoTime.Factor first, double time, TwoTime.Factor second, double secondTime) {
        int[] modes = MajoranaObservable.modesOf(first.terms());
        int[] others = MajoranaObservable.modesOf(second.terms());
        Complex[][] contractions = evolution.contractions(modes, time, others, secondTime, deadline);
        Map<Monomial, Complex> later = second.coefficients();
        Complex sum = Complex.ZERO;
        for (Map.Entry<Monomial, Complex> a : first.coefficients().entrySet()) {
            for (Map.Entry<Monomial, Complex> b : later.entrySet()) {
                int[] legs = IntStream.concat(legs(a.getKey(), modes, 0), legs(b.getKey(), others, modes.length))
                        .toArray();
                int power = Monomial.hermitianPower(a.getKey().degree())
                        + Monomial.hermitianPower(b.getKey().degree());
                sum = sum.add(a.getValue()
                        .multiply(b.getValue())
                        .multiply(Complex.I.pow(power))
                        .multiply(pfaffian(contractions, legs)));
            }
        }
        return sum;
    }

    private static IntStream legs(Monomial monomial, int[] modes, int first) {
        return Arrays.stream(monomial.indices()).map(a -> 2 * (first + Arrays.binarySearch(modes, a / 2)) + a % 2);
    }

    private static Complex pfaffian(Complex[][] matrix, int[] legs) {
        if (legs.length == 0) return Complex.ONE;
        DoubleStream.Builder packed = DoubleStream.builder();
        for (int i = 0; i < legs.length; i++)
            for (int j = i + 1; j < legs.length; j++)
                packed.add(matrix[legs[i]][legs[j]].getReal()).add(matrix[legs[i]][legs[j]].getImaginary());
        double[] value = new double[2];
        Backend.plain().pfaffian().batch(legs.length, true, 1, packed.build().toArray(), value);
        return new Complex(value[0], value[1]);
    }
}
