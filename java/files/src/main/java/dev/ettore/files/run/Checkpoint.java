package dev.ettore.files.run;

import dev.ettore.files.InputException;
import dev.ettore.files.tables.Job;
import dev.ettore.files.text.Sources;
import dev.ettore.files.text.Text;
import dev.ettore.method.sampling.Ledger;
import dev.ettore.method.sampling.Shard;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;

/**
 * A saved run. Format 1 is the magic bytes, the format, the fields below in order, and a SHA-256 of all that. Format 2 adds the
 * ledger's arrays before the checksum, and is written only if there are any.
 *
 * @param finished whether the run ended by itself
 * @param job holds the files only for a shard, which has to be merged without them
 */
public record Checkpoint(String fingerprint, Shard shard, boolean finished, Job job, Ledger ledger) {
    private static final byte[] MAGIC = "ETTORECK".getBytes(StandardCharsets.US_ASCII);
    private static final int FORMAT = 1;
    private static final int FORMAT_WITH_ARRAYS = 2;
    private static final int CHECKSUM_BYTES = 32;

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Of this text, and of the files that the problem file names. */
    public static String fingerprint(String text, Sources sources) {
        MessageDigest digest = sha256();
        digest.update(text.getBytes(StandardCharsets.UTF_8));
        sources.files().forEach((name, bytes) -> {
            if (!name.isEmpty()) digest.update(sha256().digest(bytes));
        });
        return HexFormat.of().formatHex(digest.digest());
    }

    void write(OutputStream stream) throws IOException {
        DigestOutputStream summed = new DigestOutputStream(stream, sha256());
        DataOutputStream out = new DataOutputStream(summed);
        out.write(MAGIC);
        out.writeInt(ledger.hasArrays() ? FORMAT_WITH_ARRAYS : FORMAT);
        out.writeUTF(fingerprint);
        out.writeInt(shard.index());
        out.writeInt(shard.count());
        out.writeBoolean(finished);
        out.writeUTF(job.sources().main());
        out.writeInt(job.sources().files().size());
        for (Map.Entry<String, byte[]> file : job.sources().files().entrySet()) {
            out.writeUTF(file.getKey());
            out.writeInt(file.getValue().length);
            out.write(file.getValue());
        }
        out.writeInt(job.overrides().size());
        for (Map.Entry<String, String> flag : new TreeMap<>(job.overrides()).entrySet()) {
            out.writeUTF(flag.getKey());
            out.writeUTF(flag.getValue());
        }
        ledger.write(out);
        if (ledger.hasArrays()) ledger.writeArrays(out);
        stream.write(summed.getMessageDigest().digest());
    }

    /** In a pass of its own, so that no length in a damaged file is ever believed. */
    private static void verify(Path file) {
        if (Files.isDirectory(file)) throw new InputException(file.toString(), "this is a folder, not a file");
        try (InputStream in = Files.newInputStream(file)) {
            long left = Files.size(file) - CHECKSUM_BYTES - MAGIC.length;
            if (left < Integer.BYTES || !Arrays.equals(in.readNBytes(MAGIC.length), MAGIC))
                throw refusal(file, "this is not a checkpoint");
            MessageDigest digest = sha256();
            digest.update(MAGIC);
            for (; left > 0; left -= 1 << 20) digest.update(in.readNBytes((int) Math.min(left, 1 << 20)));
            if (!Arrays.equals(digest.digest(), in.readNBytes(CHECKSUM_BYTES)))
                throw refusal(file, "the checkpoint is damaged: its checksum does not match");
        } catch (IOException e) {
            throw new InputException(file.toString(), Text.describe(e));
        }
    }

    public static Checkpoint read(Path file) {
        verify(file);
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
            in.skipNBytes(MAGIC.length);
            int format = in.readInt();
            if (format != FORMAT && format != FORMAT_WITH_ARRAYS)
                throw refusal(file, "the checkpoint has format " + format + ", which needs a later release");
            String fingerprint = in.readUTF();
            Shard shard = new Shard(in.readInt(), in.readInt());
            boolean finished = in.readBoolean();
            String main = in.readUTF();
            Map<String, byte[]> files = new HashMap<>();
            for (int left = in.readInt(); left > 0; left--) files.put(in.readUTF(), in.readNBytes(in.readInt()));
            Map<String, String> flags = new HashMap<>();
            for (int left = in.readInt(); left > 0; left--) flags.put(in.readUTF(), in.readUTF());
            Ledger ledger = Ledger.read(in);
            if (format == FORMAT_WITH_ARRAYS) ledger.readArrays(in);
            return new Checkpoint(fingerprint, shard, finished, new Job(Sources.inMemory(main, files), flags), ledger);
        } catch (IOException | IllegalArgumentException e) {
            throw refusal(file, "the checkpoint is damaged: its contents do not fit its format");
        }
    }

    static InputException refusal(Path file, String reason) {
        return new InputException(file.toString(), reason + "; it was left as it is");
    }
}
