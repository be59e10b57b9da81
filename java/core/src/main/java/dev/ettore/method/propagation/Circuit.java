package dev.ettore.method.propagation;

import dev.ettore.lattice.majorana.Monomial;
import dev.ettore.lattice.majorana.Summand;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Second-order Trotter steps as gates {@code e^{−iθγ_S}}, in the order in which they act on the observable. */
public record Circuit(List<Gate> gates) {
    /** Keeps cos 2θ, which a rotation divides by, away from 0. */
    private static final double MAX_ANGLE = 0.6;

    /** It turns each monomial that anticommutes with {@code γ_S} by 2θ towards their product. */
    public record Gate(Monomial generator, double angle) {}

    /**
     * Terms are sorted into layers that commute. A step runs through the layers and back, so the middle one, and the
     * outer one where two steps meet, are applied once at twice the angle.
     */
    public static Circuit trotter(List<Summand> hamiltonian, double time, int steps) {
        List<List<Summand>> layers = layers(hamiltonian);
        List<Gate> gates = new ArrayList<>();
        int last = layers.size() - 1;
        if (last == 0) return new Circuit(gates(layers.getFirst(), time));
        if (last < 0) return new Circuit(List.of());
        double half = time / steps / 2;
        List<Gate> edge = gates(layers.getFirst(), half);
        List<Gate> joint = gates(layers.getFirst(), 2 * half);
        List<Gate> body = new ArrayList<>();
        for (int i = 1; i < 2 * last; i++)
            body.addAll(gates(layers.get(last - Math.abs(last - i)), i == last ? 2 * half : half));
        gates.addAll(edge);
        for (int step = 0; step < steps; step++) {
            gates.addAll(body);
            gates.addAll(step + 1 < steps ? joint : edge);
        }
        return new Circuit(gates);
    }

    private static List<Gate> gates(List<Summand> layer, double time) {
        List<Gate> gates = new ArrayList<>();
        for (Summand term : layer) {
            int pieces = (int) Math.ceil(Math.abs(term.coefficient() * time) / MAX_ANGLE);
            gates.addAll(Collections.nCopies(pieces, new Gate(term.monomial(), term.coefficient() * time / pieces)));
        }
        return gates;
    }

    /** Greedy colouring. Terms on the same modes stay together where they commute, so that a hop keeps its particle number. */
    private static List<List<Summand>> layers(List<Summand> hamiltonian) {
        List<List<Summand>> layers = new ArrayList<>();
        List<Map<Integer, List<Monomial>>> occupants = new ArrayList<>();
        List<Summand> sorted = hamiltonian.stream()
                .filter(term -> term.monomial().degree() > 0)
                .sorted(Comparator.comparing((Summand term) -> !term.monomial().isDiagonal())
                        .thenComparing(term -> term.monomial().modes().toArray(), Arrays::compare))
                .toList();
        for (Summand term : sorted) {
            int layer = 0;
            while (layer < layers.size() && !fits(term.monomial(), occupants.get(layer))) layer++;
            if (layer == layers.size()) {
                layers.add(new ArrayList<>());
                occupants.add(new HashMap<>());
            }
            layers.get(layer).add(term);
            Map<Integer, List<Monomial>> taken = occupants.get(layer);
            for (int mode : term.monomial().modes().toArray())
                taken.computeIfAbsent(mode, _ -> new ArrayList<>()).add(term.monomial());
        }
        return layers;
    }

    private static boolean fits(Monomial monomial, Map<Integer, List<Monomial>> occupants) {
        int[] modes = monomial.modes().toArray();
        for (int mode : modes) {
            for (Monomial other : occupants.getOrDefault(mode, List.of())) {
                if (monomial.isDiagonal() && other.isDiagonal()) continue;
                if (!Arrays.equals(modes, other.modes().toArray())) return false;
                if (monomial.times(other).power() % 2 == 1) return false;
            }
        }
        return true;
    }
}
