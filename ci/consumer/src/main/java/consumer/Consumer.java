package consumer;

import dev.ettore.Ettore;
import dev.ettore.files.FileRun;
import dev.ettore.files.Imported;
import dev.ettore.files.InputException;
import dev.ettore.files.ProblemFile;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.Method;
import dev.ettore.problem.Model;
import dev.ettore.problem.Operator;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import dev.ettore.result.Estimate;
import dev.ettore.result.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * Runs a quench on the tuned path, reads files and resumes a run, and then checks that 1,000 simulations leave no thread or memory behind.
 * Its arguments are the checkout and a folder to write in.
 */
public final class Consumer {
    private static final long TOLERATED_KIBIBYTES = 24 << 10;

    private Consumer() {}

    public static void main(String[] args) throws IOException {
        require(Ettore.paths().values().stream().allMatch(path -> path.startsWith("live")), "paths " + Ettore.paths());
        Estimate found = Ettore.prepare(hubbard(6, State.neel())).run(Settings.at(1.5)).estimates().getFirst();
        require(Math.abs(found.value() - 0.621522724871) <= 2 * found.error(), "density " + found.value());
        useFiles(Path.of(args[0]), Path.of(args[1], "consumer.checkpoint"));

        // The JIT's own memory settles first.
        simulate(500);
        long threads = status("Threads");
        long resident = status("VmRSS");
        simulate(1000);
        require(status("Threads") <= threads, "threads " + threads + ", then " + status("Threads"));
        require(status("VmRSS") <= resident + TOLERATED_KIBIBYTES, "resident KiB " + resident + ", then " + status("VmRSS"));
    }

    /** Each parser is a module of its own, so each is used once. */
    private static void useFiles(Path checkout, Path checkpoint) throws IOException {
        ProblemFile file = ProblemFile.read(checkout.resolve("examples/honeycomb-wannier.toml"), Map.of("times", "0.1"));
        Outcome first = new FileRun(file).savingTo(checkpoint).compute();
        require(first.equals(new FileRun(file).savingTo(checkpoint).compute()), "a resumed run");
        require(first.detail(first.result().estimates().getFirst()).free().isPresent(), "a free value");
        for (String name : List.of("v7-sparse.mat", "no-header.csv", "csr.npz")) {
            Path matrix = checkout.resolve("java/cli/src/test/resources/matrices").resolve(name);
            require(Imported.hoppingMatrix(matrix, Map.of()).value().modes() == 4, name);
        }
        try {
            ProblemFile.parse("{\"modle\": {}}");
            require(false, "a refusal");
        } catch (InputException refusal) {
            require(refusal.getMessage().contains("model"), refusal.getMessage());
        }
    }

    private static Problem hubbard(int sites, State state) {
        return Problem.of(Model.hubbard(Lattice.square(sites), 1), state).observe("n", Operator.parse("[4^ 4]"));
    }

    /** The monomial method on a thermal state is the one that takes native buffers. */
    private static void simulate(int count) {
        for (int i = 0; i < count; i++) {
            Method method = i % 2 == 0 ? Method.SUMMED : Method.MONOMIAL;
            Settings settings = Settings.at(0.3).withMethod(method).withOrder(2).withSamples(512);
            Ettore.prepare(hubbard(4, State.thermal(1))).run(settings.withSeed(i).withThreads(2));
        }
    }

    private static long status(String key) throws IOException {
        return Files.readAllLines(Path.of("/proc/self/status")).stream()
                .filter(line -> line.startsWith(key))
                .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
                .sum();
    }

    private static void require(boolean holds, String what) {
        System.out.println((holds ? "ok: " : "FAILED: ") + what);
        if (!holds) System.exit(1);
    }
}
