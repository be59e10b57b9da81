package dev.ettore.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the indices of an FCIDUMP count, where its header has only {@code IGENERAL}. */
class SpinOrbitalsTest {
    private static final int ORBITALS = 4;

    @TempDir
    private Path folder;

    private Cli run(String flag, String records, String keys) {
        Cli.write(folder, "FCIDUMP", "&FCI NORB=4,NELEC=2,MS2=0," + flag + ", &END\n" + records + "0 0 0 0 0\n");
        return Cli.of("run", Cli.write(folder, "p.toml", """
                model = { kind = "fcidump", file = "FCIDUMP"%s }
                state = { kind = "occupied", occupied = [0, 1] }
                observables = { E = "energy", n = "[0^ 0]" }
                run = { times = [0.7], method = "exact" }
                """.formatted(keys)), "--json");
    }

    private void assertReadAs(boolean spinOrbitals, String records) {
        Cli decided = run("IGENERAL=1", records, "");
        assertEquals(0, decided.status(), decided.err());
        assertTrue(decided.err().contains("spin_orbitals = " + spinOrbitals + " to confirm"), decided.err());
        Cli declared = run("IGENERAL=1", records, ", spin_orbitals = " + spinOrbitals);
        for (int i = 0; i < 2; i++)
            assertEquals(
                    declared.result().estimates().get(i).value(),
                    decided.result().estimates().get(i).value());
    }

    /** Rows are orbitals, and columns are the basis: {@code 2 * function + spin}, or with one spin just the function. */
    private static String molecule(double[][] orbitals, int spins) {
        double[][] h = inOrbitals(orbitals, spins, 0);
        double[][][] factors = IntStream.rangeClosed(1, 5)
                .mapToObj(seed -> inOrbitals(orbitals, spins, seed))
                .toArray(double[][][]::new);
        StringBuilder text = new StringBuilder();
        for (int p = 0; p < ORBITALS; p++) {
            for (int q = 0; q < ORBITALS; q++) {
                for (int rs = 0; rs < ORBITALS * ORBITALS; rs++) {
                    int r = rs / ORBITALS;
                    int s = rs % ORBITALS;
                    double value = 0;
                    for (double[][] factor : factors) value += factor[p][q] * factor[r][s];
                    text.append(String.format(Locale.ROOT, "%.8f %d %d %d %d\n", value, p + 1, q + 1, r + 1, s + 1));
                }
                text.append(String.format(Locale.ROOT, "%.8f %d %d 0 0\n", h[p][q], p + 1, q + 1));
            }
        }
        return text.toString();
    }

    /** A random symmetric matrix that is blind to spin, and mostly diagonal as a Coulomb factor is. */
    private static double[][] inOrbitals(double[][] orbitals, int spins, int seed) {
        int basis = orbitals[0].length;
        double[] random =
                new Random(seed).doubles((long) basis * basis, -0.1, 0.1).toArray();
        double[][] matrix = new double[ORBITALS][ORBITALS];
        for (int a = 0; a < basis; a++) {
            for (int b = a % spins; b < basis; b += spins) {
                double entry = random[Math.min(a, b) / spins * basis + Math.max(a, b) / spins] + (a == b ? 0.4 : 0);
                for (int p = 0; p < ORBITALS; p++)
                    for (int q = 0; q < ORBITALS; q++) matrix[p][q] += orbitals[p][a] * entry * orbitals[q][b];
            }
        }
        return matrix;
    }

    @Test
    void moleculesAreToldApartInAnyOrbitals() {
        double[][] plain = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}};
        double[][] blocks = {plain[0], plain[2], plain[1], plain[3]};
        double[][] unrestricted = {plain[0], {0, 0.6, 0, 0.8}, plain[2], {0, -0.8, 0, 0.6}};
        double[][] generalised = {{0.6, 0, 0, 0.8}, {0, 0.28, 0.96, 0}, {0, -0.96, 0.28, 0}, {-0.8, 0, 0, 0.6}};
        double[][] unrestrictedActiveSpace = {
            {1, 0, 0, 0, 0, 0}, {0, 0.8, 0, 0, 0, 0.6}, {0, 0, 1, 0, 0, 0}, {0, 0, 0, 1, 0, 0}
        };
        assertReadAs(false, molecule(plain, 1));
        for (double[][] orbitals : new double[][][] {plain, blocks, unrestricted, generalised, unrestrictedActiveSpace})
            assertReadAs(true, molecule(orbitals, 2));
    }

    @ParameterizedTest
    @CsvSource({
        "an impurity, false, 2 1 1 1 1;-1 2 1 0 0;-1 3 1 0 0;-1 4 1 0 0;",
        "two separate dimers, false, 1 1 1 1 1;1 2 2 2 2;1 3 3 3 3;1 4 4 4 4;-1 3 1 0 0;-1 4 2 0 0;",
        "an extended Hubbard chain, false, 2 1 1 1 1;2 2 2 2 2;2 3 3 3 3;2 4 4 4 4;1 1 1 2 2;1 3 3 4 4;-1 2 1 0 0;-1 3 2 0 0;-1 4 3 0 0;",
        "a Hubbard dimer, true, 1 1 1 2 2;1 3 3 4 4;-1 3 1 0 0;-1 4 2 0 0;",
        "that dimer in blocks, true, 1 1 1 3 3;1 2 2 4 4;-1 2 1 0 0;-1 4 3 0 0;",
        "that dimer antisymmetrised, true, .5 1 1 2 2;-.5 1 2 2 1;.5 3 3 4 4;-.5 3 4 4 3;-1 3 1 0 0;-1 4 2 0 0;",
        "that dimer with spin flips, true, 1 1 1 2 2;1 3 3 4 4;-1 3 1 0 0;-1 4 2 0 0;.2 4 1 0 0;-.2 3 2 0 0;",
        "that dimer without U, true, -1 3 1 0 0;-1 4 2 0 0;"
    })
    void latticeModelsAreToldApart(String model, boolean spinOrbitals, String records) {
        assertReadAs(spinOrbitals, records.replace(';', '\n'));
    }

    @ParameterizedTest
    @CsvSource({
        "IGENERAL=1, -1 2 1 0 0;-1 3 2 0 0;-1 4 3 0 0;",
        "IGENERAL=1, 1 1 1 2 2;1 2 2 3 3;1 3 3 4 4;-1 2 1 0 0;-1 3 2 0 0;-1 4 3 0 0;",
        "IGENERAL=1, 2 1 1 1 1;2 2 2 2 2;1 1 1 2 2;-1 3 1 0 0;-1 4 2 0 0;",
        "TREL=.TRUE., 1 1 1 1 1;-1 2 1 0 0;"
    })
    void whatFitsBothIsAskedAbout(String flag, String records) {
        run(flag, records.replace(';', '\n'), "").assertRefused("FCIDUMP, line 1", "spin_orbitals = true");
        assertEquals(
                0,
                run(flag, records.replace(';', '\n'), ", spin_orbitals = false").status());
    }
}
