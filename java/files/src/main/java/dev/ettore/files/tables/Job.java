package dev.ettore.files.tables;

import dev.ettore.files.text.Sources;
import java.util.Map;

/** All that defines a run: the files, and the {@link Overrides}. It is what a shard's checkpoint holds. */
public record Job(Sources sources, Map<String, String> overrides) {
    public Job {
        overrides = Map.copyOf(overrides);
    }
}
