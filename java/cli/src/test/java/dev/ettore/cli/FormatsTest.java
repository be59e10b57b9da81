package dev.ettore.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ettore.Ettore;
import dev.ettore.files.InputException;
import dev.ettore.files.ProblemFile;
import dev.ettore.numeric.random.RandomStream;
import dev.ettore.result.Estimate;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class FormatsTest {
    @TempDir
    Path folder;

    private Path problem(String model, String state, String observables) {
        return Cli.write(
                folder,
                "p.toml",
                "[model]\n" + model + (state.isEmpty() ? "" : "\n[state]\n" + state) + "\n[observables]\n" + observables
                        + "\n[run]\ntimes=[0, 0.7]");
    }

    private double[] exact(String model) {
        return Cli.exact(problem(model, "kind='occupied'\noccupied=[0, 3]", "a='[0^ 2]'\nb='[1^ 1 2^ 2]'"));
    }

    @Test
    void matricesAndOperatorTextGiveTheBuiltInModel() throws IOException {
        double[] builtIn = exact("kind='t-v'\nsize=4\nperiodic=true\nphase=0.3\ninteraction=0.5");
        double[][] re = new double[4][4];
        double[][] im = new double[4][4];
        for (int i = 0; i < 4; i++) {
            re[(i + 1) % 4][i] = -Math.cos(0.3);
            re[i][(i + 1) % 4] = -Math.cos(0.3);
            im[(i + 1) % 4][i] = -Math.sin(0.3);
            im[i][(i + 1) % 4] = Math.sin(0.3);
        }
        Cli.write(
                folder,
                "v.data",
                "FermionOperator:\n1.0 [0^ 0 1^ 1] +\n-1.0 [1^ 2^ 1 2] +\n(1+0j) [2^ 2 3^ 3] +\n1.0 [3^ 3 0^ 0]");
        List<byte[]> files = new ArrayList<>();
        for (int n = 0; n < 12; n++)
            files.add(
                    Samples.npy(re, im, 1 + n % 3, n % 2 == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN, n < 6));
        for (String delimiter : List.of(",", ";", "\t", "  "))
            files.add(("\uFEFF# h\n" + Samples.csv(re, im, delimiter))
                    .replace("\n", "\r\n")
                    .getBytes(StandardCharsets.UTF_16LE));
        files.add((",0,1,2,3\n" + Samples.csv(re, im, ",").replaceAll("(?m)^(?=\\()", "7,"))
                .getBytes(StandardCharsets.UTF_8));
        for (byte[] bytes : files) {
            Files.write(folder.resolve("h"), bytes);
            assertArrayEquals(
                    builtIn,
                    exact("kind='operator'\nhopping_matrix='h'\ninteracting={file='v.data'}\ninteraction=0.5"),
                    1e-12);
        }
        assertArrayEquals(
                exact("kind='t-v'\nsize=4\nperiodic=true\ninteraction=0.5"),
                exact("kind='t-v'\nedges=[[0,1],[1,2],[2,3],[3,0]]\ninteraction=0.5"),
                1e-12);
    }

    @Test
    void stateMatricesGiveTheBuiltInState() throws IOException {
        String model = "kind='t-v'\nsize=2\ninteraction=0.5\npotential=[0.3, 0]";
        double[] builtIn = Cli.exact(problem(model, "kind='neel'", "a='[0^ 1]'"));
        Files.write(
                folder.resolve("g.npy"),
                Samples.npy(
                        new double[][] {{0, 1, 0, 0}, {-1, 0, 0, 0}, {0, 0, 0, -1}, {0, 0, 1, 0}},
                        null,
                        1,
                        ByteOrder.LITTLE_ENDIAN,
                        true));
        assertArrayEquals(builtIn, Cli.exact(problem(model, "kind='covariance'\nfile='g.npy'", "a='[0^ 1]'")), 1e-12);
        Cli.write(folder, "c.csv", "1,0\n0,0\n");
        assertArrayEquals(builtIn, Cli.exact(problem(model, "kind='correlation'\nfile='c.csv'", "a='[0^ 1]'")), 1e-12);
        for (String commas : List.of("0,5;0\n0;0,5\n", "0,5 0,0\n0,0 0,5\n", "0,5\t0\n0\t0,5\n")) {
            Cli.write(folder, "c.csv", commas);
            Cli.of("run", folder.resolve("p.toml")).assertRefused("c.csv, line 1", "decimal comma");
        }
        Files.write(
                folder.resolve("c.csv"),
                new String(Files.readAllBytes(folder.resolve("g.npy")), StandardCharsets.ISO_8859_1)
                        .replace("'<f8'", "'|O' ")
                        .getBytes(StandardCharsets.ISO_8859_1));
        Cli.of("run", folder.resolve("p.toml")).assertRefused("Python objects");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void aWannierFileGivesTheBuiltInModel(int seed) {
        double phase = new Random(RandomStream.derive(0, seed)).nextDouble(3);
        // The last on-site energy fills its column, and touches the one before.
        Cli.write(folder, "w_hr.dat", Samples.wannier(phase, seed == 3 ? -1234.5 : 0.25));
        assertArrayEquals(
                exact("kind='hubbard'\nsize=3\nperiodic=true\ninteraction=0.5\nphase=" + phase),
                exact("kind='wannier'\nfile='w_hr.dat'\nsize=3\nperiodic=true\ninteraction=0.5"),
                1e-6);
        Cli.write(folder, "w_wsvec.dat", "");
        String notes = Cli.of("check", folder.resolve("p.toml")).err();
        assertTrue(notes.contains("hbar/eV") && notes.contains("w_wsvec.dat was not applied"), notes);
    }

    @Test
    void theHoneycombExampleIsTheBuiltInLattice() {
        String file = Cli.ROOT.resolve("examples/honeycomb_hr.dat").toString();
        assertArrayEquals(
                exact("kind='hubbard'\nlattice='honeycomb'\nsize=[2,2]\nhopping=2.7\ninteraction=2"),
                exact("kind='wannier'\nfile='" + file + "'\nsize=[2,2]\ninteraction=2"),
                1e-10);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void everyFcidumpLayoutGivesTheReferenceEnergy(int seed) {
        Samples.Integrals integrals = new Samples.Integrals(new Random(seed));
        List<double[]> curves = new ArrayList<>();
        for (String text : List.of(integrals.pyscf(), integrals.molpro(), integrals.psi4())) {
            Cli.write(folder, "FCIDUMP", text);
            Path file = problem("kind='fcidump'\nfile='FCIDUMP'", "", "energy='energy'\nmiddle='[2^ 2]'");
            curves.add(Cli.exact(file));
            assertEquals(integrals.referenceEnergy(), curves.getLast()[0], 1e-12);
            assertArrayEquals(curves.getFirst(), curves.getLast(), 1e-12);
        }
        List<Estimate> summed =
                Cli.run(problem("kind='fcidump'\nfile='FCIDUMP'", "", "middle='[2^ 2]'"), "--error", "5e-3");
        assertEquals(
                curves.getFirst()[3],
                summed.getLast().value(),
                2 * summed.getLast().error());
        Cli.write(folder, "FCIDUMP", integrals.psi4().replaceAll("(?m)^.*[1-6]   0   0   0\n", ""));
        assertEquals(
                curves.getFirst()[0],
                Cli.exact(problem("kind='fcidump'\nfile='FCIDUMP'", "", "energy='energy'"))[0],
                1e-12);
    }

    @Test
    void anFcidumpGivesTheBuiltInHubbardModel() {
        Cli.write(
                folder,
                "FCIDUMP",
                "&FCI NORB=2,NELEC=2,MS2=0 &END\n0.5 1 1 1 1\n0.5 2 2 2 2\n0.5 2 2 2 2\n-1 2 1 0 0\n9 1 0 0 0\n0 0 0 0 0\n");
        assertArrayEquals(
                exact("kind='hubbard'\nsize=2\ninteraction=0.5"), exact("kind='fcidump'\nfile='FCIDUMP'"), 1e-12);
    }

    static Stream<List<Object>> mutable() throws IOException {
        double[][] h = {{0.5, -1.25}, {-1.25, 2e-3}};
        Samples.Integrals integrals = new Samples.Integrals(new Random(1));
        Function<String, byte[]> bytes = text -> text.getBytes(StandardCharsets.UTF_8);
        return Stream.of(
                List.of("kind='fcidump'\nfile='data'", bytes.apply(integrals.pyscf())),
                List.of("kind='fcidump'\nfile='data'", bytes.apply(integrals.molpro())),
                List.of("kind='wannier'\nsize=2\nfile='data'", bytes.apply(Samples.wannier(0.3, 1))),
                List.of("kind='operator'\nhopping_matrix='data'", bytes.apply(Samples.csv(h, new double[2][2], ","))),
                List.of("kind='operator'\nhopping_matrix='data'", Samples.npy(h, null, 2, ByteOrder.BIG_ENDIAN, false)),
                List.of("", bytes.apply(Cli.of("init", "kitaev", "-").out().replaceAll("#.*", ""))),
                List.of("", bytes.apply(Cli.of("init", "hubbard", "-").out().replaceAll("#.*", ""))),
                List.of(
                        "",
                        bytes.apply(
                                "{\"model\":{\"kind\":\"t-v\",\"edges\":[[0,1,0.5]]},\"state\":{\"kind\":\"thermal\",\"beta\":1},\"observables\":{\"n\":\"number\"},\"run\":{\"times\":[1]}}")));
    }

    @ParameterizedTest
    @MethodSource("mutable")
    void aMutatedFileIsReadOrRefusedAtAPlace(List<Object> sample) {
        String clean = new String((byte[]) sample.get(1), StandardCharsets.ISO_8859_1);
        byte[] main = ("[model]\n" + sample.get(0)
                        + "\n[state]\nkind='occupied'\noccupied=[0]\n[observables]\nn='[0^ 0]'\n[run]\ntimes=1")
                .getBytes(StandardCharsets.UTF_8);
        Function<String, ProblemFile> load = text -> {
            byte[] bytes = text.getBytes(StandardCharsets.ISO_8859_1);
            return ProblemFile.read(
                    "main",
                    sample.get(0).equals("") ? Map.of("", bytes) : Map.of("", main, "data", bytes),
                    Map.of(),
                    () -> false);
        };
        assertFalse(load.apply(clean).problem().observables().isEmpty());
        List<String> pieces = List.of(
                "",
                "",
                "0",
                "9",
                "-",
                ",",
                ".",
                "\n",
                " ",
                "\"",
                "[",
                "]",
                "{",
                "=",
                "e99",
                "99999999999999999999",
                "nan",
                "\0",
                "\u00ff",
                "(",
                "j",
                "/",
                "null");
        Random random = new Random(clean.length());
        for (int trial = 0; trial < 1500; trial++) {
            int at = random.nextInt(clean.length());
            String mutated = new StringBuilder(clean)
                    .replace(
                            at,
                            trial % 10 == 0 ? clean.length() : at + random.nextInt(4),
                            pieces.get(random.nextInt(pieces.size())))
                    .toString();
            try {
                ProblemFile file = load.apply(mutated);
                assertNotNull(file.located(() -> Ettore.prepare(file.problem())));
                // Losing a whole record from the end of a data file must never go unnoticed.
                boolean cut = trial % 10 == 0 && !sample.get(0).equals("") && at < clean.length() - 50;
                assertTrue(!cut || file.warnings().toString().contains("cut short"), mutated);
            } catch (InputException refusal) {
                assertTrue(refusal.getMessage().matches("(main|data)[,:].*"), refusal.getMessage());
            } catch (RuntimeException crash) {
                throw new AssertionError(mutated, crash);
            }
        }
    }
}
