package dev.ettore.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** One chain of two orbitals, in the layouts of Wannier90 and WannierTools and with the liberties of a list-directed read. */
class WannierFilesTest {
    /** From NumPy: the Fermi function of H(k) at four momenta. */
    private static final double DENSITY = 0.78402635;

    private static final String ALL = """
            0 0 0 1 1 0.3 0.0
            0 0 0 2 1 -1.0 0.0
            0 0 0 1 2 -1.0 0.0
            0 0 0 2 2 -0.3 0.0
            1 0 0 1 1 0.0 0.0
            1 0 0 2 1 -0.6 0.0
            1 0 0 1 2 0.0 0.0
            1 0 0 2 2 0.0 0.0
            -1 0 0 1 1 0.0 0.0
            -1 0 0 2 1 0.0 0.0
            -1 0 0 1 2 -0.6 0.0
            -1 0 0 2 2 0.0 0.0
            """;
    private static final String NONZERO = ALL.replaceAll("(?m)^.* 0.0 0.0\n", "");
    private static final String PADDING = "0 0 0 1 1 0 0\n0 0 0 2 1 0 0\n0 0 0 1 2 0 0\n0 0 0 2 2 0 0\n";
    private static final String DENSE = "chain\n2\n3\n1 1 1\n" + ALL;

    @TempDir
    private Path folder;

    private Cli run(String hamiltonian, String keys) {
        Cli.write(folder, "w_hr.dat", hamiltonian);
        return Cli.of("run", Cli.write(folder, "p.toml", """
                model = { kind = "wannier", file = "w_hr.dat", size = [4], periodic = true%s }
                state = { kind = "thermal", beta = 2 }
                observables = { n = { kind = "density", site = [0, 0] } }
                run = { times = [0] }
                """.formatted(keys)), "--json");
    }

    private static void assertRead(Cli cli) {
        assertEquals(0, cli.status(), cli.err());
        assertEquals(DENSITY, cli.result().estimates().getFirst().value(), 1e-8);
    }

    static List<String> spellings() {
        return List.of(
                "chain\n2 ! two orbitals\n3#vectors\n1 1 1 ! weights\n" + ALL,
                "chain\n2 number of orbitals\n3, nrpts = 3\n3*1\n" + ALL,
                "\n2 ! orbitals\n3 /\n1,1,1\n" + ALL.replace(' ', ','),
                "! chain\n! by hand\n2\n3\n1\n1\n1\n" + ALL.replace("\n", " ! eV\n") + "# end\n",
                "chain\n2\n3\n1 1 1 0 0 0 0\n" + ALL.replace(" ", ", "),
                "chain\n2\n3\n1 2 2 1 1 1 1\n" + ALL.replace("0.6", "1.2"),
                "chain\n2\n4\n1 1 1 1\n" + ALL + PADDING,
                "chain\n6 ! elements\n2 ! orbitals\n" + NONZERO,
                "chain\n6\n2\n" + String.join("\n", NONZERO.lines().sorted().toList()) + "\n",
                "chain\n7\n2\n0 0 0 1 1 1 0\n" + NONZERO.replace(" 0.3", " -0.7"),
                "chain\n6\n2\n3\n" + NONZERO,
                "chain\n6\n2\n3\n1 2 2\n" + NONZERO.replace("0.6", "1.2"));
    }

    @ParameterizedTest
    @MethodSource("spellings")
    void eachIsReadWholeAndRefusedIfALineIsLost(String text) {
        assertRead(run(text, ""));
        List<String> lines = text.replace("# end\n", "").lines().toList();
        for (int kept = 1; kept < lines.size(); kept++)
            run(String.join("\n", lines.subList(0, kept)), "").assertRefused("w_hr.dat");
    }

    @Test
    void damageIsNotTakenForAnotherLayout() {
        run(DENSE.replace("\n1 1 1\n", "\n"), "").assertRefused("line 3", "degeneracies missing");
        run(DENSE.replace("\n1 1 1\n", "\n1 1\n"), "").assertRefused("line 5", "3 degeneracies");
        run(DENSE.replace("\n3\n", "\n2\n"), "").assertRefused("line 13", "more elements");
        run(DENSE.replace("chain\n", ""), "").assertRefused("w_hr.dat, line");
        run(DENSE.replace("0.3 0.0", "0,3 0,0"), "").assertRefused("line 5", "decimal comma");
        run(DENSE.replace("0.3 0.0", "0,3"), "").assertRefused("line 5", "6 fields");
        run(DENSE.replace("0.3 0.0", "0. 3 0.0"), "").assertRefused("line 5", "8 fields");
        run(DENSE.replace("0 0 0 2 2 -0.3", "0 0 0 1 1 0.0"), "").assertRefused("line 8", "twice");
        run("chain\n2\n3\n1 1 1\n" + NONZERO, "").assertRefused("w_hr.dat, line");
        run("chain\n5\n2\n" + NONZERO.replace("0 0 0 2 1 -1.0 0.0\n", ""), "").assertRefused("not Hermitian");
        run("chain\n6\n2\n4\n1 2 2 1\n" + NONZERO, "").assertRefused("cannot be matched");
    }

    @Test
    void imagesAreNotAppliedTwice() {
        String images = ALL.replaceAll("(?m) \\S+ \\S+$", "\n1\n0 0 0")
                .replace("\n1 0 0 2 1\n1\n0", "\n1 0 0 2 1\n1\n-1")
                .replace("-1 0 0 1 2\n1\n0", "-1 0 0 1 2\n1\n1");
        Cli.write(folder, "w_wsvec.dat", "## use_ws_distance=.true. write_ndegen_applied = .TRUE.\n" + images);
        for (String keys : List.of("", ", wsvec = true", ", wsvec = 'w_wsvec.dat'")) assertRead(run(DENSE, keys));
        run(DENSE.replace("\n1 1 1\n", "\n1 2 2\n"), "").assertRefused("w_wsvec.dat", "from one run");

        Cli.write(folder, "w_wsvec.dat", "## use_ws_distance=.true. write_ndegen_applied=.false.\n" + images);
        double shifted = run(DENSE, "").result().estimates().getFirst().value();
        assertTrue(Math.abs(shifted - DENSITY) > 1e-3);
        assertEquals(
                shifted,
                run("chain\n6\n2\n" + NONZERO, "")
                        .result()
                        .estimates()
                        .getFirst()
                        .value());
    }
}
