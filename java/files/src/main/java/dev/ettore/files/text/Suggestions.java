package dev.ettore.files.text;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** What an unknown key or choice may have been meant as: one that is spelt almost the same, or the one that physicists mean by it. */
final class Suggestions {
    /** Each line is a known word, and then what people write for it. The first line that applies is taken. */
    private static final String MEANINGS = """
            interaction u v lambda g coupling hubbard_u onsite on_site
            neighbour_interaction v nn_interaction
            hopping t j t1 hop tunneling tunnelling
            next_hopping t2 tp t' t_prime nnn j2
            chemical_potential mu fermi_energy fermi_level
            potential tilt trap mu eps epsilon onsite_energy gradient harmonic bias stark
            field h b hz zeeman magnetic_field
            pairing delta gap
            disorder w
            phase peierls vector_potential twist
            flux phi
            size l lx ly lz n shape dims length sites
            periodic pbc bc boundary boundaries boundary_conditions
            lattice geometry
            kind type name model
            beta temperature t temp kt
            filling density doping n
            particles n electrons nelec
            times t time tmax t_max dt
            error tol tolerance precision accuracy eps
            max_seconds timeout time_limit
            threads cores workers jobs
            realizations shots
            frequencies omega w energies
            k q momentum
            site i position r
            observables observable measure measurements
            state initial initial_state
            model hamiltonian system
            run settings options
            hubbard fermi_hubbard
            t_v spinless
            neel afm antiferromagnet cdw
            ground fermi_sea ground_state
            kinetic kbe gkba kadanoff_baym
            exact ed
            """;

    private Suggestions() {}

    static String forWord(String word, Collection<String> known) {
        String typed = Node.normalised(word.substring(0, Math.min(word.length(), 100)));
        ToIntFunction<String> distance = choice -> distance(Node.normalised(choice), typed);
        Optional<String> meant = MEANINGS.lines()
                .map(line -> List.of(line.split(" ", -1)))
                .filter(line -> line.lastIndexOf(typed) > 0)
                .flatMap(line ->
                        known.stream().filter(choice -> Node.normalised(choice).equals(line.getFirst())))
                .findFirst()
                .map(choice -> "perhaps you mean '" + choice + "'" + hint(choice));
        Optional<String> near = known.stream()
                .min(Comparator.comparingInt(distance))
                .filter(choice -> distance.applyAsInt(choice) <= Math.min(choice.length(), typed.length()) / 3)
                .or(() -> known.stream()
                        .filter(choice ->
                                typed.length() > 2 && Node.normalised(choice).startsWith(typed))
                        .findFirst())
                .map(choice -> "the nearest is '" + choice + "'");
        String all = "known here: " + String.join(", ", known);
        return meant.or(() -> near).map(guess -> guess + " (" + all + ")").orElse(all);
    }

    private static String hint(String choice) {
        return switch (choice) {
            case "potential" -> ", which takes a formula such as \"0.1 * x^2\"";
            case "beta" -> ", the inverse temperature";
            default -> "";
        };
    }

    /** Two letters that changed places count as one slip. */
    private static int distance(String choice, String typed) {
        int edits = LevenshteinDistance.getDefaultInstance().apply(choice, typed);
        return edits == 2
                        && Arrays.equals(
                                choice.chars().sorted().toArray(),
                                typed.chars().sorted().toArray())
                ? 1
                : edits;
    }
}
