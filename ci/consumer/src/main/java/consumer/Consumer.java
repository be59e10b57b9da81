package consumer;

import dev.ettore.Ettore;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.Method;
import dev.ettore.problem.Model;
import dev.ettore.problem.Operator;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import dev.ettore.result.Estimate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Runs a quench on the tuned path, and then checks that 1,000 simulations leave no thread or memory behind. */
public final class Consumer {
    private static final long TOLERATED_KIBIBYTES = 24 << 10;

    private Consumer() {}

    public static void main(String[] args) throws IOException {
        require(Ettore.paths().values().stream().allMatch(path -> path.startsWith("live")), "paths " + Ettore.paths());
        Estimate found = Ettore.prepare(hubbard(6, State.neel())).run(Settings.at(1.5)).estimates().getFirst();
        require(Math.abs(found.value() - 0.621522724871) <= 2 * found.error(), "density " + found.value());

        // The JIT's own memory settles first.
        simulate(500);
        long threads = status("Threads");
        long resident = status("VmRSS");
        simulate(1000);
        require(status("Threads") <= threads, "threads " + threads + ", then " + status("Threads"));
        require(status("VmRSS") <= resident + TOLERATED_KIBIBYTES, "resident KiB " + resident + ", then " + status("VmRSS"));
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
