package dev.ettore.lattice.hamiltonian;

import dev.ettore.lattice.drive.Timeline;
import dev.ettore.numeric.Hermitian;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The Hermitian matrix {@code constant + Σ_m signal_m(t) parts_m}, with a part for each signal of its timeline. */
public record DrivenMatrix(Hermitian constant, List<Hermitian> parts, Timeline timeline) {
    /** What is left of a part beside its own size, when it was nothing but a shift of all levels. */
    private static final double ROUNDING = 1e-12;

    public int size() {
        return constant.size();
    }

    public boolean isConstant() {
        return parts.stream().allMatch(part -> part.entries() == 0);
    }

    /** With each matrix put through a linear map, unless that fails for one. */
    public Optional<DrivenMatrix> map(Function<Hermitian, Optional<Hermitian>> linear) {
        List<Hermitian> mapped =
                parts.stream().flatMap(part -> linear.apply(part).stream()).toList();
        return mapped.size() < parts.size()
                ? Optional.empty()
                : linear.apply(constant).map(first -> new DrivenMatrix(first, mapped, timeline));
    }

    /** Without a shift of all levels. A ramp of a uniform interaction then leaves a constant matrix. */
    public DrivenMatrix centred() {
        return new DrivenMatrix(
                constant.centred(), parts.stream().map(this::centred).toList(), timeline);
    }

    private Hermitian centred(Hermitian part) {
        Hermitian rest = part.centred();
        return rest.radius() > ROUNDING * part.radius() ? rest : new Hermitian.Builder(size()).build();
    }

    /** The integral, between two times, of the shift that {@link #centred} takes away. */
    public double centrePhase(double from, double to) {
        double phase = constant.centre() * (to - from);
        for (int m = 0; m < parts.size(); m++) phase += parts.get(m).centre() * timeline.integral(m, from, to);
        return phase;
    }

    /** About the largest such shift. */
    public double centreFrequency() {
        return Math.abs(constant.centre())
                + IntStream.range(0, parts.size())
                        .mapToDouble(m -> Math.abs(parts.get(m).centre()) * timeline.peak(m))
                        .sum();
    }

    public boolean matches(DrivenMatrix other) {
        return constant.matches(other.constant, 1)
                && IntStream.range(0, parts.size()).allMatch(m -> parts.get(m).matches(other.parts.get(m), 1));
    }

    /** Its mean over the timeline. */
    public Hermitian mean() {
        if (isConstant()) return constant;
        double[] means =
                IntStream.range(0, parts.size()).mapToDouble(timeline::mean).toArray();
        Hermitian.Builder sum = new Hermitian.Builder(size());
        for (int row = 0; row < size(); row++) {
            constant.forEachInRow(row, sum::add);
            for (int m = 0; m < means.length; m++) {
                double mean = means[m];
                parts.get(m).forEachInRow(row, (i, j, re, im) -> sum.add(i, j, mean * re, mean * im));
            }
        }
        return sum.build();
    }
}
