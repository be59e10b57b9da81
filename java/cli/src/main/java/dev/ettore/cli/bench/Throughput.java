package dev.ettore.cli.bench;

import dev.ettore.engine.Engine;
import dev.ettore.files.ProblemFile;
import dev.ettore.method.sampling.Estimator;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.random.Moments;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Times the samplers in this JVM, in short turns with a yardstick between them. */
public final class Throughput {
    private static final int ORDER = 4;
    private static final int STREAMS = 8;
    private static final int TURN = 512;
    private static final double WARM_SECONDS = 1.4;
    private static final int TURNS = 320;
    /** Past the start of a stream, where long runs spend their time. */
    private static final long FROM = 1 << 16;

    private final String name;
    private final double time;
    private final Estimator.Sampler sampler;
    private final Moments[] moments =
            Stream.generate(Moments::new).limit(STREAMS).toArray(Moments[]::new);
    private final double[] seconds = new double[TURNS];
    private final double[] yardsticks = new double[TURNS];

    private Throughput(String workload) {
        ProblemFile file = Workloads.load(workload);
        name = workload;
        time = file.settings().times().getLast();
        sampler = new Engine(file.problem()).estimator(0, file.settings()).open(Deadline.never());
    }

    public static List<SamplerSpeed> measure() {
        // Each group has the caches to itself, so that adding one leaves the others comparable with older baselines.
        return Stream.of(
                        List.of("chain-60", "square-8", "square-8-long"),
                        List.of("everyday/neel-frustrated", "everyday/ring-quench", "everyday/kitaev-60"))
                .flatMap(group -> measure(group).stream())
                .toList();
    }

    private static List<SamplerSpeed> measure(List<String> workloads) {
        List<Throughput> all = workloads.stream().map(Throughput::new).toList();
        Yardstick yardstick = new Yardstick();
        for (long start = System.nanoTime(); (System.nanoTime() - start) * 1e-9 < WARM_SECONDS; ) {
            for (Throughput one : all) one.turn(0, new Moments());
            yardstick.seconds();
        }
        for (int turn = 0; turn < TURNS; turn++) {
            for (Throughput one : all) {
                // Untimed, so that the timed turn does not depend on what the other samplers left in the caches.
                one.turn(turn + TURNS, new Moments());
                double before = yardstick.seconds();
                one.seconds[turn] = one.turn(turn, one.moments[turn % STREAMS]);
                one.yardsticks[turn] = before + yardstick.seconds();
            }
        }
        return all.stream().map(Throughput::finish).toList();
    }

    private double turn(int turn, Moments out) {
        long start = System.nanoTime();
        sampler.sample(0, time, ORDER, turn % STREAMS, FROM + (long) (turn / STREAMS) * TURN, TURN, out);
        return (System.nanoTime() - start) * 1e-9;
    }

    private SamplerSpeed finish() {
        sampler.close();
        double count = (double) TURN * TURNS / STREAMS;
        List<Double> variances = Arrays.stream(moments)
                .map(m -> m.squares / count - m.sum / count * m.sum / count)
                .toList();
        return new SamplerSpeed(
                name,
                List.of(TURN / undisturbed(seconds)),
                List.of(undisturbed(yardsticks) / undisturbed(seconds)),
                variances);
    }

    /** A busy neighbour slows the samplers and the yardstick unequally, so only the fastest turns count. */
    private static double undisturbed(double[] values) {
        return Arrays.stream(values).sorted().toArray()[values.length / 20];
    }
}
