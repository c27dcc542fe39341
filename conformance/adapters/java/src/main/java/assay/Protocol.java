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
import java.io.InputStreamReader;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.concurrent.Callable;

/** The stream protocol (docs/protocol.md). */
final class Protocol<T> {
    private final Library<T> library;

    Protocol(Library<T> library) {
        this.library = library;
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
        if (library instanceof Library.WithValues) {
            operations.add("decode");
            operations.add("encode");
        }
        JsonObject formats = new JsonObject();
        for (Dialect dialect : library.dialects()) {
            formats.add(dialect.format, operations);
        }
        JsonObject greeting = new JsonObject();
        greeting.addProperty("protocol", 1);
        greeting.addProperty("name", name);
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
            String field = library.isRejection(thrown) ? "error" : "crash";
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
        if (operation.equals("rewrite")) {
            return write(read(request, dialect), dialect);
        }
        Library.WithValues<T> translator = (Library.WithValues<T>) library;
        if (operation.equals("decode")) {
            return Values.toJson(translator.toProtocol(read(request, dialect)));
        }
        Tag.Named root = Values.parseNamed(request.get("value"));
        T file = build(translator, root);
        return write(file, dialect);
    }

    /** A library's constructors may refuse a value before its writer sees it. */
    private T build(Library.WithValues<T> translator, Tag.Named root) throws LibraryFailure {
        try {
            return translator.fromProtocol(root);
        } catch (RuntimeException thrown) {
            if (library.isRejection(thrown)) {
                throw new LibraryFailure(thrown);
            }
            throw thrown;
        }
    }

    private T read(JsonObject request, Dialect dialect) throws LibraryFailure {
        byte[] input = HexFormat.of().parseHex(request.get("bytes").getAsString());
        T file = callLibrary(() -> library.read(new ByteArrayInputStream(input), dialect));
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
