package dev.ettore.files.matrix;

import dev.ettore.files.InputException;
import dev.ettore.files.text.Sources;
import dev.ettore.files.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Enumeration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** Unpacks a zip archive by its central directory, the only place where one that was written to a stream has its sizes. */
final class ZipMembers {
    private static final int MAX_MEMBERS = 64;

    private ZipMembers() {}

    static boolean recognises(byte[] bytes) {
        return bytes.length >= 4 && bytes[0] == 'P' && bytes[1] == 'K' && bytes[2] == 3 && bytes[3] == 4;
    }

    /** By name, in the archive's order. */
    static Map<String, byte[]> read(String file, byte[] bytes) {
        try {
            // ZipFile opens only files, and these bytes may be from a pipe, a checkpoint or another machine.
            Path copy = Files.createTempFile("ettore", ".zip");
            try {
                return unpack(file, Files.write(copy, bytes));
            } finally {
                Files.deleteIfExists(copy);
            }
        } catch (IOException e) {
            throw new InputException(
                    file, "the archive cannot be unpacked in the temporary folder: " + Text.describe(e));
        }
    }

    private static Map<String, byte[]> unpack(String file, Path archive) {
        Map<String, byte[]> members = new LinkedHashMap<>();
        long left = Sources.BINARY_BYTES;
        try (ZipFile zip = new ZipFile(archive.toFile(), StandardCharsets.ISO_8859_1)) {
            if (zip.size() > MAX_MEMBERS)
                throw new InputException(file, "the archive has more arrays than the limit of " + MAX_MEMBERS);
            for (Enumeration<? extends ZipEntry> entries = zip.entries(); entries.hasMoreElements(); ) {
                ZipEntry entry = entries.nextElement();
                left -= entry.getSize();
                if (left < 0)
                    throw new InputException(
                            file,
                            "unpacked, the archive is larger than the limit of " + (Sources.BINARY_BYTES >> 20)
                                    + " MiB");
                members.put(entry.getName(), verified(zip, entry));
            }
        } catch (IOException | IllegalArgumentException e) {
            throw new InputException(file, "the archive is cut short or damaged");
        }
        return members;
    }

    /** ZipFile checks neither the size nor the checksum. */
    private static byte[] verified(ZipFile zip, ZipEntry entry) throws IOException {
        try (InputStream in = zip.getInputStream(entry)) {
            byte[] member = in.readNBytes((int) entry.getSize() + 1);
            CRC32 checksum = new CRC32();
            checksum.update(member);
            if (member.length != entry.getSize() || checksum.getValue() != entry.getCrc())
                throw new ZipException(entry.getName());
            return member;
        }
    }
}
