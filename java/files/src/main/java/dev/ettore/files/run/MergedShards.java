package dev.ettore.files.run;

import dev.ettore.files.InputException;
import dev.ettore.files.tables.Job;
import dev.ettore.method.sampling.Ledger;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The shards of one run, put together. */
public record MergedShards(Job job, String fingerprint, Ledger ledger) {
    private static final int LISTED = 20;

    /** Refuses shards that repeat, differ, are unfinished or are missing. */
    public static MergedShards read(List<Path> files) {
        Checkpoint first = Checkpoint.read(files.getFirst());
        Map<Integer, Path> seen = new HashMap<>();
        Ledger ledger = new Ledger();
        for (Path file : files) {
            Checkpoint next = Checkpoint.read(file);
            int index = next.shard().index();
            if (next.job().sources().files().isEmpty())
                throw new InputException(file.toString(), "this checkpoint is of a whole run, not of a shard");
            if (!next.fingerprint().equals(first.fingerprint())
                    || next.shard().count() != first.shard().count()) {
                throw new InputException(
                        file.toString(),
                        "its problem, settings or number of shards differ from those of " + files.getFirst());
            }
            Path twin = seen.put(index, file);
            if (twin != null)
                throw new InputException(file.toString(), "shard " + index + " is given twice, here and in " + twin);
            if (!next.finished())
                throw new InputException(
                        file.toString(), "shard " + index + " has not finished; run it again to resume it");
            ledger.merge(next.ledger());
        }
        int missing = first.shard().count() - seen.size();
        if (missing == 0) return new MergedShards(first.job(), first.fingerprint(), ledger);
        String named = IntStream.range(0, first.shard().count())
                .filter(i -> !seen.containsKey(i))
                .limit(LISTED)
                .mapToObj(Integer::toString)
                .collect(Collectors.joining(", "));
        throw new InputException(
                files.getFirst().toString(),
                "of its run's " + first.shard().count() + " shards, these are missing: " + named
                        + (missing > LISTED ? " and " + (missing - LISTED) + " more" : ""));
    }
}
