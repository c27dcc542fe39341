package assay;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import com.google.gson.stream.JsonReader;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.concurrent.Callable;

/** The stream protocol (docs/protocol.md). */
final class Protocol<T> {
    private final Library<T> library;
    private final Policy policy;

    Protocol(Library<T> library, Policy policy) {
        this.library = library;
        this.policy = policy;
    }

    /** Answers requests until stdin ends. */
    void serve(String name) throws IOException {
        send(greeting(name).toString());
        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        String line;
        while ((line = requests.readLine()) != null) {
            JsonReader reader = new JsonReader(new StringReader(line));
            reader.setNestingLimit(Integer.MAX_VALUE);
            JsonObject request = JsonParser.parseReader(reader).getAsJsonObject();
            send(answer(request));
        }
    }

    private JsonObject greeting(String name) {
        JsonArray operations = new JsonArray();
        operations.add("rewrite");
        operations.add("decode");
        operations.add("encode");
        JsonObject formats = new JsonObject();
        for (Dialect dialect : library.dialects()) {
            formats.add(dialect.format, operations);
        }
        JsonObject greeting = new JsonObject();
        greeting.addProperty("protocol", 1);
        greeting.addProperty("name", name);
        greeting.addProperty("streams", true);
        greeting.add("formats", formats);
        return greeting;
    }

    private String answer(JsonObject request) {
        try {
            String operation = request.get("op").getAsString();
            String field = operation.equals("decode") ? "value" : "bytes";
            return reply(request, field, perform(operation, request));
        } catch (LibraryFailure failure) {
            Throwable thrown = failure.getCause();
            String field = policy.isCrash(thrown) ? "crash" : "error";
            return reply(request, field, new JsonPrimitive(thrown.toString()));
        } catch (Unsupported skipped) {
            return reply(request, "unsupported", new JsonPrimitive(skipped.getMessage()));
        } catch (StackOverflowError | OutOfMemoryError exhausted) {
            // What the translation to JSON needs is no fault of the library's.
            return reply(request, "unsupported", new JsonPrimitive("too deep or large for the adapter"));
        } catch (RuntimeException slip) {
            return reply(request, "crash", new JsonPrimitive("in the adapter: " + slip));
        }
    }

    private JsonElement perform(String operation, JsonObject request) throws LibraryFailure {
        Dialect dialect = Dialect.of(request.get("format").getAsString());
        return switch (operation) {
            case "rewrite" -> write(read(request, dialect), dialect);
            case "decode" -> Values.toJson(library.toProtocol(read(request, dialect)));
            case "encode" -> write(library.fromProtocol(Values.parseNamed(request.get("value"))), dialect);
            default -> throw new IllegalArgumentException("unknown operation " + operation);
        };
    }

    private static InputStream open(JsonObject request) {
        byte[] bytes = HexFormat.of().parseHex(request.get("bytes").getAsString());
        JsonElement readSize = request.get("read_size");
        return readSize == null ? new ByteArrayInputStream(bytes) : new ShortReads(bytes, readSize.getAsInt());
    }

    private T read(JsonObject request, Dialect dialect) throws LibraryFailure {
        InputStream input = open(request);
        T file = callLibrary(() -> library.read(input, dialect));
        if (file == null) {
            throw new Unsupported("the library read the input as no tag");
        }
        return file;
    }

    private JsonElement write(T file, Dialect dialect) throws LibraryFailure {
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        callLibrary(() -> {
            library.write(file, output, dialect);
            return null;
        });
        return new JsonPrimitive(HexFormat.of().formatHex(output.toByteArray()));
    }

    private static <R> R callLibrary(Callable<R> call) throws LibraryFailure {
        try {
            return call.call();
        } catch (Unsupported skipped) {
            throw skipped;
        } catch (Throwable thrown) {
            throw new LibraryFailure(thrown);
        }
    }

    private static String reply(JsonObject request, String field, JsonElement content) {
        JsonObject reply = new JsonObject();
        reply.add("id", request.get("id"));
        reply.add(field, content);
        return reply.toString();
    }

    /** Escapes all but ASCII, since UTF-8 cannot carry a lone surrogate. */
    private static void send(String json) {
        StringBuilder line = new StringBuilder(json.length());
        for (char c : json.toCharArray()) {
            if (c > '~') {
                line.append("\\u").append(HexFormat.of().toHexDigits(c));
            } else {
                line.append(c);
            }
        }
        System.out.println(line);
        System.out.flush();
    }

    /** Keeps what the library threw apart from the adapter's own exceptions. */
    private static final class LibraryFailure extends Exception {
        private static final long serialVersionUID = 1;

        LibraryFailure(Throwable cause) {
            super(cause);
        }
    }
}
