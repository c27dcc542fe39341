// An assay adapter. Fill in rewrite, then: assay run -- java Adapter.java
// To reach your classes: assay run -- java -cp my-codec.jar Adapter.java
//
// The next step is to offer decode and encode, which find more. They need a JSON
// library; assay's docs/protocol.md describes them.

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

public final class Adapter {
    private static final String NAME = "my-codec 0.1";
    private static final String FORMATS = "{\"ntar\":[\"rewrite\"]}";

    /** Stands for what your codec throws for bad input. Anything else counts as a crash. */
    private static final Class<? extends Exception> REJECTION = IOException.class;

    /**
     * Reads the input with your codec, and returns what your codec writes for it.
     * Give your codec the stream itself if it takes one, and else input.readAllBytes().
     */
    private static byte[] rewrite(InputStream input) throws Exception {
        throw new Unsupported("call your reader and writer here");
    }

    /**
     * Reads the input in the source format, and returns it in the target format.
     * To offer it, list an operation in FORMATS, such as "to-norbert" for "nbt".
     */
    private static byte[] convert(InputStream input, String source, String target) throws Exception {
        throw new Unsupported("call your " + source + " reader and " + target + " writer here");
    }

    /** Skips a case. Your codec's own UnsupportedOperationException stays a crash. */
    private static final class Unsupported extends Exception {
        private static final long serialVersionUID = 1;

        Unsupported(String reason) {
            super(reason);
        }
    }

    // A request with bytes is flat and has no escapes, so it needs no JSON parser.
    private static final Pattern ID = Pattern.compile("\"id\":(\\d+)");
    private static final Pattern OP = Pattern.compile("\"op\":\"([^\"]*)\"");
    private static final Pattern FORMAT = Pattern.compile("\"format\":\"([^\"]*)\"");
    private static final Pattern BYTES = Pattern.compile("\"bytes\":\"([^\"]*)\"");
    private static final Pattern READ_SIZE = Pattern.compile("\"read_size\":(\\d+)");

    /** Returns the request's bytes. With a read_size they come in short reads, as from a socket or a buffer. */
    private static InputStream inputOf(String request) {
        byte[] data = HexFormat.of().parseHex(find(BYTES, request));
        Matcher readSize = READ_SIZE.matcher(request);
        int most = readSize.find() ? Integer.parseInt(readSize.group(1)) : Integer.MAX_VALUE;
        return new FilterInputStream(new ByteArrayInputStream(data)) {
            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
                return in.read(buffer, offset, Math.min(length, most));
            }
        };
    }

    private static String find(Pattern field, String request) {
        Matcher matcher = field.matcher(request);
        if (!matcher.find()) {
            throw new IllegalArgumentException("the request has no match for " + field);
        }
        return matcher.group(1);
    }

    /** Returns text as a JSON string in ASCII, which is safe in any locale. */
    private static String quote(String text) {
        StringBuilder json = new StringBuilder("\"");
        for (char c : text.toCharArray()) {
            if (c < ' ' || c > '~' || c == '"' || c == '\\') {
                json.append("\\u").append(HexFormat.of().toHexDigits(c));
            } else {
                json.append(c);
            }
        }
        return json.append('"').toString();
    }

    private static byte[] perform(String op, String format, InputStream input) throws Exception {
        if (op.startsWith("to-")) {
            String target = op.substring("to-".length());
            return convert(input, format, target);
        }
        return rewrite(input);
    }

    /** Returns the field of the reply that follows its id. */
    private static String answer(String op, String format, InputStream input) {
        try {
            byte[] output = perform(op, format, input);
            return "\"bytes\":" + quote(HexFormat.of().formatHex(output));
        } catch (Unsupported skipped) {
            return "\"unsupported\":" + quote(skipped.getMessage());
        } catch (Throwable thrown) { // also a stack overflow, or a lack of memory
            if (REJECTION.isInstance(thrown)) {
                return "\"error\":" + quote(thrown.toString());
            }
            thrown.printStackTrace();
            return "\"crash\":" + quote(thrown.toString());
        }
    }

    public static void main(String[] args) throws IOException {
        PrintStream replies = System.out;
        System.setOut(System.err); // so that what your codec prints cannot pass for a reply
        replies.printf("{\"protocol\":1,\"name\":%s,\"streams\":true,\"formats\":%s}%n", quote(NAME), FORMATS);
        replies.flush();

        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        String request;
        while ((request = requests.readLine()) != null) {
            String id = find(ID, request);
            String op = find(OP, request);
            String format = find(FORMAT, request);
            InputStream input = inputOf(request);
            replies.println("{\"id\":" + id + "," + answer(op, format, input) + "}");
            replies.flush();
        }
    }
}
