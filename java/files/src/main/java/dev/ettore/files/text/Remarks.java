package dev.ettore.files.text;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.TreeSet;

/** What the user should know about how the files were read. */
public final class Remarks {
    /** Choices that the readers made. */
    public final Set<String> notes = new LinkedHashSet<>();

    /** Signs that a file does not say what was meant. */
    public final Set<String> warnings = new LinkedHashSet<>();

    /** The ways in which the problem differs from what an earlier release made of the same files. Checkpoints hash these names. */
    public final Set<String> corrections = new TreeSet<>();

    public void note(String text) {
        notes.add(text);
    }

    public void warn(String text) {
        warnings.add(text);
    }

    public void warn(Node place, String text) {
        warn((place.path().isEmpty() ? place.file() : place.path()) + " " + text);
    }

    public void corrected(String name) {
        corrections.add(name);
    }
}
