package dev.ettore.files.tables;

import dev.ettore.files.ProblemFile;
import dev.ettore.files.text.Sources;
import java.io.Serializable;
import java.util.Map;

/**
 * All that defines a run: the files, and the {@link Overrides}. It is what a shard's
 * checkpoint holds and what a cluster is sent.
 */
public record Job(Sources sources, Map<String, String> overrides) implements Serializable {
    public Job {
        overrides = Map.copyOf(overrides);
    }

    public ProblemFile load() {
        return new ProblemFile(ProblemDocument.read(this));
    }
}
