package dev.ettore.files.text;

import dev.ettore.files.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;

/** A problem file and the files that it names. It keeps what it reads, so that another machine can load the same problem. */
public final class Sources {

    public static final long PROBLEM_BYTES = 1L << 20;
    public static final long TEXT_BYTES = 64L << 20;
    public static final long BINARY_BYTES = 600L << 20;

    private final String main;
    private final boolean onDisk;
    /** By the name that the problem file uses; the problem file itself is under the empty name. */
    private final Map<String, byte[]> files = new TreeMap<>();

    private Sources(String main, boolean onDisk, Map<String, byte[]> given) {
        this.main = main;
        this.onDisk = onDisk;
        files.putAll(given);
    }

    /** With some files given in place of those on the disk. The problem file itself has the empty name. */
    public static Sources given(String main, Map<String, byte[]> files) {
        return new Sources(main, true, files);
    }

    /** The bytes of a problem file that comes through a pipe. */
    public static byte[] piped(InputStream in) {
        try {
            return in.readNBytes((int) PROBLEM_BYTES + 1);
        } catch (IOException e) {
            throw new InputException("standard input", Text.describe(e));
        }
    }

    public static Sources inMemory(String main, Map<String, byte[]> files) {
        return new Sources(main, false, files);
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
            throw new InputException(main, Text.quote(name) + " is not a file name");
        }
    }

    public boolean exists(String name) {
        return files.containsKey(name) || (onDisk && Files.exists(path(name)));
    }

    public byte[] bytes(String name, long limit) {
        if (!onDisk && !files.containsKey(name))
            throw new InputException(path(name).toString(), "there is no such file");
        byte[] bytes = files.computeIfAbsent(name, _ -> read(path(name), limit));
        if (bytes.length > limit) throw tooLarge(path(name), limit);
        return bytes;
    }

    /** The start of a file that has not been read yet. Nothing for a pipe, which cannot be read twice, or if there is a fault. */
    public Optional<byte[]> peek(String name, int length) {
        if (!onDisk || files.containsKey(name) || !Files.isRegularFile(path(name))) return Optional.empty();
        try (InputStream in = Files.newInputStream(path(name))) {
            return Optional.of(in.readNBytes(length));
        } catch (IOException toldWhenItIsRead) {
            return Optional.empty();
        }
    }

    private static InputException tooLarge(Path path, long limit) {
        return new InputException(path.toString(), "the file is larger than the limit of " + (limit >> 20) + " MiB");
    }

    public String text(String name, long limit, Consumer<String> notes) {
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
            throw tooLarge(path, limit);
        } catch (IOException e) {
            throw new InputException(path.toString(), Text.describe(e));
        }
    }
}
