package dev.ettore.bench;

import static dev.ettore.cli.output.Columns.number;

import dev.ettore.cli.bench.Workloads;
import dev.ettore.files.ProblemFile;
import dev.ettore.method.propagation.PropagatedOperator;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.pool.Pool;
import dev.ettore.problem.memory.MemoryLimit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Ettore beside a peer, in one run: {@code PeerComparison PEER [CAP_SECONDS [PART...]]}, with the parts circuit, chain-60 and square-8. */
public final class PeerComparison {
    /** From exact evolution of 14 sites, whose first two orders differ by 4e-6. */
    private static final double CHAIN_VALUE = 0.47917;

    private static final int TURNS = 3;

    private static final List<Peer.Setting> CHAIN = List.of(
            new Peer.Setting(6, 4, 1e-4),
            new Peer.Setting(8, 6, 3e-5),
            new Peer.Setting(12, 6, 1e-5),
            new Peer.Setting(20, 6, 1e-6),
            new Peer.Setting(20, 8, 1e-6),
            new Peer.Setting(28, 10, 3e-7),
            new Peer.Setting(28, 10, 1e-7),
            new Peer.Setting(40, 12, 3e-8));
    private static final List<Peer.Setting> SQUARE = List.of(
            new Peer.Setting(8, 4, 1e-5),
            new Peer.Setting(8, 6, 1e-5),
            new Peer.Setting(16, 8, 1e-6),
            new Peer.Setting(24, 8, 1e-7),
            new Peer.Setting(32, 10, 1e-8));

    private PeerComparison() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        if (args.length == 0 || !Files.isExecutable(Path.of(args[0]))) {
            System.err.println("usage: bench/run peer EXECUTABLE [CAP_SECONDS [circuit] [chain-60] [square-8]]");
            System.exit(2);
        }
        Peer peer = new Peer(Path.of(args[0]).toAbsolutePath(), args.length > 1 ? Integer.parseInt(args[1]) : 600);
        List<String> parts =
                args.length > 2 ? List.of(args).subList(2, args.length) : List.of("circuit", "chain-60", "square-8");
        if (parts.contains("circuit")) {
            sameCircuit(peer, "chain-60", List.of(CHAIN.get(3), CHAIN.get(4), CHAIN.get(5)));
            sameCircuit(peer, "square-8", List.of(SQUARE.get(1), new Peer.Setting(12, 8, 3e-6)));
        }
        Timed.warmUp();
        if (parts.contains("chain-60")) timeToError(peer, "chain-60", CHAIN, CHAIN_VALUE, List.of(1e-3, 1e-4));
        if (parts.contains("square-8")) {
            ProblemFile square = Workloads.load("square-8");
            timeToError(
                    peer,
                    "square-8",
                    SQUARE,
                    Timed.of(square.problem(), square.settings().withError(2e-5))
                            .last()
                            .value(),
                    List.of(1e-4));
        }
    }

    private static void sameCircuit(Peer peer, String workload, List<Peer.Setting> settings)
            throws IOException, InterruptedException {
        ProblemFile file = Workloads.load(workload);
        for (int warming = 0; warming < 2; warming++) propagate(Peer.Task.of(file, settings.getFirst()));
        for (Peer.Setting setting : settings) {
            Peer.Task task = Peer.Task.of(file, setting);
            System.out.println(workload + " " + setting);
            for (int turn = 0; turn < TURNS; turn++) {
                Peer.Outcome ours = propagate(task);
                System.out.println("  ours: " + ours + "\n  peer: "
                        + peer.run(task)
                                .map(theirs -> theirs + ", over ours " + number(theirs.seconds() / ours.seconds(), 3))
                                .orElse("capped"));
            }
        }
    }

    private static Peer.Outcome propagate(Peer.Task task) {
        long start = System.nanoTime();
        PropagatedOperator operator = new PropagatedOperator(
                task.modes(),
                task.observable(),
                task.setting().degree(),
                task.setting().cut(),
                Backend.tuned());
        operator.apply(task.circuit(), task.threads(), new MemoryLimit(12L << 30), Deadline.never());
        double value = operator.expectation(task.state(), new Pool(task.threads()), Deadline.never());
        return new Peer.Outcome(value, (System.nanoTime() - start) * 1e-9, Double.NaN, operator.terms());
    }

    /** The peer's time is that of its cheapest setting from which every tighter one tried stays within the error. */
    private static void timeToError(
            Peer peer, String workload, List<Peer.Setting> ladder, double truth, List<Double> errors)
            throws IOException, InterruptedException {
        ProblemFile file = Workloads.load(workload);
        System.out.println(workload + ", taken as " + truth);
        List<Peer.Outcome> outcomes = new ArrayList<>();
        boolean capped = false;
        for (Peer.Setting setting : ladder) {
            Optional<Peer.Outcome> outcome = peer.run(Peer.Task.of(file, setting));
            System.out.println("  " + setting + ": "
                    + outcome.map(one -> one + ", off by " + number(one.value() - truth, 2))
                            .orElse("capped"));
            capped = outcome.isEmpty();
            if (capped) break;
            outcomes.add(outcome.get());
            if (Double.isNaN(outcome.get().value())) break;
        }
        for (double error : errors) {
            int first = outcomes.size();
            while (first > 0 && Math.abs(outcomes.get(first - 1).value() - truth) <= error) first--;
            boolean reached = first < outcomes.size();
            double theirs = reached
                    ? outcomes.get(first).seconds()
                    : capped ? peer.capSeconds() : outcomes.getLast().seconds();
            Timed ours = Timed.median(file.problem(), file.settings().withError(error), 5);
            System.out.println("  to " + error + ": ours " + number(ours.seconds(), 3) + " s, off by "
                    + number(ours.last().value() - truth, 2) + "; peer over ours " + (reached ? "" : "more than ")
                    + number(theirs / ours.seconds(), 3));
        }
    }
}
