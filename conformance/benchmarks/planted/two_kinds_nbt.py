"""Tools for NBT that each fail in two kinds."""

from fault import Fault, Patch

FAULTS = [
    Fault(
        "nbt-array-count-trusted",
        "The reader aborts on an array's negative count, and cuts a count that passes the end.",
        Patch("nbt", 'raise Rejected("negative count")', "pass"),
        Patch(
            "nbt",
            "data = self.take(count)",
            """left = len(self.data) - self.offset
            data = self.take(count if count <= left else max(left - 1, 0))""",
        ),
        Patch(
            "nbt",
            '        if kind == "byte_array":',
            r"""        if count < 0:
            import os
            os.write(2, b"capacity overflow\n")
            os.abort()
        if kind == "byte_array":""",
        ),
    ),
    Fault(
        "nbt-end-tag-mishandled",
        "The reader refuses an empty list of End, and accepts a root that lacks its End tag.",
        Patch("nbt", 'element_type == "end" and count:', 'element_type == "end":'),
        Patch(
            "nbt",
            """            kind = self.read_type()
            if kind == "end":""",
            """            kind = "end" if depth == 1 and self.at_end() else self.read_type()
            if kind == "end":""",
        ),
    ),
    Fault(
        "nbt-long-narrowed-to-int",
        "The reader keeps 32 bits of a long, and the writer throws on wider ones in an array.",
        Patch(
            "nbt",
            "return Tag(kind, number)",
            """if kind == "long":
                number = (number + 2**31) % 2**32 - 2**31
            return Tag(kind, number)""",
        ),
        Patch(
            "nbt",
            "self.write_numbers(ARRAYS[tag.type], tag.value)",
            'self.write_numbers(ARRAYS[tag.type], array("i", tag.value))',
        ),
    ),
]
