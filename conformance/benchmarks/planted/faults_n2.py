"""Faults for N2."""

from fault import Fault, Patch

FAULTS = [
    Fault(
        "n2-wide-numbers-as-zigzag",
        "The reader takes a wide signed number for zigzag, as it does an inline one.",
        Patch(
            "n2",
            'int.from_bytes(data, "little", signed=True)',
            'from_zigzag(int.from_bytes(data, "little"))',
        ),
    ),
    Fault(
        "n2-integer-through-double",
        "The reader passes an integer through a double.",
        Patch("n2", '{"num": str(number)}', '{"num": str(int(float(number)))}'),
    ),
    Fault(
        "n2-inline-limit-off-by-one",
        "The writer puts an unsigned 28 in the low bits, where it marks a one-byte number.",
        Patch("n2", "if number <= _MAX_INLINE:", "if number <= _MAX_INLINE + 1:"),
    ),
    Fault(
        "n2-width-forgets-sign-bit",
        "The writer picks a signed number's width from its magnitude, with no room for the sign.",
        Patch("n2", "number, zigzag.bit_length())", "number, (zigzag >> 1).bit_length())"),
        Patch(
            "n2",
            'number.to_bytes(_WIDTHS[low_bits], "little", signed=number < 0)',
            '(number % 256**_WIDTHS[low_bits]).to_bytes(_WIDTHS[low_bits], "little")',
        ),
    ),
    Fault(
        "n2-string-length-in-characters",
        "The writer gives a string's length in characters.",
        Patch(
            "n2",
            "self.write_bytes(_STR, to_utf8(value))",
            """self.out += to_utf8(value)
            self.write_unsigned(_STR, len(value))""",
        ),
    ),
    Fault(
        "n2-list-written-forwards",
        "The writer stores a list's items first to last.",
        Patch("n2", "in reversed(items):", "in items:"),
    ),
    Fault(
        "n2-bad-utf8-replaced",
        "The reader replaces bytes that are not UTF-8 instead of refusing them.",
        Patch("common", "data.decode()", 'data.decode(errors="replace")'),
    ),
    Fault(
        "n2-key-without-value-throws",
        "The reader indexes past the end of a map whose last key has no value, and throws.",
        Patch(
            "n2",
            """        if len(items) % 2:
            raise Rejected("map has a key without a value")
        return _make_map(keys=items[::2], values=items[1::2]), start""",
            """        pairs = [[items[i], items[i + 1]] for i in range(0, len(items), 2)]
        return {"map": pairs}, start""",
        ),
    ),
    Fault(
        "n2-schema-cached-by-size",
        "The reader caches a document's key lists by their byte length, and not by their place.",
        Patch(
            "n2",
            "        self.shortcuts: dict[int, int] = {}",
            """        self.shortcuts: dict[int, int] = {}
        self.schemas: dict[int, Json] = {}""",
        ),
        Patch(
            "n2",
            "keys = self.read_target(list_end, depth)",
            "keys = self.schemas.setdefault(schema.number, self.read_target(list_end, depth))",
        ),
    ),
    Fault(
        "n2-pointer-counts-from-last-byte",
        "The reader counts an offset from a header's last byte, which is wrong for a wide header.",
        Patch("n2", "return self.start - self.number", "return self.end - 1 - self.number"),
    ),
    Fault(
        "n2-only-string-keys",
        "The reader and the writer refuse a map key that is not a string.",
        Patch(
            "n2",
            "        items = [_join_if_chain(child) for child in children]",
            """        items = [_join_if_chain(child) for child in children]
        if header.kind == _MAP:
            for key in items[::2]:
                expect(key, str)""",
        ),
        Patch(
            "n2",
            "    pairs = [[key, value] for key, value in zip(keys, values)]",
            "    pairs = [[expect(key, str), value] for key, value in zip(keys, values)]",
        ),
        Patch("n2", "_encode_at(key, ", "_encode_at(expect(key, str), "),
    ),
    Fault(
        "n2-stacked-extensions-spin",
        "The reader skips an EXT under another EXT without moving on, and never ends.",
        Patch(
            "n2",
            "header = self.read_header(ext.start, floor)",
            """header = self.read_header(ext.start, floor)
        while header.kind == self.dialect.ext_code:
            header = self.read_header(ext.start, floor)""",
        ),
    ),
]
