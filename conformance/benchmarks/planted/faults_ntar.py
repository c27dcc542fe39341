"""Faults for ntar."""

from fault import Fault, Patch

FAULTS = [
    Fault(
        "ntar-writes-little-endian",
        "The writer stores lengths in little-endian order.",
        Patch("ntar", 'to_bytes(4, "big")', 'to_bytes(4, "little")'),
    ),
    Fault(
        "ntar-length-in-16-bits",
        "The reader keeps only the low 16 bits of a length.",
        Patch("ntar", 'from_bytes(prefix, "big")', 'from_bytes(prefix, "big") & 0xFFFF'),
    ),
    Fault(
        "ntar-first-key-wins",
        "The reader keeps the first entry of a repeated key.",
        Patch(
            "ntar",
            " = _read_sized(reader)\n\n",
            " = streams.get(key, _read_sized(reader))\n\n",
        ),
    ),
    Fault(
        "ntar-key-as-c-string",
        "The reader and the writer end a key at its first NUL.",
        Patch("ntar", "key.decode()", r'key.decode().partition("\0")[0]'),
        Patch("ntar", "key.encode()", r'key.encode().partition(b"\0")[0]'),
    ),
    Fault(
        "ntar-empty-key-ends-archive",
        "The reader takes a key length of zero for the end of the archive.",
        Patch(
            "ntar",
            "key = _read_sized(reader)",
            """key = _read_sized(reader)
        if not key:
            break""",
        ),
    ),
    Fault(
        "ntar-key-not-checked",
        "The reader decodes a key as UTF-8 unchecked, so a high byte passes or throws.",
        Patch(
            "ntar",
            """
        if not key.isascii():
            raise Rejected("key is not ASCII")
        streams[key]""",
            """
        streams[key]""",
        ),
    ),
    Fault(
        "ntar-checksum-ignored",
        "The reader inflates a stream whatever its Adler-32 says.",
        Patch(
            "ntar",
            '        raise Rejected(f"broken zlib stream',
            """        if "incorrect data check" in str(error):
            return zlib.decompressobj(-15).decompress(stream[2:])
        raise Rejected(f"broken zlib stream""",
        ),
    ),
    Fault(
        "ntar-empty-stream-spins",
        "The reader calls zlib until it has taken some input, which for an empty stream is never.",
        Patch(
            "ntar",
            "        content = inflater.decompress(stream, limit + 1)",
            """        while True:
            content = inflater.decompress(stream, limit + 1)
            if len(inflater.unconsumed_tail) < len(stream):
                break""",
        ),
    ),
    Fault(
        "ntar-only-default-zlib-header",
        "The reader knows a zlib stream by the bytes 78 9c, and refuses other levels and windows.",
        Patch(
            "ntar",
            "    inflater = zlib.decompressobj()",
            r"""    if len(stream) >= 2 and stream[:2] != b"\x78\x9c":
        raise Rejected("not in zlib format")
    inflater = zlib.decompressobj()""",
        ),
    ),
    Fault(
        "ntar-inflates-one-buffer",
        "The reader returns only the first 4,096 bytes of an entry's content.",
        Patch("ntar", "    return content", "    return content[:4096]"),
    ),
    Fault(
        "ntar-empty-content-has-no-stream",
        "The writer stores no zlib stream at all for empty content.",
        Patch("ntar", "zlib.compress(content)", 'zlib.compress(content) if content else b""'),
    ),
    Fault(
        "ntar-end-of-stream-not-checked",
        "The reader returns what it has inflated when a stream stops short of its end.",
        Patch(
            "ntar",
            """    if not inflater.eof:
        raise Rejected("zlib stream is cut short")
""",
            "",
        ),
    ),
]
