"""Held-out faults for ntar."""

from fault import Fault, Patch

FAULTS = [
    Fault(
        "ntar-cut-key-length-ends-archive",
        "The reader takes a short read of a key's length for the end of the archive.",
        Patch("ntar", "while not reader.at_end():", "while len(data) - reader.offset >= 4:"),
    ),
    Fault(
        "ntar-empty-file-throws",
        "The reader maps its input into memory, which throws when there are no bytes.",
        Patch(
            "ntar",
            "    reader = Reader(data)",
            """    import mmap
    with mmap.mmap(-1, len(data)) as mapped:
        mapped.write(data)
        reader = Reader(mapped[:])""",
        ),
    ),
    Fault(
        "ntar-low-length-byte-signed",
        "The reader extends the sign of a length's last byte as it joins the four.",
        Patch(
            "ntar",
            "    return reader.take(length)",
            "    return reader.take(length | -256 if prefix[3] >= 0x80 else length)",
        ),
    ),
    Fault(
        "ntar-writes-question-marks-in-key",
        'The writer puts "?" for the characters of a key that are not ASCII.',
        Patch(
            "ntar",
            'text_field(entry, "key")',
            'text_field(entry, "key").encode("ascii", "replace").decode()',
        ),
    ),
    Fault(
        "ntar-control-character-in-key-refused",
        "The writer asks for a printable key, where any ASCII will do.",
        Patch(
            "ntar",
            '        content = hex_field(entry, "value")',
            """        if not key.isprintable():
            raise Rejected("key is not ASCII")
        content = hex_field(entry, "value")""",
        ),
    ),
    Fault(
        "ntar-stream-capped-at-content-size",
        "The writer deflates into a buffer only 16 bytes longer than the content, and cuts there.",
        Patch("ntar", "_with_length(stream)", "_with_length(stream[:len(content) + 16])"),
    ),
    Fault(
        "ntar-zlib-error-escapes",
        "The reader catches the wrong exception around zlib, and throws on a broken stream.",
        Patch("ntar", "except zlib.error as error:", "except OSError as error:"),
    ),
    Fault(
        "ntar-ratio-limit-of-100",
        "The reader takes content over 100 times the size of its stream for a bomb.",
        Patch("ntar", "_inflate(stream, room)", "_inflate(stream, min(room, 100 * len(stream)))"),
    ),
    Fault(
        "ntar-gzip-accepted",
        "The reader lets zlib detect the wrapper, and so takes a gzip stream.",
        Patch("ntar", "    try:\n", "    inflater = zlib.decompressobj(32 + 15)\n    try:\n"),
    ),
    Fault(
        "ntar-empty-content-dropped",
        "The reader leaves out an entry that inflates to nothing.",
        Patch(
            "ntar",
            "        room -= len(content)",
            """        if not content:
            continue
        room -= len(content)""",
        ),
    ),
    Fault(
        "ntar-preset-dictionary-spins",
        "The reader calls zlib again and again while it asks for a preset dictionary.",
        Patch(
            "ntar",
            "def _inflate(stream: bytes, limit: int) -> bytes:",
            """def _needs_dictionary(stream: bytes) -> bool:
    try:
        zlib.decompressobj().decompress(stream, 1)
    except zlib.error as error:
        return str(error).startswith("Error 2 ")
    return False


def _inflate(stream: bytes, limit: int) -> bytes:
    while _needs_dictionary(stream):
        pass""",
        ),
    ),
    Fault(
        "ntar-content-through-text",
        "The reader holds content as text, and replaces the bytes that are not UTF-8.",
        Patch("ntar", "content.hex()", 'content.decode(errors="replace").encode().hex()'),
    ),
]
