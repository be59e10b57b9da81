package dev.ettore;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.GeneralCodingRules;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LayeringTest {
    private static final JavaClasses LIBRARY = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.ettore");
    private static final List<String> LOWEST_FIRST = List.of(
            "pool",
            "numeric",
            "majorana",
            "problem",
            "result",
            "hamiltonian",
            "state",
            "free",
            "estimator",
            "series",
            "exact",
            "propagation",
            "certificate",
            "engine");

    @Test
    void dependenciesPointOneWay() {
        for (int i = 0; i < LOWEST_FIRST.size(); i++) {
            String[] above = Stream.concat(
                            LOWEST_FIRST.stream().skip(i + 1L).map(name -> "dev.ettore." + name + ".."),
                            Stream.of("dev.ettore"))
                    .toArray(String[]::new);
            noClasses()
                    .that()
                    .resideInAPackage("dev.ettore." + LOWEST_FIRST.get(i) + "..")
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(above)
                    .check(LIBRARY);
        }
        assertEquals(
                LOWEST_FIRST.size(),
                LIBRARY.getPackage("dev.ettore").getSubpackages().size());
    }

    @Test
    void onlyTheKernelsKnowVectorsForeignCallsAndFiles() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.ettore.numeric..")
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
