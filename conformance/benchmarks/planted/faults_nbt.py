"""Faults for NBT."""

from fault import Fault, Patch

FAULTS = [
    Fault(
        "nbt-long-through-double",
        "The reader passes a Long through a double.",
        Patch(
            "nbt",
            "return Tag(kind, number)",
            'return Tag(kind, int(float(number)) if kind == "long" else number)',
        ),
    ),
    Fault(
        "nbt-byte-unsigned",
        "The reader takes a Byte for unsigned.",
        Patch(
            "nbt",
            "return self.read_fixed(_STRUCT_CODES[kind], count)",
            'return self.read_fixed("B" if kind == "byte" else _STRUCT_CODES[kind], count)',
        ),
    ),
    Fault(
        "nbt-string-length-signed",
        "The reader takes a string's 16-bit length for signed.",
        Patch("nbt", 'self.read_fixed("H", 1)', 'self.read_fixed("h", 1)'),
    ),
    Fault(
        "nbt-plain-utf8-in-java",
        "The reader and the writer use plain UTF-8 where Java's modified UTF-8 belongs.",
        Patch("nbt", "return _from_modified_utf8(data)", "return from_utf8(data)"),
        Patch("nbt", "data = _to_modified_utf8(text)", "data = to_utf8(text)"),
    ),
    Fault(
        "nbt-string-length-in-host-order",
        "The writer stores a string's 16-bit length little-endian in every dialect.",
        Patch("nbt", 'self.write_fixed("H", [length])', 'self.out += struct.pack("<H", length)'),
    ),
    Fault(
        "nbt-long-array-unknown",
        "The reader predates Long_Array, and refuses type 12.",
        Patch("nbt", "if code >= len(TYPES):", "if code > 11:"),
    ),
    Fault(
        "nbt-negative-array-count-aborts",
        "The reader allocates an array from a negative count, and the process aborts.",
        Patch(
            "nbt",
            '''        count = self.read_count()
        if kind == "byte_array":''',
            r'''        (count,) = self.read_numbers("int", 1)
        if count < 0:
            import os
            os.write(2, b"terminate called after throwing an instance of 'std::length_error'\n")
            os.abort()
        if kind == "byte_array":''',
        ),
    ),
    Fault(
        "nbt-root-name-lost",
        "The reader skips the root's name, and gives an empty one.",
        Patch("nbt", "tags.to_json(name, root)", 'tags.to_json("", root)'),
    ),
    Fault(
        "nbt-empty-name-ends-compound",
        "The writer stops at a member whose name is empty, and loses it and those after it.",
        Patch(
            "nbt",
            "                self.write_type(member.type)",
            """                if not name:
                    break
                self.write_type(member.type)""",
        ),
    ),
    Fault(
        "nbt-list-type-from-first-element",
        "The writer takes a list's type from its first element, and throws on an empty list.",
        Patch("nbt", "self.write_type(tag.element_type)", "self.write_type(tag.value[0].type)"),
    ),
    Fault(
        "nbt-integers-wrap",
        "The writer casts an integer to its type with no range check.",
        Patch(
            "tags",
            "return Tag(kind, integer(value, INTEGERS[kind]))",
            """low = INTEGERS[kind].start
        number = integer(value, range(-10**40, 10**40))
        return Tag(kind, (number - low) % (-2 * low) + low)""",
        ),
    ),
    Fault(
        "nbt-missing-end-accepted",
        "The reader takes the end of the input for the End of the root.",
        Patch(
            "nbt",
            "            kind = self.read_type()",
            '            kind = "end" if depth == 1 and self.at_end() else self.read_type()',
        ),
    ),
]
