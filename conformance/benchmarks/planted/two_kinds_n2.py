"""Tools for N2 that each fail in two kinds."""

from fault import Fault, Patch

FAULTS = [
    Fault(
        "n2-wide-header-big-endian",
        "The reader takes a wide header as big-endian: it misreads numbers and refuses lengths.",
        Patch(
            "n2",
            'int.from_bytes(self.data[start:last], "little")',
            'int.from_bytes(self.data[start:last], "big")',
        ),
    ),
    Fault(
        "n2-schema-size-not-compared",
        "The reader throws on a schema with too few keys, and accepts a map with an odd body.",
        Patch(
            "n2",
            'raise Rejected("schema has fewer keys than its map has values")',
            "keys = [keys[index] for index in range(len(values))]",
        ),
        Patch("n2", 'raise Rejected("map has a key without a value")', "items.append(None)"),
    ),
    Fault(
        "n2-text-as-ascii",
        "The reader refuses a string that is not ASCII, and the writer sizes one in characters.",
        Patch(
            "n2",
            "return from_utf8(body), start",
            """if not body.isascii():
                    raise Rejected("unexpected byte in string")
                return from_utf8(body), start""",
        ),
        Patch(
            "n2",
            "self.write_bytes(_STR, to_utf8(value))",
            """self.out += to_utf8(value)
            self.write_unsigned(_STR, len(value))""",
        ),
    ),
]
