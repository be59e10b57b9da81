package dev.ettore.files.matrix;

import dev.ettore.files.InputException;
import dev.ettore.files.text.Sources;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.InflaterInputStream;
import us.hebi.matlab.mat.types.Source;

/**
 * The bytes of a MAT-file, for MFL to parse. Its own sources call {@code sun.misc.Unsafe}, of which Java warns on standard error, and
 * they stop short of a compressed variable's checksum.
 */
final class MatlabSource implements Source {
    private final String file;
    private final ByteBuffer bytes;
    private long leftToInflate = Sources.BINARY_BYTES;

    MatlabSource(String file, byte[] bytes) {
        this.file = file;
        this.bytes = ByteBuffer.wrap(bytes);
    }

    private ByteBuffer take(long count) throws EOFException {
        if (count < 0 || count > bytes.remaining()) throw new EOFException();
        ByteBuffer taken = bytes.slice(bytes.position(), (int) count).order(bytes.order());
        bytes.position(bytes.position() + (int) count);
        return taken;
    }

    @Override
    public Source readInflated(int count, int bufferSize) throws IOException {
        ByteBuffer packed = take(count);
        try (InputStream in =
                new InflaterInputStream(new ByteArrayInputStream(packed.array(), packed.arrayOffset(), count))) {
            byte[] variable = in.readNBytes((int) leftToInflate + 1);
            leftToInflate -= variable.length;
            if (leftToInflate < 0)
                throw new InputException(
                        file,
                        "unpacked, the file is larger than the limit of " + (Sources.BINARY_BYTES >> 20) + " MiB");
            return new MatlabSource(file, variable).order(order());
        }
    }

    @Override
    public Source order(ByteOrder order) {
        bytes.order(order);
        return this;
    }

    @Override
    public ByteOrder order() {
        return bytes.order();
    }

    @Override
    public long getPosition() {
        return bytes.position();
    }

    @Override
    public void skip(long count) throws IOException {
        take(count);
    }

    @Override
    public void readByteBuffer(ByteBuffer into) throws IOException {
        into.put(take(into.remaining()));
    }

    @Override
    public boolean isMutatedByChildren() {
        return false;
    }

    @Override
    public void close() {}

    @Override
    public byte readByte() throws IOException {
        return take(1).get();
    }

    @Override
    public void readBytes(byte[] into, int offset, int count) throws IOException {
        take(count).get(into, offset, count);
    }

    @Override
    public short readShort() throws IOException {
        return take(Short.BYTES).getShort();
    }

    @Override
    public void readShorts(short[] into, int offset, int count) throws IOException {
        take((long) count * Short.BYTES).asShortBuffer().get(into, offset, count);
    }

    @Override
    public int readInt() throws IOException {
        return take(Integer.BYTES).getInt();
    }

    @Override
    public void readInts(int[] into, int offset, int count) throws IOException {
        take((long) count * Integer.BYTES).asIntBuffer().get(into, offset, count);
    }

    @Override
    public long readLong() throws IOException {
        return take(Long.BYTES).getLong();
    }

    @Override
    public void readLongs(long[] into, int offset, int count) throws IOException {
        take((long) count * Long.BYTES).asLongBuffer().get(into, offset, count);
    }

    @Override
    public float readFloat() throws IOException {
        return take(Float.BYTES).getFloat();
    }

    @Override
    public void readFloats(float[] into, int offset, int count) throws IOException {
        take((long) count * Float.BYTES).asFloatBuffer().get(into, offset, count);
    }

    @Override
    public double readDouble() throws IOException {
        return take(Double.BYTES).getDouble();
    }

    @Override
    public void readDoubles(double[] into, int offset, int count) throws IOException {
        take((long) count * Double.BYTES).asDoubleBuffer().get(into, offset, count);
    }
}
