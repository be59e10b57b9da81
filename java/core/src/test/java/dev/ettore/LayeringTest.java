package dev.ettore;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.GeneralCodingRules;
import dev.ettore.method.Solver;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class LayeringTest {
    private static final JavaClasses LIBRARY = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.ettore");
    private static final List<String> LOWEST_FIRST = List.of(
            "problem.keys",
            "numeric.pool",
            "numeric.random",
            "numeric.kernel",
            "numeric.bindings",
            "numeric.dense",
            "numeric",
            "lattice.majorana",
            "formula",
            "problem",
            "result",
            "problem.memory",
            "lattice",
            "lattice.drive",
            "lattice.symmetry",
            "lattice.hamiltonian",
            "lattice.state",
            "lattice.bloch",
            "lattice.motion",
            "lattice.cone",
            "contour",
            "contour.keldysh",
            "contour.propagator",
            "contour.free",
            "method.sampling",
            "method",
            "method.series.error",
            "method.series",
            "engine.derived",
            "method.summed.diagram",
            "method.summed.sublattice",
            "method.summed",
            "method.monomial",
            "method.certificate",
            "method.tightbinding",
            "method.exact",
            "method.propagation",
            "method.kinetic.grid",
            "method.kinetic.system",
            "method.kinetic.equations",
            "method.kinetic",
            "engine");

    private static double layer(JavaClass type) {
        // The public models and what they mean refer to each other.
        if (type.getPackageName().equals("dev.ettore.problem.model")) return LOWEST_FIRST.indexOf("problem");
        if (type.getPackageName().equals("dev.ettore")) return LOWEST_FIRST.size();
        int layer = LOWEST_FIRST.indexOf(type.getPackageName().substring("dev.ettore.".length()));
        if (layer >= 0) return layer;
        // A further method may use all that the engine does.
        assertTrue(
                type.getPackage().getClasses().stream().anyMatch(c -> c.isAssignableTo(Solver.class)),
                type.getPackageName() + " has no place among the layers");
        return LOWEST_FIRST.indexOf("engine") - 0.5;
    }

    @Test
    void dependenciesPointOneWay() {
        for (JavaClass type : LIBRARY) {
            for (Dependency used : type.getDirectDependenciesFromSelf()) {
                JavaClass target = used.getTargetClass().getBaseComponentType();
                if (target.getPackageName().startsWith("dev.ettore"))
                    assertTrue(layer(target) <= layer(type), used.getDescription());
            }
        }
    }

    @Test
    void everyPackageSaysWhatItIsFor() {
        for (String name : LOWEST_FIRST) {
            if (!name.endsWith("bindings"))
                assertTrue(
                        Files.exists(Path.of("src/main/java/dev/ettore", name.replace('.', '/'), "package-info.java")),
                        name);
        }
    }

    @Test
    void onlyTheKernelsKnowVectorsForeignCallsAndFiles() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.ettore.numeric..")
                .and()
                .haveSimpleNameNotStartingWith("Vector")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "jdk.incubator.vector..",
                        "java.lang.foreign..",
                        "dev.ettore.numeric.bindings..",
                        "java.nio.file..")
                .check(LIBRARY);
    }

    @Test
    void theLibraryPrintsNothing() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..bindings..")
                .should(GeneralCodingRules.ACCESS_STANDARD_STREAMS)
                .check(LIBRARY);
    }
}
