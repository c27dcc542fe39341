package reproductions;

// setup
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.cloudburstmc.nbt.NbtMap;
import org.cloudburstmc.nbt.NbtUtils;
// end of setup

/** Shows the cause in cloudburst-nbt.known that its argument names. */
public final class CloudburstNbt {
    private CloudburstNbt() {}

    public static void main(String[] args) throws IOException {
        switch (args[args.length - 1]) {
            case "false-count" -> {
                // cause: false-count
                byte[] file = HexFormat.of().parseHex("0a0000" + "070000" + "7fffffff");
                NbtUtils.createReader(new ByteArrayInputStream(file), 1024).readTag(); // even with a maxReadSize
                // gives: java.lang.OutOfMemoryError
            }
            case "list-of-end" -> {
                // cause: list-of-end
                // Wanted: an error. The count 7fffffff fills the heap, even with a maxReadSize.
                byte[] file = HexFormat.of().parseHex("0a0000" + "09000161" + "00" + "00000003" + "00");
                NbtMap root = (NbtMap) NbtUtils.createReader(new ByteArrayInputStream(file), 1024).readTag();
                System.out.println(Arrays.toString(((List<?>) root.get("a")).toArray()));
                // gives: [null, null, null]
            }
            case "wrapped-length" -> {
                // cause: wrapped-length
                var file = new ByteArrayOutputStream();
                NbtUtils.createWriterLE(file).writeTag(NbtMap.builder().putString("a", "x".repeat(65_536)).build());
                // Wanted: an error, and not the length 0000.
                System.out.println(HexFormat.of().formatHex(file.toByteArray(), 0, 11));
                // gives: 0a00000801006100007878
            }
            case "depth-limit" -> {
                // cause: depth-limit
                byte[] file = HexFormat.of().parseHex("0a0000".repeat(18) + "00".repeat(18));
                NbtUtils.createReader(new ByteArrayInputStream(file)).readTag(); // readTag(int) sets another limit
                // gives: NBT compound is too deeply nested
            }
            case "root-name" -> {
                // cause: root-name
                byte[] file = HexFormat.of().parseHex("0a000161" + "00"); // an empty root named "a"
                var copy = new ByteArrayOutputStream();
                NbtUtils.createWriter(copy).writeTag(NbtUtils.createReader(new ByteArrayInputStream(file)).readTag());
                System.out.println(HexFormat.of().formatHex(copy.toByteArray()));
                // gives: 0a000000
            }
            default -> throw new IllegalArgumentException("no such cause");
        }
    }
}
