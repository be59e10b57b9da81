package dev.ettore.cli.input;

import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** A problem file and the files that it names. It keeps what it reads, so that another machine can load the same problem. */
public final class Sources implements Serializable {
    private static final long serialVersionUID = 1;

    static final long PROBLEM_BYTES = 1L << 20;
    static final long TEXT_BYTES = 64L << 20;
    static final long BINARY_BYTES = 600L << 20;

    private final String main;
    private final boolean onDisk;
    /** By the name that the problem file uses; the problem file itself is under the empty name. */
    private final TreeMap<String, byte[]> files = new TreeMap<>();

    private Sources(String main, boolean onDisk) {
        this.main = main;
        this.onDisk = onDisk;
    }

    public static Sources onDisk(Path file) {
        return new Sources(file.toString(), true);
    }

    public static Sources inMemory(String main, Map<String, byte[]> files) {
        Sources sources = new Sources(main, false);
        sources.files.putAll(files);
        return sources;
    }

    public String main() {
        return main;
    }

    /** All that has been read so far. */
    public Map<String, byte[]> files() {
        return Collections.unmodifiableMap(files);
    }

    /** Other files are found beside the problem file. */
    public Path path(String name) {
        try {
            return name.isEmpty() ? Path.of(main) : Path.of(main).resolveSibling(name);
        } catch (InvalidPathException e) {
            throw new InputException(main, InputException.quote(name) + " is not a file name");
        }
    }

    boolean exists(String name) {
        return onDisk ? Files.exists(path(name)) : files.containsKey(name);
    }

    byte[] bytes(String name, long limit) {
        if (!onDisk && !files.containsKey(name))
            throw new InputException(path(name).toString(), "there is no such file");
        return files.computeIfAbsent(name, _ -> read(path(name), limit));
    }

    String text(String name, long limit, Consumer<String> notes) {
        return Text.decode(path(name).toString(), bytes(name, limit), notes);
    }

    /** Refuses a file past the limit before it reads any of it. */
    public static byte[] read(Path path, long limit) {
        try {
            if (Files.isDirectory(path)) throw new InputException(path.toString(), "this is a folder, not a file");
            if (Files.size(path) <= limit) {
                try (InputStream in = Files.newInputStream(path)) {
                    byte[] bytes =
                            Files.isRegularFile(path) ? Files.readAllBytes(path) : in.readNBytes((int) limit + 1);
                    if (bytes.length <= limit) return bytes;
                }
            }
            throw new InputException(path.toString(), "the file is larger than the limit of " + (limit >> 20) + " MiB");
        } catch (IOException e) {
            throw new InputException(path.toString(), InputException.describe(e));
        }
    }
}
