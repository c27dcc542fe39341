"""Tools for NAR that each fail in two kinds."""

from fault import Fault, Patch

FAULTS = [
    Fault(
        "nar-reads-without-bounds",
        "The reader throws on a header that is cut short, and accepts data that is cut short.",
        Patch(
            "nar",
            "header = reader.take(_HEADER.size)",
            """header = data[reader.offset:reader.offset + _HEADER.size]
        reader.offset += len(header)""",
        ),
        Patch(
            "nar",
            "piece = reader.take(length)",
            "piece = reader.take(min(length, len(reader.data) - reader.offset))",
        ),
        Patch(
            "nar",
            "reader.take(_padding_size(length))",
            "reader.take(min(_padding_size(length), len(reader.data) - reader.offset))",
        ),
    ),
    Fault(
        "nar-compression-check-swapped",
        "Each compression flag is checked against the length of the other piece.",
        Patch(
            "nar",
            "(_COMPRESSED_1, item.data1), (_COMPRESSED_2, item.data2)",
            "(_COMPRESSED_1, item.data2), (_COMPRESSED_2, item.data1)",
        ),
    ),
    Fault(
        "nar-path-as-c-string",
        "The reader cuts a path at its first NUL, and refuses a path that is not UTF-8.",
        Patch(
            "nar",
            "        items.append(_to_json(item))",
            r"""        if magic == _FILE and not flags & _COMPRESSED_1:
            from common import from_utf8
            path = data1.partition(b"\0")[0]
            from_utf8(path)
            item = item._replace(data1=path)
        items.append(_to_json(item))""",
        ),
    ),
]
