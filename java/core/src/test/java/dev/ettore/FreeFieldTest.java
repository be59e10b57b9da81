package dev.ettore;

import static dev.ettore.numeric.kernel.Lanes.ENTRY;
import static dev.ettore.numeric.kernel.Lanes.LANES;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.ettore.contour.Component;
import dev.ettore.contour.free.DressedTables;
import dev.ettore.contour.free.DressedWorker;
import dev.ettore.contour.free.FreeField;
import dev.ettore.contour.free.Orbitals;
import dev.ettore.contour.free.RowField;
import dev.ettore.contour.free.TableField;
import dev.ettore.lattice.drive.Signal;
import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.drive.Timeline;
import dev.ettore.lattice.hamiltonian.DrivenMatrix;
import dev.ettore.lattice.motion.FreeDynamics;
import dev.ettore.lattice.motion.Waves;
import dev.ettore.lattice.symmetry.Translations;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.Resources;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.pool.Pool;
import dev.ettore.problem.Formula;
import dev.ettore.problem.Operator;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code G^<} and {@code G^>} of every kind of field, against many-body states that are evolved by Runge–Kutta steps. */
class FreeFieldTest {
    private static final int MODES = 4;
    private static final List<Integer> FILLED = List.of(0, 2);
    private static final Span SPAN = new Span(-1.5, 2);
    private static final Resources RESOURCES = new Resources(Backend.tuned(), new Pool(2), Deadline.never(), 1L << 30);

    /** The entries {@code h_ij} that a case keeps, which decide the form of its tables. */
    enum Motion {
        STATIONARY,
        ALTERNATING,
        GENERAL,
        DRIVEN;

        boolean joins(int i, int j) {
            return (this != STATIONARY || (i + j) % 2 == 0) && (this != ALTERNATING || (i + j) % 2 == 1);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "STATIONARY, false",
        "ALTERNATING, false",
        "GENERAL, false",
        "DRIVEN, false",
        "GENERAL, true",
        "DRIVEN, true"
    })
    void theAnticommutatorAndTheCorrelationMakeBothComponents(Motion motion, boolean majorana) {
        Random random = new Random(motion.name().length());
        Complex[][] constant = matrix(motion, majorana, random);
        Complex[][] driven = matrix(motion, majorana, random);
        DrivenOracle oracle = new DrivenOracle(MODES, 0).with(operator(constant, majorana), _ -> 1, false);
        if (motion == Motion.DRIVEN) oracle.with(operator(driven, majorana), t -> Math.sin(2 * t), false);
        Orbitals orbitals = orbitals(motion, majorana, constant, driven);
        List<FreeField> fields =
                List.of(TableField.orRows(orbitals, SPAN, RESOURCES), new RowField(orbitals, SPAN, RESOURCES));
        assertFalse(fields.getFirst() instanceof RowField);
        for (double[] times : new double[][] {{0.3, 1.9}, {1.1, 1.1}, {0, 2}, {-0.4, -1.5}}) {
            for (int trial = 0; trial < 3; trial++) {
                int x = random.nextInt(orbitals.size());
                int y = random.nextInt(orbitals.size());
                Operator creator = alone(leg(x, majorana, Operator.Kind.CREATE));
                Operator annihilator = alone(leg(y, majorana, Operator.Kind.ANNIHILATE));
                Complex lesser = oracle.orders(FILLED, creator, times[0], annihilator, times[1])[0].multiply(Complex.I);
                Complex greater =
                        oracle.orders(FILLED, annihilator, times[1], creator, times[0])[0].multiply(Complex.MINUS_I);
                for (FreeField field : fields) {
                    double[] entries = contraction(field.worker(), x, times[0], y, times[1]);
                    assertEquals(
                            0,
                            green(Component.LESSER, majorana, entries)
                                    .subtract(lesser)
                                    .norm(),
                            2e-6);
                    assertEquals(
                            0,
                            green(Component.GREATER, majorana, entries)
                                    .subtract(greater)
                                    .norm(),
                            2e-6);
                }
            }
        }
    }

    /** Against {@code Σ_ab U(s', t)_ya O_ab} times the contractions with b at t, from rows. */
    @ParameterizedTest
    @CsvSource({"GENERAL, 2", "GENERAL, -1.5", "DRIVEN, 2", "DRIVEN, -1.5"})
    void aTurnedLegGoesThroughTheObservable(Motion motion, double time) {
        Random random = new Random(5);
        Orbitals orbitals = orbitals(motion, false, matrix(motion, false, random), matrix(motion, false, random));
        Complex[][] observable = matrix(motion, false, random);
        FreeField rows = new RowField(orbitals, SPAN, RESOURCES);
        Backend backend = RESOURCES.backend();
        DressedTables tables =
                new DressedTables(orbitals, sparse(observable), time, backend.blocks(), Deadline.never());
        DressedWorker turned = new DressedWorker(rows.worker(), backend.polynomials(), 1);
        turned.dress(tables, tables, 1);
        for (int trial = 0; trial < 8; trial++) {
            int x = random.nextInt(MODES);
            int y = random.nextInt(MODES);
            double later = time * random.nextDouble();
            double earlier = later * random.nextDouble();
            turned.startPass(false);
            double[] found = contraction(turned, x, earlier, y, later);
            for (int at : new int[] {0, ENTRY}) {
                Complex expected = entry(contraction(rows.worker(), x, earlier, y, later), at);
                for (int a = 0; a < MODES; a++) {
                    Complex back = entry(contraction(rows.worker(), y, later, a, time), 0)
                            .conjugate();
                    for (int b = 0; b < MODES; b++) {
                        Complex out = entry(contraction(rows.worker(), x, earlier, b, time), at);
                        expected = expected.add(Complex.I
                                .multiply(back)
                                .multiply(observable[a][b])
                                .multiply(out));
                    }
                }
                assertEquals(0, entry(found, at).subtract(expected).norm(), 1e-5);
            }
        }
    }

    private static Orbitals orbitals(Motion motion, boolean majorana, Complex[][] constant, Complex[][] driven) {
        Signal signal = new Signal("drive", Formula.parse("sin(2*t)").expression());
        Timeline timeline = new Timeline(List.of(signal), SPAN, Deadline.never());
        FreeDynamics dynamics = motion == Motion.DRIVEN
                ? FreeDynamics.of(new DrivenMatrix(sparse(constant), List.of(sparse(driven)), timeline))
                : FreeDynamics.of(sparse(constant));
        return new Orbitals(dynamics, state(majorana), majorana, Translations.none(dynamics.size()), Waves.NONE);
    }

    private static Complex entry(double[] entries, int at) {
        return new Complex(entries[at], entries[at + LANES]);
    }

    private static double[] contraction(FreeField.Worker worker, int x, double time, int y, double laterTime) {
        FreeField.Legs earlier = worker.legs(1, 1);
        FreeField.Legs later = worker.lastLegs(1, 1);
        earlier.load(new double[] {time}, new int[][] {{x}});
        later.load(new double[] {laterTime}, new int[][] {{y}});
        double[] entries = new double[2 * ENTRY];
        earlier.contract(0, later, 0, entries);
        return entries;
    }

    private static Complex green(Component component, boolean majorana, double[] entries) {
        Complex share = entry(entries, 0).multiply(FreeField.weight(component, majorana));
        return entry(entries, ENTRY).add(share).multiply(Complex.I);
    }

    /** On Majoranas, h is imaginary. */
    private static Complex[][] matrix(Motion motion, boolean majorana, Random random) {
        int n = majorana ? 2 * MODES : MODES;
        Complex[][] h = new Complex[n][n];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j <= i; j++) {
                Complex entry =
                        new Complex(majorana ? 0 : random.nextDouble(-1, 1), i == j ? 0 : random.nextDouble(-1, 1));
                h[i][j] = motion.joins(i, j) ? entry : Complex.ZERO;
                h[j][i] = h[i][j].conjugate();
            }
        }
        return h;
    }

    private static Hermitian sparse(Complex[][] h) {
        Hermitian.Builder built = new Hermitian.Builder(h.length);
        for (int i = 0; i < h.length; i++)
            for (int j = 0; j < h.length; j++) built.add(i, j, h[i][j].getReal(), h[i][j].getImaginary());
        return built.build();
    }

    /** {@code Σ h_ij c†_i c_j}, or {@code Σ h_ab γ_a γ_b / 4}. */
    private static Operator operator(Complex[][] h, boolean majorana) {
        List<Operator.Term> terms = new ArrayList<>();
        for (int i = 0; i < h.length; i++) {
            for (int j = 0; j < h.length; j++) {
                Complex entry = h[i][j].divide(majorana ? 4 : 1);
                terms.add(new Operator.Term(
                        entry.getReal(),
                        entry.getImaginary(),
                        List.of(leg(i, majorana, Operator.Kind.CREATE), leg(j, majorana, Operator.Kind.ANNIHILATE))));
            }
        }
        return new Operator(terms);
    }

    private static Operator.Symbol leg(int orbital, boolean majorana, Operator.Kind kind) {
        return new Operator.Symbol(majorana ? Operator.Kind.MAJORANA : kind, orbital);
    }

    private static Operator alone(Operator.Symbol leg) {
        return new Operator(List.of(new Operator.Term(1, 0, List.of(leg))));
    }

    /** {@code 2n − 1} on the diagonal, or {@code ⟨[γ_b, γ_a]⟩ / 2} at (a, b). */
    private static Hermitian state(boolean majorana) {
        Hermitian.Builder state = new Hermitian.Builder(majorana ? 2 * MODES : MODES);
        for (int mode = 0; mode < MODES; mode++) {
            double polarisation = FILLED.contains(mode) ? 1 : -1;
            if (majorana) {
                state.add(2 * mode, 2 * mode + 1, 0, polarisation);
                state.add(2 * mode + 1, 2 * mode, 0, -polarisation);
            } else state.add(mode, mode, polarisation, 0);
        }
        return state.build();
    }
}
