"""Held-out faults for NBT."""

from fault import Fault, Patch

FAULTS = [
    Fault(
        "nbt-varint-count-not-zigzag",
        "The writer stores a count as an unsigned varint, as it does a string's length.",
        Patch(
            "nbt",
            '        self.write_numbers("int", [count])',
            """        if self.dialect.varints:
            self.write_varint(count)
        else:
            self.write_numbers("int", [count])""",
        ),
    ),
    Fault(
        "nbt-varint-has-no-byte-limit",
        "The reader follows a varint's continuation bits for as long as the input lasts.",
        Patch("nbt", "range(0, bits, 7)", "range(0, 7 * len(self.data), 7)"),
    ),
    Fault(
        "nbt-varint-long-in-32-bits",
        "The reader uses its 32-bit varint routine for a Long, and refuses a large one.",
        Patch("nbt", "bits = _VARINT_BITS[kind]", 'bits = _VARINT_BITS["int"]'),
    ),
    Fault(
        "nbt-surrogate-offset-not-taken",
        "The writer splits a character into surrogates without first taking 0x10000 from it.",
        Patch("nbt", "ord(match[0]) - 0x10000", "ord(match[0]) & 0xFFFFF"),
    ),
    Fault(
        "nbt-floats-always-big-endian",
        "The reader follows the dialect's byte order for integers, but not for floats.",
        Patch(
            "nbt",
            '        layout = f"{self.dialect.byte_order}{count}{code}"',
            """        byte_order = ">" if code in "fd" else self.dialect.byte_order
        layout = f'{byte_order}{count}{code}'""",
        ),
    ),
    Fault(
        "nbt-float-zero-loses-sign",
        "The writer has a shortcut for a float that equals zero, and so stores -0 as 0.",
        Patch("nbt", "[tag.value])", "[tag.value or 0])"),
    ),
    Fault(
        "nbt-list-of-end-throws",
        "The reader looks up a payload routine for a list of End with elements, and throws.",
        Patch(
            "nbt",
            'raise Rejected("list of End has elements")',
            "_STRUCT_CODES[element_type]",
        ),
    ),
    Fault(
        "nbt-deep-tree-aborts",
        "The reader's stack holds 100 containers, and the process aborts on a deeper tree.",
        Patch(
            "nbt",
            "        check_depth(depth)",
            r"""        if depth > 100:
            import os
            os.write(2, b"fatal runtime error: stack overflow\n")
            os.abort()""",
        ),
    ),
    Fault(
        "nbt-names-compared-without-case",
        "The reader takes names that differ only in case for a repeat, and refuses them.",
        Patch("nbt", "if name in members:", "if name.lower() in map(str.lower, members):"),
    ),
    Fault(
        "nbt-long-string-cut",
        "The writer cuts a string at 65,535 bytes instead of refusing it.",
        Patch(
            "nbt",
            "        length = len(data)",
            """        if not self.dialect.varints:
            data = data[:0xFFFF]
        length = len(data)""",
        ),
    ),
    Fault(
        "nbt-network-root-must-be-compound",
        "The reader and the writer ask for a compound at the root in the network dialect too.",
        Patch("nbt", ' != "compound" and not dialect.bare_root:', ' != "compound":'),
    ),
    Fault(
        "nbt-byte-array-count-in-16-bits",
        "The writer passes a Byte_Array's count through 16 bits, and then stores all its bytes.",
        Patch(
            "nbt",
            """            self.write_count(len(tag.value))
            self.write_numbers(ARRAYS""",
            """            count = len(tag.value)
            self.write_count(count & 0xFFFF if tag.type == "byte_array" else count)
            self.write_numbers(ARRAYS""",
        ),
    ),
]
