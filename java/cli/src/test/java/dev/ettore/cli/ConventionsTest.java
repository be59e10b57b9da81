package dev.ettore.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The conventions of FCIDUMP and Wannier90 files that their headers leave open, and the keys that settle them. */
class ConventionsTest {
    private static final Path FAULTS = Cli.RESOURCES.resolve("faults/files");

    @TempDir
    private Path folder;

    /** A copy of one of the fault cases, with more keys in its model. */
    private Path copy(String name, String keys) throws IOException {
        try (Stream<Path> files = Files.list(FAULTS.resolve(name))) {
            for (Path file : files.toList())
                Files.copy(file, folder.resolve(file.getFileName()), StandardCopyOption.REPLACE_EXISTING);
        }
        return edit("problem.toml", "[model]", "[model]\n" + keys);
    }

    private Path edit(String name, String old, String changed) throws IOException {
        String text = Files.readString(folder.resolve(name));
        assertTrue(text.contains(old), text);
        Cli.write(folder, name, text.replace(old, changed));
        return folder.resolve("problem.toml");
    }

    @Test
    void complexOrbitalsCanBeDeclaredOrDenied() throws IOException {
        assertEquals(
                Math.pow(Math.cos(0.15 * 1.5), 2),
                Cli.exact(copy("fcidump-complex-orbitals", "complex_orbitals = false"))[0],
                1e-8);
        copy("fcidump-complex-orbitals", "complex_orbitals = true");
        assertEquals(1, Cli.exact(edit("FCIDUMP", "SYMLZ=-1,1,", ""))[0], 1e-8);
        copy("fcidump-complex-orbitals", "");
        assertEquals(1, Cli.exact(edit("FCIDUMP", "1 2 2 1", "1 2 1 2"))[0], 1e-8);
        Cli.of("run", edit("FCIDUMP", "1 2 1 2", "1 2 1 1")).assertRefused("line 10", "SYMLZ");
    }

    @Test
    void spinOrbitalsCanBeDeclared() throws IOException {
        copy("fcidump-spin-orbitals", "spin_orbitals = true");
        assertEquals(-0.9, Cli.exact(edit("FCIDUMP", "IGENERAL=1,", ""))[0], 1e-8);
    }

    @ParameterizedTest
    @ValueSource(strings = {"kind = \"ground\"", "kind = \"thermal\"\nbeta = 3"})
    void theElectronsOfEachSpinComeFromTheHeader(String state) throws IOException {
        copy("fcidump-irrep-order", "");
        edit("FCIDUMP", "NELEC=4,MS2=0", "NELEC=4,MS2=2");
        Path file = edit(
                "problem.toml",
                "[observables]\nE = \"energy\"",
                "[state]\n" + state + "\n[observables]\nup = '[0^ 0] + [2^ 2] + [4^ 4]'\nN = 'number'");
        assertArrayEquals(new double[] {3, 4}, Cli.exact(file), 1e-7);
    }

    @Test
    void anOpenShellSortedBySymmetryGetsItsLowestDeterminant() throws IOException {
        copy("fcidump-irrep-order", "");
        assertTrue(Cli.of("run", edit("FCIDUMP", "NELEC=4,MS2=0", "NELEC=3,MS2=1"))
                .err()
                .contains("[0, 1, 4]"));
    }

    @Test
    void theSpinOrderCanBeDeclared() throws IOException {
        Cli blocks = Cli.of("run", copy("wannier-spin-blocks", "spin_order = 'blocks'"), "--method", "exact", "--json");
        assertEquals(0.344478, blocks.result().estimates().getFirst().value(), 1e-6);
        assertFalse(blocks.err().contains("warning"), blocks.err());
        assertEquals(
                Math.pow(Math.cos(1), 2),
                Cli.exact(copy("wannier-spin-blocks", "spin_order = 'alternating'"))[0],
                1e-8);
    }

    @Test
    void theImagesCanBeLeftOutAndMustBeWhole() throws IOException {
        assertEquals(
                Math.pow(Math.cos(2), 2),
                Cli.run(copy("wannier-wsvec", "wsvec = false")).getFirst().value(),
                1e-8);
        copy("wannier-wsvec", "");
        Cli.of("run", edit("chain_wsvec.dat", "   -1    0    0", "    1    0    0"))
                .assertRefused("chain_wsvec.dat", "not Hermitian");
        Cli.write(folder, "chain_wsvec.dat", "## cut\n0 0 0 1 1\n1\n0 0 0\n");
        Cli.of("run", folder.resolve("problem.toml")).assertRefused("chain_wsvec.dat", "cut short");
    }

    @Test
    void aTightBindingFileReadsLikeItsHamiltonian() throws IOException {
        copy("wannier-wsvec", "");
        Cli.write(folder, "chain_tb.dat", """
                 written on a day
                   2.0  0.0  0.0
                   0.0 10.0  0.0
                   0.0  0.0 10.0
                           2
                           1
                    1

                    0    0    0
                    1    1    0.00000000E+00  0.00000000E+00
                    2    1   -0.20000000E+01  0.00000000E+00
                    1    2   -0.20000000E+01  0.00000000E+00
                    2    2    0.00000000E+00  0.00000000E+00

                    0    0    0
                    1    1    0.0 0.0 0.0 0.0 0.0 0.0
                    2    1    0.0 0.0 0.0 0.0 0.0 0.0
                    1    2    0.0 0.0 0.0 0.0 0.0 0.0
                    2    2    1.0 0.0 0.0 0.0 0.0 0.0
                """);
        assertEquals(
                0.050127,
                Cli.run(edit("problem.toml", "chain_hr.dat", "chain_tb.dat"))
                        .getFirst()
                        .value(),
                1e-6);
    }
}
