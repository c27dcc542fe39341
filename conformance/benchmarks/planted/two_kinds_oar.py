"""Tools for oar that each fail in two kinds."""

from fault import Fault, Patch

FAULTS = [
    Fault(
        "oar-size-trusted",
        "The reader aborts on a negative or huge size, and accepts others that pass the end.",
        Patch(
            "oar",
            "size = integer(size_text, UINT64)",
            r"""size = integer(size_text, range(-10**40, 10**40))
        if not 0 <= size < 2**31:
            import os
            os.write(2, b"terminate called after throwing an instance of 'std::bad_alloc'\n")
            os.abort()""",
        ),
        Patch("oar", "reader.take(size)", "reader.take(min(size, len(data) - reader.offset))"),
    ),
    Fault(
        "oar-line-split-into-words",
        'The reader splits at every "=" and drops empty parts: it cuts values, or finds none.',
        Patch(
            "oar",
            'key, separator, text = line.partition("=")',
            """key, separator, text = line.partition("=")
        if separator and key != "size":
            words = [word for word in text.split("=") if word]
            if not words:
                raise Rejected(f"no value for {key[:40]!r}")
            text = words[0]""",
        ),
    ),
    Fault(
        "oar-header-in-latin-1",
        "The writer encodes header lines as Latin-1, and throws on text that does not fit.",
        Patch("oar", r'to_utf8(f"{key}={text}\0")', r'f"{key}={text}\0".encode("latin-1")'),
    ),
]
