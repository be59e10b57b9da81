package dev.ettore.contour.free;

import static dev.ettore.numeric.kernel.BlockKernel.STRIDE;
import static dev.ettore.numeric.kernel.Lanes.ENTRY;
import static dev.ettore.numeric.kernel.Lanes.LANES;
import static dev.ettore.numeric.kernel.PolynomialKernel.CURVE;

import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.hamiltonian.DrivenMatrix;
import dev.ettore.lattice.motion.Blocks;
import dev.ettore.lattice.motion.DrivenDynamics;
import dev.ettore.lattice.motion.DrivenPatches;
import dev.ettore.lattice.motion.FreeDynamics;
import dev.ettore.lattice.motion.FreeEvolution;
import dev.ettore.lattice.state.BlochTransform;
import dev.ettore.lattice.symmetry.Translations;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.pool.Deadline;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * The legs that one orbital gives at fixed times, with their contractions at all other times, earlier or later. A two-time function
 * needs those. A plane wave that the translations keep is followed in one cell alone. Shared by all workers.
 */
public final class FixedLegs {
    /** The motion that legs are followed in: that of all orbitals, or that of one wave number. */
    public static final class Space {
        private final DrivenMatrix h;
        private final DrivenDynamics dynamics;
        private final Hermitian state;
        private final double correlationScale;
        private final Translations translations;

        /** By orbital, real and then imaginary parts: what its cell's shift multiplies a wave by, {@code e^{ik·R}}. */
        private final double[] phases;

        private final Map<Double, DrivenPatches> patches = new ConcurrentHashMap<>();
        private final DrivenMatrix uncentred;

        /** The legs move by the centred matrix, as the vertices do, and carry the rest as a phase. */
        public Space(DrivenMatrix uncentred, Orbitals orbitals, double sign) {
            this(
                    uncentred,
                    uncentred.centred(),
                    orbitals.state(),
                    sign * orbitals.correlationScale(),
                    Translations.none(orbitals.size()),
                    0);
        }

        private Space(
                DrivenMatrix uncentred,
                DrivenMatrix h,
                Hermitian state,
                double correlationScale,
                Translations translations,
                int k) {
            this.uncentred = uncentred;
            this.h = h;
            this.state = state;
            this.correlationScale = correlationScale;
            this.translations = translations;
            int n = translations.size();
            phases = new double[2 * n];
            for (int x = 0; x < n; x++) {
                double angle = translations.cells().angle(k, translations.cellOf(x));
                phases[x] = StrictMath.cos(angle);
                phases[n + x] = StrictMath.sin(angle);
            }
            dynamics = new DrivenDynamics(h);
        }

        /** The part of it with the wave number of this wave, which the translations must keep. */
        public Space ofWaveNumber(double[] wave, Translations translations) {
            int k = momentum(wave, translations);
            UnaryOperator<Hermitian> block = matrix ->
                    BlochTransform.blocks(matrix, translations, Deadline.none()).apply(k);
            DrivenMatrix motion = h.map(block.andThen(Optional::of)).orElseThrow();
            return new Space(uncentred, motion, block.apply(state), correlationScale, translations, k);
        }

        /** From the phase that the least shift in each direction gives the wave, where that is largest. */
        private static int momentum(double[] wave, Translations translations) {
            int n = translations.size();
            int x = Collections.max(
                    IntStream.range(0, n).boxed().toList(),
                    Comparator.comparingDouble(y -> Math.hypot(wave[y], wave[n + y])));
            List<int[]> shifts = translations.generators();
            return translations.cells().index(d -> {
                int y = shifts.get(d)[x];
                double angle = Math.atan2(wave[n + y], wave[y]) - Math.atan2(wave[n + x], wave[x]);
                return (int)
                        Math.round(angle / (2 * Math.PI) * translations.cells().length(d));
            });
        }

        private DrivenPatches patches(double end) {
            return patches.computeIfAbsent(end, _ -> new DrivenPatches(dynamics, end, Deadline.none()));
        }
    }

    private final Space space;
    private final double[] wave;
    private final Span span;
    private final Backend backend;
    private final Map<Double, Leg> byTime = new ConcurrentHashMap<>();

    /** The bytes of curves that have been built since all were last let go. */
    private final AtomicLong bytes;

    public FixedLegs(Space space, double[] orbital, Span span, Backend backend, AtomicLong bytes) {
        this.space = space;
        this.span = span;
        this.backend = backend;
        this.bytes = bytes;
        Translations shifts = space.translations;
        int classes = shifts.classes();
        wave = IntStream.range(0, 2 * classes)
                .mapToDouble(i -> orbital[i / classes * shifts.size() + shifts.representative(i % classes)])
                .toArray();
    }

    public Leg at(double time, Deadline deadline) {
        return byTime.computeIfAbsent(time, _ -> new Leg(time, deadline));
    }

    public void forget() {
        byTime.clear();
    }

    public final class Leg {
        /** Its wave at time 0. */
        private final double[] pulledBack = wave.clone();

        /** The state times that, which is dear where the state is dense. */
        private volatile double @Nullable [] weighted;

        private final Map<Double, Curves> curves = new ConcurrentHashMap<>();

        private Leg(double time, Deadline deadline) {
            FreeDynamics.of(space.h).evolve(pulledBack, time, -time, deadline);
            Complex phase = new Complex(0, space.uncentred.centrePhase(0, time)).exp();
            for (int x = 0, n = wave.length / 2; x < n; x++) {
                double re = pulledBack[x];
                pulledBack[x] = phase.getReal() * re - phase.getImaginary() * pulledBack[n + x];
                pulledBack[n + x] = phase.getReal() * pulledBack[n + x] + phase.getImaginary() * re;
            }
            bytes.addAndGet(2L * Double.BYTES * wave.length);
        }

        private double[] weighted() {
            double[] known = weighted;
            if (known == null) {
                int n = wave.length / 2;
                double[] turned = new double[wave.length];
                space.state.applyMinusI(space.correlationScale, pulledBack, turned);
                known = IntStream.range(0, 2 * n)
                        .mapToDouble(i -> i < n ? -turned[n + i] : turned[i - n])
                        .toArray();
                weighted = known;
            }
            return known;
        }

        /** The two contractions of {@link FreeField.Legs#contract}, with {@code c†} on this leg and {@code c} on another of its space. */
        public Complex anticommutator(Leg other) {
            return overlap(other.pulledBack, pulledBack);
        }

        public Complex correlation(Leg other) {
            return overlap(other.pulledBack, weighted());
        }

        private Complex overlap(double[] a, double[] b) {
            int n = a.length / 2;
            double im = 0;
            for (int x = 0; x < n; x++) im += a[x] * b[n + x] - a[n + x] * b[x];
            return new Complex(FreeEvolution.dot(a, b, 2 * n), im).multiply((double) space.translations.size() / n);
        }

        /** For vertices on the side of time 0 that this time lies on. */
        public Curves curves(double side, Deadline deadline) {
            double end = side < 0 ? span.earliest() : span.latest();
            return curves.computeIfAbsent(end, _ -> new Curves(this, space.patches(end), deadline));
        }
    }

    /** A leg's contractions with {@code c†} on any orbital at any time. */
    public final class Curves {
        private final DrivenPatches patches;

        /** By class: the anticommutators in row 0, and the correlations in row 1. */
        private final PatchTable table;

        private Curves(Leg leg, DrivenPatches patches, Deadline deadline) {
            this.patches = patches;
            table = new PatchTable(2, wave.length / 2, (long) patches.count() * CURVE);
            bytes.addAndGet((long) Float.BYTES * table.coefficients.length);
            double[] block = new double[wave.length / 2 * STRIDE];
            Blocks.setVector(block, 0, leg.pulledBack);
            Blocks.setVector(block, 1, leg.weighted());
            DrivenPatches.Mover mover = patches.new Mover(backend.blocks(), deadline);
            for (int patch = 0; patch < patches.count(); patch++) {
                mover.expand(block, patch, true);
                for (int v = 0; v < 2; v++) table.storeCurves(mover.coefficients, v, v, patch);
            }
        }

        /** Writes one lane of both entries. */
        public void contract(int x, double time, int lane, double[] out) {
            double position = patches.position(time);
            double cos = space.phases[x];
            double sin = -space.phases[space.phases.length / 2 + x];
            for (int entry = 0; entry < 2; entry++) {
                int pair = entry * wave.length / 2 + space.translations.classOf(x);
                double re = table.curve(pair, position, 0);
                double im = table.curve(pair, position, 1);
                out[entry * ENTRY + lane] = re * cos - im * sin;
                out[entry * ENTRY + LANES + lane] = re * sin + im * cos;
            }
        }
    }
}
