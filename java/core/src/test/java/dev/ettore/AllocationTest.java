package dev.ettore;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.sun.management.ThreadMXBean;
import dev.ettore.engine.Engine;
import dev.ettore.method.sampling.Estimator;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.random.Moments;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.Method;
import dev.ettore.problem.Model;
import dev.ettore.problem.Operator;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the JIT makes of a vector kernel depends on all that ran before it. So each case has a JVM of its own, as a command does. */
class AllocationTest {
    @ParameterizedTest
    @CsvSource({"SUMMED, 0, 1", "SUMMED, 3, 1", "SUMMED, 3, 9000", "MONOMIAL, 0, 1"})
    void aWarmSamplerAllocatesNothing(String method, String disorder, String time) throws IOException {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(List.of(
                "-cp", System.getProperty("java.class.path"), AllocationTest.class.getName(), method, disorder, time));
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String said = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertEquals("0 bytes", said.lines().toList().getLast(), said);
    }

    /** The kernels allocate until they are compiled, so this waits for one quiet batch. */
    public static void main(String[] arguments) {
        double time = Double.parseDouble(arguments[2]);
        Problem problem = Problem.of(
                        Model.hubbard(Lattice.square(6), 1 / time).withDisorder(Double.parseDouble(arguments[1]), 1),
                        State.neel())
                .observe("n", Operator.parse("[4^ 4]"));
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        Moments moments = new Moments();
        long allocated = -1;
        try (Estimator.Sampler sampler = new Engine(problem)
                .estimator(0, Settings.at(time).withMethod(Method.valueOf(arguments[0])))
                .open(Deadline.never())) {
            for (int batch = 0; batch < 2000 && allocated != 0; batch++) {
                long before = threads.getCurrentThreadAllocatedBytes();
                sampler.sample(0, time, 4, 1, 8192, 4096, moments);
                allocated = threads.getCurrentThreadAllocatedBytes() - before;
            }
        }
        System.out.println(allocated + " bytes");
    }
}
