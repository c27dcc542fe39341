"""Faults for NAR."""

from fault import Fault, Patch

FAULTS = [
    Fault(
        "nar-aligned-data-padded",
        "The reader and the writer put 8 bytes of padding after data that is already aligned.",
        Patch("nar", "return -length % 8", "return 8 - length % 8 if length else 0"),
    ),
    Fault(
        "nar-pads-with-spaces",
        "The writer fills padding with spaces.",
        Patch("nar", "bytes(padding_size)", 'b" " * padding_size'),
    ),
    Fault(
        "nar-version-in-16-bits",
        "The reader keeps only the low 16 bits of the version.",
        Patch("nar", "item.flags >> _VERSION_SHIFT", "item.flags >> _VERSION_SHIFT & 0xFFFF"),
    ),
    Fault(
        "nar-version-wraps",
        "The writer shifts a version into place with no range check, and its top bits fall off.",
        Patch("nar", '"version"), _VERSIONS)', '"version"), range(-2**64, 2**64)) % 2**18'),
    ),
    Fault(
        "nar-executable-is-bit-31",
        "The reader and the writer take bit 31 for the executable flag, as a 32-bit shift gives.",
        Patch("nar", '"executable": 1 << 63', '"executable": 1 << 31'),
    ),
    Fault(
        "nar-compression-bits-swapped",
        "The reader and the writer swap the flags for a compressed path and compressed data.",
        Patch("nar", "_COMPRESSED_1 = 1 << 0", "_COMPRESSED_1 = 1 << 1"),
        Patch("nar", "_COMPRESSED_2 = 1 << 1", "_COMPRESSED_2 = 1 << 0"),
    ),
    Fault(
        "nar-bare-compression-header-refused",
        "The reader and the writer refuse compressed data of exactly 8 bytes.",
        Patch("nar", "len(piece) < 8", "len(piece) <= 8"),
    ),
    Fault(
        "nar-cut-header-throws",
        "The reader unpacks a header without checking that all of it is there, and throws.",
        Patch(
            "nar",
            "reader.take(_HEADER.size)",
            "reader.take(min(_HEADER.size, len(data) - reader.offset))",
        ),
    ),
    Fault(
        "nar-huge-length-aborts",
        "The reader allocates what a length asks for before checking it, and aborts on a huge one.",
        Patch(
            "nar",
            "    piece = reader.take(length)",
            r"""    if length >= 1 << 32:
        import os
        os.write(2, b"memory allocation of %d bytes failed\n" % length)
        os.abort()
    piece = reader.take(length)""",
        ),
    ),
    Fault(
        "nar-path-through-utf8",
        "The reader holds a path as text, and replaces the bytes that are not UTF-8.",
        Patch(
            "nar",
            '"path": item.data1.hex()',
            '"path": item.data1.decode(errors="replace").encode().hex()',
        ),
    ),
    Fault(
        "nar-other-flags-signed",
        "The reader gives the flags of an unknown item as a signed number.",
        Patch("nar", "str(item.flags)", "str(item.flags - (item.flags >> 63 << 64))"),
    ),
    Fault(
        "nar-path-limit-of-100",
        "The writer cuts a path at 100 bytes, the size of tar's name field.",
        Patch("nar", 'hex_field(value, "path")', 'hex_field(value, "path")[:100]'),
    ),
]
