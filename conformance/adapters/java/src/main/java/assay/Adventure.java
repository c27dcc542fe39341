package assay;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import net.kyori.adventure.nbt.BinaryTag;
import net.kyori.adventure.nbt.BinaryTagIO;
import net.kyori.adventure.nbt.ByteArrayBinaryTag;
import net.kyori.adventure.nbt.ByteBinaryTag;
import net.kyori.adventure.nbt.CompoundBinaryTag;
import net.kyori.adventure.nbt.DoubleBinaryTag;
import net.kyori.adventure.nbt.FloatBinaryTag;
import net.kyori.adventure.nbt.IntArrayBinaryTag;
import net.kyori.adventure.nbt.IntBinaryTag;
import net.kyori.adventure.nbt.ListBinaryTag;
import net.kyori.adventure.nbt.LongArrayBinaryTag;
import net.kyori.adventure.nbt.LongBinaryTag;
import net.kyori.adventure.nbt.ShortBinaryTag;
import net.kyori.adventure.nbt.StringBinaryTag;
import net.kyori.adventure.nbt.TagStringIO;

/** adventure-nbt, with its default reader and its default TagStringIO. */
final class Adventure implements Library<Map.Entry<String, ? extends BinaryTag>> {
    @Override
    public List<Dialect> dialects() {
        return List.of(Dialect.JAVA, Dialect.NETWORK, Dialect.SNBT);
    }

    @Override
    public Map.Entry<String, ? extends BinaryTag> read(InputStream input, Dialect dialect) throws IOException {
        return switch (dialect) {
            case SNBT -> Map.entry("", TagStringIO.tagStringIO().asTag(Utf8.read(input)));
            case NETWORK -> Map.entry("", BinaryTagIO.reader().readNameless(input));
            default -> BinaryTagIO.reader().readNamed(input);
        };
    }

    @Override
    public void write(Map.Entry<String, ? extends BinaryTag> file, OutputStream output, Dialect dialect)
            throws IOException {
        if (dialect == Dialect.SNBT) {
            Utf8.write(TagStringIO.tagStringIO().asString(file.getValue()), output);
        } else if (!(file.getValue() instanceof CompoundBinaryTag root)) {
            throw new Unsupported("the binary writer takes only a compound");
        } else if (dialect == Dialect.NETWORK) {
            BinaryTagIO.writer().writeNameless(root, output);
        } else {
            BinaryTagIO.writer().writeNamed(Map.entry(file.getKey(), root), output);
        }
    }

    @Override
    public Tag.Named toProtocol(Map.Entry<String, ? extends BinaryTag> file) {
        return new Tag.Named(file.getKey(), toTag(file.getValue()));
    }

    @Override
    public Map.Entry<String, BinaryTag> fromProtocol(Tag.Named root) {
        return Map.entry(root.name(), toBinaryTag(root.tag()));
    }

    private static Tag toTag(BinaryTag tag) {
        Tag.Type type = Tag.Type.byId(tag.type().id());
        return switch (type) {
            case BYTE -> Tag.leaf(type, ((ByteBinaryTag) tag).value());
            case SHORT -> Tag.leaf(type, ((ShortBinaryTag) tag).value());
            case INT -> Tag.leaf(type, ((IntBinaryTag) tag).value());
            case LONG -> Tag.leaf(type, ((LongBinaryTag) tag).value());
            case FLOAT -> Tag.leaf(type, ((FloatBinaryTag) tag).value());
            case DOUBLE -> Tag.leaf(type, ((DoubleBinaryTag) tag).value());
            case STRING -> Tag.leaf(type, ((StringBinaryTag) tag).value());
            case BYTE_ARRAY -> Tag.leaf(type, ((ByteArrayBinaryTag) tag).value());
            case INT_ARRAY -> Tag.leaf(type, ((IntArrayBinaryTag) tag).value());
            case LONG_ARRAY -> Tag.leaf(type, ((LongArrayBinaryTag) tag).value());
            case LIST -> fromList((ListBinaryTag) tag);
            case COMPOUND -> fromCompound((CompoundBinaryTag) tag);
            case END -> throw new Unsupported("End has no value");
        };
    }

    private static Tag fromList(ListBinaryTag list) {
        Tag.Type of = Tag.Type.byId(list.elementType().id());
        return Tag.list(of, list.stream().map(Adventure::toTag).toList());
    }

    private static Tag fromCompound(CompoundBinaryTag compound) {
        List<Tag.Named> members = new ArrayList<>();
        for (Map.Entry<String, ? extends BinaryTag> member : compound) {
            members.add(new Tag.Named(member.getKey(), toTag(member.getValue())));
        }
        return Tag.compound(members);
    }

    private static BinaryTag toBinaryTag(Tag tag) {
        Object value = tag.value();
        return switch (tag.type()) {
            case BYTE -> ByteBinaryTag.byteBinaryTag((Byte) value);
            case SHORT -> ShortBinaryTag.shortBinaryTag((Short) value);
            case INT -> IntBinaryTag.intBinaryTag((Integer) value);
            case LONG -> LongBinaryTag.longBinaryTag((Long) value);
            case FLOAT -> FloatBinaryTag.floatBinaryTag((Float) value);
            case DOUBLE -> DoubleBinaryTag.doubleBinaryTag((Double) value);
            case STRING -> StringBinaryTag.stringBinaryTag((String) value);
            case BYTE_ARRAY -> ByteArrayBinaryTag.byteArrayBinaryTag((byte[]) value);
            case INT_ARRAY -> IntArrayBinaryTag.intArrayBinaryTag((int[]) value);
            case LONG_ARRAY -> LongArrayBinaryTag.longArrayBinaryTag((long[]) value);
            case LIST -> toList(tag);
            case COMPOUND -> toCompound(tag);
            case END -> throw new Unsupported("End has no value");
        };
    }

    /** This builder also takes mixed types, which the writer boxes. */
    private static ListBinaryTag toList(Tag tag) {
        ListBinaryTag.Builder<BinaryTag> list = ListBinaryTag.heterogeneousListBinaryTag();
        for (Tag element : tag.elements()) {
            list.add(toBinaryTag(element));
        }
        return list.build();
    }

    private static CompoundBinaryTag toCompound(Tag tag) {
        CompoundBinaryTag.Builder compound = CompoundBinaryTag.builder();
        for (Tag.Named member : tag.members()) {
            compound.put(member.name(), toBinaryTag(member.tag()));
        }
        return compound.build();
    }
}
