package dev.ettore.problem;

import dev.ettore.problem.keys.Keys;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The sites or momenta of a map, each with a name of its own such as {@code n[2,3]}. A map has at most 4096.
 *
 * {@snippet :
 * var model = Model.hubbard(Lattice.square(2, 2), 0.5);
 * var places = new Places(model.lattice());
 * var problem = Problem.of(model, State.neel());
 * for (Label label : places.sites("m", 0))
 *     problem = problem.observe(label.name(), model.observables().magnetisation(places.site(label)));
 * Result result = Ettore.prepare(problem).run(Settings.at(0));
 * assert result.estimate("m[1,0]", 0).value() == -result.estimate("m[1,1]", 0).value();
 * }
 */
public record Places(Lattice lattice) {
    private static final int MAX_MAP = 4096;
    /** By the number of infinite directions, the momenta along each. They are chosen, to give a picture at a modest cost. */
    private static final int[] ZONE_POINTS = {0, 32, 16, 4};

    /** All sites. Along an infinite direction, those of the cells {@code within} this distance of the origin. */
    public List<Label> sites(String name, int within) {
        Require.within("within", within, 0, MAX_MAP);
        List<int[]> ranges = new ArrayList<>(List.of(new int[] {0, lattice.sitesPerCell()}));
        for (int d = 0; d < lattice.size().size(); d++)
            ranges.add(
                    lattice.infinite().get(d)
                            ? new int[] {-within, within + 1}
                            : new int[] {0, lattice.size().get(d)});
        // A graph is one cell, which goes unnamed.
        boolean isGraph = lattice.sitesPerCell() > 1 && lattice.size().equals(List.of(1));
        List<Label> labels = new ArrayList<>();
        for (List<Integer> point : grid("sites", ranges)) {
            List<Integer> cell = isGraph ? List.of() : point.subList(1, point.size());
            Optional<Integer> inCell = Optional.of(point.getFirst()).filter(_ -> lattice.sitesPerCell() > 1);
            labels.add(new Label(indexed(name, coordinates(cell, inCell)), cell, inCell, List.of(), Optional.empty()));
        }
        return List.copyOf(labels);
    }

    /** The index of one of the {@link #sites}. */
    public int site(Label label) {
        if (label.cell().isEmpty() && label.inCell().isEmpty())
            throw new ProblemException("site", label.name() + " is no site");
        List<Integer> cell = label.cell().isEmpty() ? List.of(0) : label.cell();
        return lattice.site(coordinates(cell, label.inCell()).stream()
                .mapToInt(Integer::intValue)
                .toArray());
    }

    /** All momenta that fit the lattice, named by their steps of 2π over the length. An infinite direction has 32, or 16 of two, or 4 of three. */
    public List<Label> momenta(String name) {
        return momenta(name, Math.max(1, ZONE_POINTS[Collections.frequency(lattice.infinite(), true)]));
    }

    /** The same with so many points along each infinite direction. */
    public List<Label> momenta(String name, int points) {
        Require.within("points", points, 1, MAX_MAP);
        List<int[]> ranges = IntStream.range(0, lattice.size().size())
                .mapToObj(d -> new int[] {
                    0, lattice.infinite().get(d) ? points : lattice.size().get(d)
                })
                .toList();
        return grid("momenta", ranges).stream()
                .map(steps -> momentum(indexed(name, steps), d -> 2.0 * steps.get(d) / ranges.get(d)[1]))
                .toList();
    }

    /** The momenta on a path, numbered along it, with so many points from each corner to the next. The corners are in units of π. */
    public List<Label> path(String name, List<List<Double>> corners, int points) {
        Require.within("points", points, 1, MAX_MAP);
        int dimension = lattice.size().size();
        if (corners.isEmpty() || corners.stream().anyMatch(corner -> corner.size() != dimension))
            throw new ProblemException(
                    Keys.OBSERVABLES, "a path is a list of momenta, each with " + dimension + " components");
        corners.forEach(corner -> Require.allFinite(Keys.OBSERVABLES, corner));
        requireFew((corners.size() - 1.0) * points + 1, "momenta");
        List<Label> labels = new ArrayList<>();
        for (int index = 0; index <= (corners.size() - 1) * points; index++) {
            List<Double> from = corners.get(index / points);
            List<Double> to = corners.get(Math.ceilDiv(index, points));
            int step = index % points;
            labels.add(momentum(
                    indexed(name, List.of(index)), d -> from.get(d) + (to.get(d) - from.get(d)) * step / points));
        }
        return List.copyOf(labels);
    }

    private Label momentum(String name, IntFunction<Double> component) {
        List<Double> k =
                IntStream.range(0, lattice.size().size()).mapToObj(component).toList();
        return new Label(name, List.of(), Optional.empty(), k, Optional.empty());
    }

    private static List<Integer> coordinates(List<Integer> cell, Optional<Integer> inCell) {
        return Stream.concat(cell.stream(), inCell.stream()).toList();
    }

    private static void requireFew(double count, String what) {
        if (count > MAX_MAP)
            throw new ProblemException(
                    Keys.OBSERVABLES, "a map of " + (long) count + " " + what + " is past the limit of " + MAX_MAP);
    }

    private static String indexed(String name, List<Integer> indices) {
        return indices.stream().map(String::valueOf).collect(Collectors.joining(",", name + "[", "]"));
    }

    /** Every list with one entry from each range, with the first changing fastest. */
    private static List<List<Integer>> grid(String what, List<int[]> ranges) {
        requireFew(
                ranges.stream()
                        .mapToDouble(range -> (double) range[1] - range[0])
                        .reduce(1, (a, b) -> a * b),
                what);
        List<List<Integer>> points = List.of(List.of());
        for (int[] range : ranges) {
            List<List<Integer>> before = points;
            points = IntStream.range(range[0], range[1])
                    .boxed()
                    .flatMap(last -> before.stream()
                            .map(point -> Stream.concat(point.stream(), Stream.of(last))
                                    .toList()))
                    .toList();
        }
        return points;
    }
}
