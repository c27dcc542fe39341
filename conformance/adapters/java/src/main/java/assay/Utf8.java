package assay;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/** Carries text to and from a library that takes a String, and never replaces a character. */
final class Utf8 {
    private Utf8() {}

    /** Rejects what is not UTF-8. */
    static String read(InputStream input) throws IOException {
        return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(input.readAllBytes())).toString();
    }

    static void write(String text, OutputStream output) throws IOException {
        if (!StandardCharsets.UTF_8.newEncoder().canEncode(text)) {
            throw new Unsupported("UTF-8 cannot carry a lone surrogate");
        }
        output.write(text.getBytes(StandardCharsets.UTF_8));
    }
}
