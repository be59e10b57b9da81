package dev.ettore.problem;

import java.util.List;
import java.util.Optional;

/**
 * Where a result lies in a map, a list of momenta or a spectrum.
 *
 * @param observable its name, without a frequency
 * @param cell the coordinates of its site's cell
 * @param inCell the site's place in a cell that has several
 * @param k in units of π
 */
public record Label(
        String observable, List<Integer> cell, Optional<Integer> inCell, List<Double> k, Optional<Line> line) {
    /** One frequency of a spectrum. */
    public record Line(double frequency, double window, double resolution) {}

    public Label {
        cell = List.copyOf(cell);
        k = List.copyOf(k);
    }

    /** That of a result that is in no map. */
    public static Label plain(String observable) {
        return new Label(observable, List.of(), Optional.empty(), List.of(), Optional.empty());
    }

    /** The name that the library gives the result. */
    public String name() {
        return line.map(own -> Observable.Spectrum.name(observable, own.frequency))
                .orElse(observable);
    }

    /** Its momentum as {@link Observable.Momentum} takes it. */
    public List<Double> radians() {
        return k.stream().map(part -> part * Math.PI).toList();
    }
}
