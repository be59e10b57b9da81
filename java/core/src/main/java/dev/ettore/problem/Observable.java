package dev.ettore.problem;

import dev.ettore.problem.keys.Keys;
import java.util.List;

/** What is measured. */
public sealed interface Observable
        permits Operator,
                Observable.Energy,
                Observable.Momentum,
                Observable.MeanDensity,
                Observable.Imbalance,
                Observable.Current,
                Observable.Connected,
                Observable.StructureFactor,
                Observable.TwoTime,
                Observable.Green,
                Observable.Spectrum {
    /**
     * {@code n_k} of a {@link LatticeModel}, as {@link Observables#momentum} defines it. The method {@code summed} takes this form as
     * one plane wave, which is far faster than the operator's sum over all pairs of sites.
     *
     * @param k in radians for each cell. A problem file gives k in units of π instead
     */
    record Momentum(List<Double> k, Observables.Spin spin) implements Observable, Green.Ends {
        public Momentum {
            k = Require.allFinite(Keys.OBSERVABLES, k);
        }
    }

    /** {@code scale × H}, with the disorder of whichever realization is being run and the drives of each time. On an infinite lattice, H is for each site. */
    record Energy(double scale) implements Observable {
        public Energy {
            Require.finite(Keys.OBSERVABLES, scale);
        }
    }

    /** {@code scale} times the particles for each site. Unlike {@link Observables#number}, it takes a lattice of any size. */
    record MeanDensity(Observables.Spin spin, double scale) implements Observable {
        public MeanDensity {
            Require.finite(Keys.OBSERVABLES, scale);
        }
    }

    /** {@link Observables#imbalance}, for a lattice of any size. */
    record Imbalance(Observables.Spin spin) implements Observable {}

    /** {@link Observables#current}, with the hopping and the drives of each time. */
    record Current(int from, int to, Observables.Spin spin) implements Observable {}

    /** {@code ⟨AB⟩ − ⟨A⟩⟨B⟩}, for two Hermitian operators that commute. The means are those of the whole mixture or disorder average. */
    record Connected(Operator first, Operator second) implements Observable {}

    /**
     * {@code Σ e^{ik·(r − r')} ⟨A_r A_r'⟩} over all pairs of sites, divided by the sites. Here r is the position of a site's cell.
     *
     * @param k in radians for each cell
     * @param magnetic whether A is {@code n↑ − n↓}, and not n
     * @param connected whether {@code ⟨A_r⟩⟨A_r'⟩} is taken away, as it must be on an infinite lattice
     */
    record StructureFactor(List<Double> k, boolean magnetic, boolean connected) implements Observable {
        public StructureFactor {
            k = Require.allFinite(Keys.OBSERVABLES, k);
        }
    }

    /**
     * {@code ⟨left(t) right(rightTime)⟩}, in that order whichever time is later, as {@code name.re} and {@code name.im}. The two are
     * both even or both odd.
     */
    record TwoTime(Operator left, Operator right, double rightTime) implements Observable {
        public TwoTime {
            rightTime = Require.finite(Keys.OBSERVABLES, rightTime) + 0.0;
        }
    }

    /** A Green's function of t and {@code t' = rightTime}, as {@code name.re} and {@code name.im}. */
    record Green(Kind kind, Ends ends, double rightTime) implements Observable {
        public Green {
            rightTime = Require.finite(Keys.OBSERVABLES, rightTime) + 0.0;
        }

        /** Which function. */
        public enum Kind {
            /** {@code −i ⟨{c(t), c†(t')}⟩} for t ≥ t', and 0 before. */
            RETARDED,
            /** {@code i ⟨c†(t') c(t)⟩}. */
            LESSER,
            /** {@code −i ⟨c(t) c†(t')⟩}. */
            GREATER
        }

        /** Which c and c†. A {@link Momentum} sums over its spins and over the sites of a cell. */
        public sealed interface Ends permits Modes, Momentum {}

        /** The sum over i of the functions with c† on {@code from[i]} and c on {@code to[i]}. */
        public record Modes(List<Integer> from, List<Integer> to) implements Ends {
            public Modes {
                from = List.copyOf(from);
                to = List.copyOf(to);
                if (from.isEmpty() || from.size() != to.size())
                    throw new ProblemException(Keys.OBSERVABLES, "needs as many modes at each end, and one at least");
            }
        }
    }

    /**
     * {@code A(ω) = Re ∫ cos²(πτ / 2 window) e^{iωτ} F(t + τ, t) dτ / π} from 0 to the window, where F is the expectation in the
     * Green's function without its factor ±i. The retarded kind is the spectral function; the others are its filled and empty parts.
     * Each result is named {@code name@ω}.
     */
    record Spectrum(Green.Kind kind, Green.Ends ends, List<Double> frequencies, double window) implements Observable {
        public Spectrum {
            frequencies = Require.allFinite(Keys.OBSERVABLES, frequencies).stream()
                    .map(frequency -> frequency + 0.0)
                    .distinct()
                    .toList();
            if (frequencies.isEmpty()) throw new ProblemException(Keys.OBSERVABLES, "needs at least one frequency");
            Require.positive(Keys.OBSERVABLES, window);
        }

        /** The full width at half height of a sharp level's peak. */
        public double resolution() {
            return 2 * Math.PI / window;
        }

        /** The name of the result at one frequency. */
        public static String name(String observable, double frequency) {
            return observable + "@" + frequency;
        }
    }
}
