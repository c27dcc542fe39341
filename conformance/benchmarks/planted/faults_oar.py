"""Faults for oar."""

from fault import Fault, Patch

FAULTS = [
    Fault(
        "oar-splits-at-last-equals",
        'The reader splits a header line at its last "=".',
        Patch("oar", 'line.partition("=")', 'line.rpartition("=")'),
    ),
    Fault(
        "oar-values-trimmed",
        "The reader and the writer trim white space from the edges of a value.",
        Patch("oar", "header[key] = text", "header[key] = text.strip()"),
    ),
    Fault(
        "oar-keys-lower-cased",
        "The reader and the writer fold keys to lower case.",
        Patch("oar", "    if not key:", "    key = key.lower()\n    if not key:"),
    ),
    Fault(
        "oar-size-with-zero-is-octal",
        "The reader takes a size with a leading zero for octal, as strtol does with base 0.",
        Patch(
            "oar",
            "size = integer(size_text, UINT64)",
            """size = integer(size_text, UINT64)
        if size_text.startswith("0"):
            try:
                size = int(size_text, 8)
            except ValueError:
                raise Rejected(f"invalid size {size_text!r}") from None""",
        ),
    ),
    Fault(
        "oar-missing-size-throws",
        "The reader throws on a header that has no size.",
        Patch("oar", 'header.get("size", "0")', 'header["size"]'),
    ),
    Fault(
        "oar-short-data-accepted",
        "The reader takes what is left when a size passes the end of the archive.",
        Patch("oar", "reader.take(size)", "reader.take(min(size, len(data) - reader.offset))"),
    ),
    Fault(
        "oar-header-read-as-latin-1",
        "The reader decodes header lines as Latin-1.",
        Patch("oar", "from_utf8(raw_line)", 'raw_line.decode("latin-1")'),
    ),
    Fault(
        "oar-writes-nul-in-value",
        "The writer does not look for NUL in a value.",
        Patch("oar", r' or "\0" in text', ""),
    ),
    Fault(
        "oar-no-blank-line-without-data",
        "The writer ends a header with its blank line only when data follows.",
        Patch("oar", r'out += b"\0"', r'out += b"\0" if content else b""'),
    ),
    Fault(
        "oar-size-written-in-hex",
        "The writer prints a size in hexadecimal.",
        Patch("oar", "str(len(content))", 'f"{len(content):x}"'),
    ),
    Fault(
        "oar-long-line-aborts",
        "A header line of 1,024 bytes or more overruns the reader's buffer and aborts the process.",
        Patch(
            "oar",
            r'reader.take_until(b"\0"):',
            r"""reader.take_until(b"\0"):
        if len(raw_line) >= 1024:
            import os
            os.write(2, b"*** stack smashing detected ***: terminated\n")
            os.abort()""",
        ),
    ),
    Fault(
        "oar-filename-required",
        "The writer refuses a member that has no filename.",
        Patch(
            "oar",
            "header = _load_header(member)",
            """header = _load_header(member)
        if "filename" not in header:
            raise Rejected("invalid argument")""",
        ),
    ),
]
