package dev.ettore.lattice.hamiltonian;

import dev.ettore.lattice.drive.Signal;
import dev.ettore.lattice.majorana.Summand;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Majorana terms of {@code H₀} and of {@code λV}.
 *
 * @param driven further terms, each times a function of time. They have none of their own
 */
public record Terms(List<Summand> free, List<Summand> interaction, Map<Signal, Terms> driven) {
    public static final Terms NONE = new Terms(List.of(), List.of());

    public Terms(List<Summand> free, List<Summand> interaction) {
        this(free, interaction, Map.of());
    }

    /** The terms of H that are not driven. */
    public List<Summand> all() {
        return Summand.merged(Stream.concat(free.stream(), interaction.stream()));
    }

    public Terms withoutInteraction() {
        return new Terms(free, List.of(), mapDriven(Terms::withoutInteraction));
    }

    /** Every list of terms, driven or not. */
    public Stream<List<Summand>> lists() {
        return Stream.concat(
                Stream.of(free, interaction), driven.values().stream().flatMap(Terms::lists));
    }

    public int count() {
        return lists().mapToInt(List::size).sum();
    }

    /** With each list changed. */
    public Terms map(UnaryOperator<List<Summand>> change) {
        return new Terms(change.apply(free), change.apply(interaction), mapDriven(terms -> terms.map(change)));
    }

    /** Signals that are left with no terms go. */
    private Map<Signal, Terms> mapDriven(UnaryOperator<Terms> change) {
        Map<Signal, Terms> changed = new LinkedHashMap<>();
        driven.forEach((signal, terms) -> changed.put(signal, change.apply(terms)));
        changed.values().removeIf(terms -> terms.count() == 0);
        return changed;
    }

    /** The lists joined, in order. */
    public static Terms joined(List<Terms> parts) {
        Map<Signal, List<Terms>> bySignal = new LinkedHashMap<>();
        for (Terms part : parts)
            part.driven.forEach((signal, terms) ->
                    bySignal.computeIfAbsent(signal, _ -> new ArrayList<>()).add(terms));
        Map<Signal, Terms> driven = new LinkedHashMap<>();
        bySignal.forEach((signal, terms) -> driven.put(signal, joined(terms)));
        return new Terms(
                parts.stream().flatMap(part -> part.free.stream()).toList(),
                parts.stream().flatMap(part -> part.interaction.stream()).toList(),
                driven);
    }

    /** The terms at one time. */
    public Terms at(double time) {
        if (driven.isEmpty()) return this;
        return weighted(signal -> signal.at(time)).map(terms -> Summand.merged(terms.stream()));
    }

    /** With a number in place of each signal. */
    Terms weighted(ToDoubleFunction<Signal> weight) {
        List<Terms> parts = new ArrayList<>(List.of(new Terms(free, interaction)));
        driven.forEach((signal, terms) -> {
            double factor = weight.applyAsDouble(signal);
            if (factor != 0)
                parts.add(terms.map(
                        list -> list.stream().map(term -> term.times(factor)).toList()));
        });
        return joined(parts);
    }
}
