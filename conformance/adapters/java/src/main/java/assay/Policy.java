package assay;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** What policy.json counts as a crash in Java. Whatever else a library throws is a rejection. */
record Policy(List<Class<?>> crashes) {
    /** Finds the file from target/adapter.jar, so the adapter may run in any folder. */
    static Policy read() throws IOException, ClassNotFoundException {
        URI jar = URI.create(Policy.class.getProtectionDomain().getCodeSource().getLocation().toString());
        String text = Files.readString(Path.of(jar.resolve("../../policy.json")));
        JsonObject languages = JsonParser.parseString(text).getAsJsonObject().getAsJsonObject("crashes");
        List<Class<?>> crashes = new ArrayList<>();
        for (JsonElement name : languages.getAsJsonObject("Java").getAsJsonArray("classes")) {
            crashes.add(Class.forName(name.getAsString()));
        }
        return new Policy(crashes);
    }

    boolean isCrash(Throwable thrown) {
        return crashes.stream().anyMatch(crash -> crash.isInstance(thrown));
    }
}
