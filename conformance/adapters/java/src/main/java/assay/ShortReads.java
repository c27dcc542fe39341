package assay;

import java.io.ByteArrayInputStream;
import java.io.InputStream;

/** A stream that returns only a few bytes at a call, as a socket may. */
final class ShortReads extends InputStream {
    private final ByteArrayInputStream source;
    private final int readSize;

    ShortReads(byte[] bytes, int readSize) {
        this.source = new ByteArrayInputStream(bytes);
        this.readSize = readSize;
    }

    @Override
    public int read() {
        return source.read();
    }

    @Override
    public int read(byte[] into, int offset, int length) {
        return length == 0 ? 0 : source.read(into, offset, Math.min(length, readSize));
    }
}
