package dev.ettore.cli.input;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.TreeSet;

/** What the user should know about how the files were read. */
final class Remarks {
    /** Choices that the readers made. */
    final Set<String> notes = new LinkedHashSet<>();

    /** Signs that a file does not say what was meant. */
    final Set<String> warnings = new LinkedHashSet<>();

    /** The ways in which the problem differs from what an earlier release made of the same files. Checkpoints hash these names. */
    final Set<String> corrections = new TreeSet<>();

    /** Held back until a refusal makes them matter. */
    final RoundedAngles roundedAngles = new RoundedAngles();

    void note(String text) {
        notes.add(text);
    }

    void warn(String text) {
        warnings.add(text);
    }

    void warn(Node place, String text) {
        warn((place.path().isEmpty() ? place.file() : place.path()) + " " + text);
    }

    void corrected(String name) {
        corrections.add(name);
    }
}
