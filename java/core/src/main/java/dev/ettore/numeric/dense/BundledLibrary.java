package dev.ettore.numeric.dense;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;

/** Loads a shared library that is packed in a jar, by way of a temporary folder. */
final class BundledLibrary {
    private static final String ADVICE = "; set TMPDIR to a folder with 100 MB free that is not mounted noexec";

    private BundledLibrary() {}

    /** As JavaCPP names its artifacts, such as {@code linux-x86_64} and {@code macosx-arm64}. */
    static String platform() {
        String system = System.getProperty("os.name").toLowerCase(Locale.ROOT).replace(" ", "");
        return system + "-"
                + System.getProperty("os.arch").replace("amd64", "x86_64").replace("aarch64", "arm64");
    }

    /** The folder is new, has a random name and is private to this user, so nobody can plant a file in it. */
    static void load(String folder, String library, List<String> companions) throws IOException {
        ClassLoader loader = BundledLibrary.class.getClassLoader();
        String prefix = folder + "/" + platform() + "/";
        if (loader.getResource(prefix + library) == null)
            throw new IOException("this build has no " + library + " for " + platform());
        List<String> names =
                Stream.concat(Stream.of(library), companions.stream()).toList();
        Path parent = temporary();
        Path directory;
        try {
            directory = Files.createTempDirectory(parent, "ettore");
        } catch (IOException e) {
            throw new IOException(parent + " cannot be written" + ADVICE, e);
        }
        try {
            for (String name : names) {
                try (InputStream resource = loader.getResourceAsStream(prefix + name)) {
                    if (resource != null) Files.copy(resource, directory.resolve(name));
                }
            }
            System.load(directory.resolve(library).toAbsolutePath().toString());
        } catch (IOException e) {
            throw new IOException(library + " could not be unpacked in " + parent + ADVICE, e);
        } catch (UnsatisfiedLinkError e) {
            String cause = String.valueOf(e.getMessage()).replace(directory.toRealPath() + "/", "");
            boolean isNoExec = cause.contains("failed to map segment") || cause.contains("not permitted");
            throw new IOException(isNoExec ? library + " may not be run from " + parent + ADVICE : cause, e);
        } finally {
            for (String name : names) Files.deleteIfExists(directory.resolve(name));
            Files.delete(directory);
        }
    }

    /** On Linux, Java itself takes no notice of TMPDIR. */
    private static Path temporary() {
        String own = System.getProperty("java.io.tmpdir");
        String named = Objects.requireNonNullElse(System.getenv("TMPDIR"), "");
        return Path.of(own.equals("/tmp") && !named.isEmpty() ? named : own);
    }
}
