package dev.ettore.method.kinetic.system;

import dev.ettore.method.kinetic.grid.BlockRow;
import dev.ettore.method.kinetic.grid.Crystal;
import dev.ettore.method.kinetic.grid.Species;

/** The one-body Hamiltonian of a {@link DensityModel}, and the Hartree–Fock field Σ_HF that {@code ρ = −i G^<(t, t)} adds to it. */
public record HartreeFock(DensityModel model, Species species) {
    /** h₀, with these factors on its parts. */
    public BlockRow[] free(double[] factors) {
        double[] real = new double[2 * species.entries()];
        model.hops.forEach((hop, parts) -> {
            int entry = species.target(hop.from(), hop.to());
            for (int i = 0; i < parts.length && entry >= 0; i++) real[2 * entry + i % 2] += factors[i / 2] * parts[i];
        });
        return species.inWaveNumbers(real);
    }

    /** Σ_HF: {@code v_ab (ρ_bb − ½)} on the diagonal, and {@code −v_ab ρ_ab} off it. {@code lesser} is {@code G^<(t, t)} in real space. */
    public BlockRow[] field(double[] lesser, double[] strengths) {
        double[] real = new double[2 * species.entries()];
        int p = 0;
        for (Crystal.Bond pair : model.pairs.keySet()) {
            addField(pair.from(), pair.to(), strengths[p], lesser, real);
            addField(pair.to(), pair.from(), strengths[p++], lesser, real);
        }
        return species.inWaveNumbers(real);
    }

    private void addField(int a, int b, double strength, double[] lesser, double[] real) {
        if (species.target(a, a) >= 0) real[2 * species.target(a, a)] += strength * (density(b, lesser) - 0.5);
        int exchange = species.target(a, b);
        if (exchange < 0) return;
        real[2 * exchange] -= strength * lesser[2 * exchange + 1];
        real[2 * exchange + 1] += strength * lesser[2 * exchange];
    }

    public double density(int place, double[] lesser) {
        return lesser[2 * species.entry(place, place) + 1];
    }

    /** For each pair, {@code ⟨(n_a − ½)(n_b − ½)⟩} by Wick's theorem. */
    public double[] products(double[] lesser) {
        return model.pairs.keySet().stream()
                .mapToDouble(pair -> product(pair, lesser))
                .toArray();
    }

    private double product(Crystal.Bond pair, double[] lesser) {
        double hartree = (density(pair.from(), lesser) - 0.5) * (density(pair.to(), lesser) - 0.5);
        int exchange = species.entry(pair.from(), pair.to());
        if (exchange < 0) return hartree;
        return hartree - (Math.pow(lesser[2 * exchange], 2) + Math.pow(lesser[2 * exchange + 1], 2));
    }
}
