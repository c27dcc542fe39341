package assay;

import java.io.IOException;
import java.util.Map;
import java.util.ResourceBundle;
import java.util.TreeSet;

/** Serves the library that its argument names. */
public final class Main {
    // A new library also needs an entry in pom.xml, versions.properties and libraries.json.
    private static final Map<String, Library<?>> LIBRARIES = Map.of(
            "adventure-nbt", new Adventure(),
            "cloudburst-nbt", new Cloudburst());

    private Main() {}

    public static void main(String[] args) throws IOException, ClassNotFoundException {
        if (args.length != 1 || !LIBRARIES.containsKey(args[0])) {
            String names = String.join("|", new TreeSet<>(LIBRARIES.keySet()));
            System.err.println("usage: java -Xmx768m -jar target/adapter.jar " + names);
            System.exit(2);
        }
        String name = args[0];
        String version = ResourceBundle.getBundle("versions").getString(name);
        new Protocol<>(LIBRARIES.get(name), Policy.read()).serve(name + " " + version);
    }
}
