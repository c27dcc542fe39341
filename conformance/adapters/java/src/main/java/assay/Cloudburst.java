package assay;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.cloudburstmc.nbt.NbtList;
import org.cloudburstmc.nbt.NbtMap;
import org.cloudburstmc.nbt.NbtMapBuilder;
import org.cloudburstmc.nbt.NbtType;
import org.cloudburstmc.nbt.NbtUtils;

/** CloudburstMC's NBT, with its default limits. Its leaves are Java's own types, as a Tag's are. */
final class Cloudburst implements Library<Object> {
    @Override
    public List<Dialect> dialects() {
        return List.of(Dialect.JAVA, Dialect.NETWORK, Dialect.BEDROCK, Dialect.VARINT);
    }

    // What the library calls "network" is Bedrock's. For Java Edition's, it reads and
    // writes a bare payload, and leaves the type byte to its caller.
    @Override
    public Object read(InputStream input, Dialect dialect) throws IOException {
        return switch (dialect) {
            case JAVA -> NbtUtils.createReader(input).readTag();
            case BEDROCK -> NbtUtils.createReaderLE(input).readTag();
            case VARINT -> NbtUtils.createNetworkReader(input).readTag();
            case NETWORK -> {
                int typeId = new DataInputStream(input).readUnsignedByte();
                yield NbtUtils.createReader(input).readValue(NbtType.byId(typeId));
            }
            case SNBT -> throw new Unsupported("the library has no SNBT");
        };
    }

    @Override
    public void write(Object root, OutputStream output, Dialect dialect) throws IOException {
        switch (dialect) {
            case JAVA -> NbtUtils.createWriter(output).writeTag(root);
            case BEDROCK -> NbtUtils.createWriterLE(output).writeTag(root);
            case VARINT -> NbtUtils.createNetworkWriter(output).writeTag(root);
            case NETWORK -> {
                output.write(NbtType.byClass(root.getClass()).getId());
                NbtUtils.createWriter(output).writeValue(root);
            }
            case SNBT -> throw new Unsupported("the library has no SNBT");
        }
    }

    @Override
    public Tag.Named toProtocol(Object root) {
        return new Tag.Named("", toTag(root));
    }

    @Override
    public Object fromProtocol(Tag.Named root) {
        if (!root.name().isEmpty()) {
            throw new Unsupported("the writer takes no name for the root");
        }
        return toValue(root.tag());
    }

    private static Tag toTag(Object value) {
        if (value == null) {
            // An element of a list of End. Any stand-in shows that the list was accepted.
            return Tag.compound(List.of());
        }
        if (value instanceof NbtList<?> list) {
            Tag.Type of = Tag.Type.byId(list.getType().getId());
            return Tag.list(of, list.stream().map(Cloudburst::toTag).toList());
        }
        if (value instanceof NbtMap map) {
            List<Tag.Named> members = new ArrayList<>();
            for (Map.Entry<String, Object> member : map.entrySet()) {
                members.add(new Tag.Named(member.getKey(), toTag(member.getValue())));
            }
            return Tag.compound(members);
        }
        Tag.Type type = Tag.Type.byId(NbtType.byClass(value.getClass()).getId());
        return Tag.leaf(type, value);
    }

    private static Object toValue(Tag tag) {
        return switch (tag.type()) {
            case LIST -> toList(NbtType.byId(tag.of().id()), tag);
            case COMPOUND -> toMap(tag);
            default -> tag.value();
        };
    }

    private static <E> NbtList<E> toList(NbtType<E> of, Tag tag) {
        List<E> elements = new ArrayList<>();
        for (Tag element : tag.elements()) {
            if (element.type() != tag.of()) {
                throw new Unsupported("an NbtList<E> holds only its own type");
            }
            elements.add(of.getTagClass().cast(toValue(element)));
        }
        return new NbtList<>(of, elements);
    }

    private static NbtMap toMap(Tag tag) {
        NbtMapBuilder map = NbtMap.builder();
        for (Tag.Named member : tag.members()) {
            map.put(member.name(), toValue(member.tag()));
        }
        return map.build();
    }
}
