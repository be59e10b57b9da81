package dev.ettore.bench;

import dev.ettore.cli.bench.Workloads;
import dev.ettore.engine.Engine;
import dev.ettore.files.ProblemFile;
import dev.ettore.method.sampling.Estimator;
import dev.ettore.method.summed.SummedSolver;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.random.Moments;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Model;
import dev.ettore.problem.Observables;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import java.util.List;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** What one sample of order 6 costs off the sublattice path and in a large light cone, and its share of the core's peak rate. */
public final class SampleRatios {
    private static final int ORDER = 6;
    private static final double NEXT_HOPPING = -0.3;
    private static final int PAIRS = 31;
    private static final int SAMPLES = 1 << 15;

    /** Past the start of a stream, where long runs spend their time. */
    private static final long FROM = 1 << 16;

    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int CHAINS = 10;

    private SampleRatios() {}

    public static void main(String[] args) {
        ProblemFile file = Workloads.load("everyday/neel-frustrated");
        LatticeModel model = (LatticeModel) file.problem().model();
        Problem plain = new Problem(
                model.withNextHopping(0), file.problem().state(), file.problem().observables());
        Runnable frustrated = samples(file.problem(), file.settings(), SummedSolver.STANDARD);
        Alternation.report(
                "neel-frustrated over the same without next_hopping",
                PAIRS,
                frustrated,
                samples(plain, file.settings(), SummedSolver.STANDARD));
        LatticeModel wide =
                Model.hubbard(Lattice.square(64, 64), model.interaction()).withNextHopping(NEXT_HOPPING);
        Problem large = Problem.of(wide, State.neel())
                .observe("n", wide.observables().density(wide.lattice().site(32, 32), Observables.Spin.UP));
        Alternation.report(
                "on 64 x 64 sites, t = 3 over t = 1",
                PAIRS,
                samples(large, file.settings().withTimes(List.of(3.0)), SummedSolver.STANDARD),
                samples(large, file.settings().withTimes(List.of(1.0)), SummedSolver.STANDARD));
        double[] sink = new double[SPECIES.length()];
        Runnable undressed =
                samples(file.problem(), file.settings(), SummedSolver.STANDARD.dressing(SummedSolver.Dress.NEVER));
        // The peak loop is given as many operations as the samples have, so the ratio of times is the share.
        int steps = (int) (SAMPLES * operations() / (2.0 * CHAINS * SPECIES.length()));
        Alternation.report(
                "share of the peak rate, neel-frustrated with plain legs", PAIRS, () -> peak(steps, sink), undressed);
    }

    /**
     * The floating-point operations that a sample needs: 8 for each entry of each elimination, and for each of its
     * contractions a complex surface and curve of degree 7. Those are in single precision, and count half.
     */
    private static double operations() {
        double count = ORDER * (ORDER + 3) / 2.0 * (2 * 2 * (63 + 7)) / 2;
        for (int j = 0; j < ORDER; j++) count += Math.scalb(8.0 * (ORDER - j + 1) * (ORDER - j + 1), j);
        return count;
    }

    private static Runnable samples(Problem problem, Settings settings, SummedSolver solver) {
        Estimator.Sampler sampler = new Engine(problem, Backend.tuned(), _ -> solver)
                .estimator(0, settings)
                .open(Deadline.never());
        double time = settings.times().getLast();
        long[] stream = {0};
        return () -> sampler.sample(0, time, ORDER, stream[0]++, FROM, SAMPLES, new Moments());
    }

    /** Enough independent multiply-adds to keep every port busy. */
    private static void peak(int steps, double[] sink) {
        DoubleVector x = DoubleVector.broadcast(SPECIES, 0.5);
        DoubleVector a = x.add(1);
        DoubleVector b = x.add(2);
        DoubleVector c = x.add(3);
        DoubleVector d = x.add(4);
        DoubleVector e = x.add(5);
        DoubleVector f = x.add(6);
        DoubleVector g = x.add(7);
        DoubleVector h = x.add(8);
        DoubleVector i = x.add(9);
        DoubleVector j = x.add(10);
        for (int step = 0; step < steps; step++) {
            a = x.fma(x, a);
            b = x.fma(x, b);
            c = x.fma(x, c);
            d = x.fma(x, d);
            e = x.fma(x, e);
            f = x.fma(x, f);
            g = x.fma(x, g);
            h = x.fma(x, h);
            i = x.fma(x, i);
            j = x.fma(x, j);
        }
        a.add(b).add(c).add(d).add(e).add(f).add(g).add(h).add(i).add(j).intoArray(sink, 0);
    }
}
