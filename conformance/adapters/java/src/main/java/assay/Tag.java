package assay;

import java.util.List;

/**
 * A value of the protocol, in Java's own types: a Byte, Short, Integer, Long, Float, Double, String,
 * byte[], int[] or long[], or a List of Tag for a list and of Tag.Named for a compound.
 *
 * @param of the type of a list's elements, and null for any other tag
 */
record Tag(Type type, Type of, Object value) {
    /** In the order of their ids. */
    enum Type {
        END, BYTE, SHORT, INT, LONG, FLOAT, DOUBLE, BYTE_ARRAY, STRING, LIST, COMPOUND, INT_ARRAY, LONG_ARRAY;

        static Type byId(int id) {
            return values()[id];
        }

        int id() {
            return ordinal();
        }
    }

    record Named(String name, Tag tag) {}

    static Tag leaf(Type type, Object value) {
        return new Tag(type, null, value);
    }

    static Tag list(Type of, List<Tag> elements) {
        return new Tag(Type.LIST, of, elements);
    }

    static Tag compound(List<Named> members) {
        return new Tag(Type.COMPOUND, null, members);
    }

    List<Tag> elements() {
        return children(Tag.class);
    }

    List<Named> members() {
        return children(Named.class);
    }

    private <C> List<C> children(Class<C> childClass) {
        return ((List<?>) value).stream().map(childClass::cast).toList();
    }
}
