package dev.ettore.files.run;

import dev.ettore.files.InputException;
import dev.ettore.files.text.Text;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;

/** Replaces a file whole or not at all, even if the disk fills or the process is killed. */
public final class AtomicFile {
    /** What goes in the file. */
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    private AtomicFile() {}

    public static void write(Path file, Content content) throws IOException {
        write(file, "." + ProcessHandle.current().pid() + ".tmp", content);
    }

    /** With a fixed suffix for the draft, for a caller that holds a lock: drafts left by kills then do not pile up. */
    public static void write(Path file, String draftSuffix, Content content) throws IOException {
        Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
        Path draft = target.resolveSibling("." + target.getFileName() + draftSuffix);
        try {
            Files.deleteIfExists(draft);
            try (FileChannel channel =
                    FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
                // Before the content, so that a private file is never open to others.
                if (Files.exists(target)
                        && target.getFileSystem().supportedFileAttributeViews().contains("posix"))
                    Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
                OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel));
                content.writeTo(out);
                out.flush();
                channel.force(true);
            }
            Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    /** Refuses, before any work is done, a destination that cannot be written or that is one of the inputs. */
    public static void requireWritable(Path file, List<Path> inputs) {
        Path folder = file.toAbsolutePath().getParent();
        if (folder == null || (Files.exists(file) && !Files.isRegularFile(file)))
            throw new InputException(file.toString(), "this is not a file that can be replaced");
        if (!Files.isDirectory(folder) || !Files.isWritable(folder))
            throw new InputException(file.toString(), "its folder does not exist or cannot be written");
        try {
            for (Path input : inputs) {
                boolean same = (Files.exists(file) && Files.exists(input))
                        ? Files.isSameFile(file, input)
                        : file.toAbsolutePath()
                                .normalize()
                                .equals(input.toAbsolutePath().normalize());
                if (same)
                    throw new InputException(
                            file.toString(), "this run also reads or writes that file; choose another name");
            }
        } catch (IOException e) {
            throw new InputException(file.toString(), Text.describe(e));
        }
    }
}
