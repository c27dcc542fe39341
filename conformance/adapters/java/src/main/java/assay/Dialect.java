package assay;

/** The forms of NBT (docs/formats/nbt.md and snbt.md). */
enum Dialect {
    JAVA("nbt"),
    NETWORK("nbt@network"),
    BEDROCK("nbt@bedrock"),
    VARINT("nbt@varint"),
    SNBT("snbt");

    /** The dialect's name in the protocol. */
    final String format;

    Dialect(String format) {
        this.format = format;
    }

    static Dialect of(String format) {
        for (Dialect dialect : values()) {
            if (dialect.format.equals(format)) {
                return dialect;
            }
        }
        throw new IllegalArgumentException("unknown format " + format);
    }
}
