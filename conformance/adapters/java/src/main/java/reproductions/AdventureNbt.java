package reproductions;

// setup
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.HexFormat;
import net.kyori.adventure.nbt.BinaryTagIO;
import net.kyori.adventure.nbt.TagStringIO;
// end of setup

/** Shows the cause in adventure-nbt.known that its argument names. */
public final class AdventureNbt {
    private AdventureNbt() {}

    public static void main(String[] args) throws IOException {
        switch (args[args.length - 1]) {
            case "unlimited-read-named" -> {
                // cause: unlimited-read-named
                // With read in place of readNamed, this is an IOException.
                byte[] file = HexFormat.of().parseHex("0a0000" + "070000" + "7fffffff");
                BinaryTagIO.reader().readNamed(new ByteArrayInputStream(file));
                // gives: java.lang.OutOfMemoryError
            }
            case "space-in-key" -> {
                // cause: space-in-key
                System.out.println(TagStringIO.tagStringIO().asCompound("{a :1}").keySet()); // wanted: [a]
                // gives: [a ]
            }
            case "dropped-backslash" -> {
                // cause: dropped-backslash
                // Wanted: a line end between a and b, or an error.
                System.out.println(TagStringIO.tagStringIO().asCompound("{v:'a\\nb'}").getString("v"));
                // gives: anb
            }
            case "boxed-list" -> {
                // cause: boxed-list
                var mixed = TagStringIO.builder().acceptHeterogeneousLists(true).build().asTag("[1,a]");
                System.out.println(TagStringIO.tagStringIO().asString(mixed)); // wanted: [1,"a"], or an error
                // gives: [{:1},{:"a"}]
            }
            case "semicolon-in-list" -> {
                // cause: semicolon-in-list
                TagStringIO.tagStringIO().asCompound("{v:[';']}");
                // gives: is not a valid element type in an array
            }
            case "word-as-unsigned" -> {
                // cause: word-as-unsigned
                TagStringIO.tagStringIO().asCompound("{v:mud}"); // wanted: the String "mud"
                // gives: Cannot create unsigned floating point numbers
            }
            case "word-as-number" -> {
                // cause: word-as-number
                System.out.println(TagStringIO.tagStringIO().asCompound("{v:_1}").get("v")); // wanted: the String "_1"
                // gives: IntBinaryTag
            }
            case "legacy-key" -> {
                // cause: legacy-key
                System.out.println(TagStringIO.tagStringIO().asCompound("{a,b:1}").keySet());
                // gives: [a,b]
            }
            case "compound-root" -> {
                // cause: compound-root
                byte[] packet = HexFormat.of().parseHex("08" + "0002" + "6869"); // the String "hi"
                BinaryTagIO.reader().readNameless(new ByteArrayInputStream(packet));
                // gives: Expected root tag to be a
            }
            case "size-limit" -> {
                // cause: size-limit
                // A list of 20,000 Bytes. reader(long) sets another limit.
                byte[] packet = HexFormat.of().parseHex("0a" + "090000" + "01" + "00004e20" + "00".repeat(20_001));
                BinaryTagIO.reader().readNameless(new ByteArrayInputStream(packet));
                // gives: longer than the maximum allowed size of 131082 bytes
            }
            default -> throw new IllegalArgumentException("no such cause");
        }
    }
}
