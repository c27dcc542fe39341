"""Held-out faults for oar."""

from fault import Fault, Patch

FAULTS = [
    Fault(
        "oar-leading-magic-ends-archive",
        "The reader takes any file that starts with the magic line for an empty archive.",
        Patch("oar", "data == _MAGIC_FILE", "data.startswith(_MAGIC_FILE)"),
    ),
    Fault(
        "oar-repeated-key-overwrites",
        "The reader and the writer let a repeated key replace the earlier one.",
        Patch("oar", '    if key in header:\n        raise Rejected("repeated key")\n', ""),
    ),
    Fault(
        "oar-line-without-separator-aborts",
        'The reader follows a null pointer when a line has no "=", and the process aborts.',
        Patch(
            "oar",
            """            raise Rejected('header line has no "="')""",
            r"""            import os
            os.write(2, b"runtime error: store to null pointer of type 'char'\n")
            os.abort()""",
        ),
    ),
    Fault(
        "oar-writes-equals-in-key",
        'The writer does not look for "=" in a key.',
        Patch("oar", '"=" in key or ', ""),
    ),
    Fault(
        "oar-empty-value-dropped",
        "The reader leaves out a line whose value is empty.",
        Patch("oar", "in header.items()]", "in header.items() if text]"),
    ),
    Fault(
        "oar-size-stops-at-non-digit",
        "The reader takes the digits that start a size and ignores the rest, as atoi does.",
        Patch(
            "common",
            "    if not _INTEGER.fullmatch(text):",
            """    start = _INTEGER.match(text)
    text = start[0] if start else text
    if not start:""",
        ),
    ),
    Fault(
        "oar-size-wraps-at-32-bits",
        "The reader adds up a size's digits in 32 bits, with no check for overflow.",
        Patch("common", "sign * int(digits)", "sign * (int(digits) % 2**32)"),
    ),
    Fault(
        "oar-end-of-file-ends-header",
        "The reader takes the end of the input for a NUL.",
        Patch(
            "common",
            'raise Rejected(f"no terminator after offset {start}")',
            """self.offset = len(self.data)
            return self.data[start:]""",
        ),
    ),
    Fault(
        "oar-data-written-as-c-string",
        "The writer stops a member's data at its first NUL, after giving the full size.",
        Patch("oar", "out += content", r'out += content.partition(b"\0")[0]'),
    ),
    Fault(
        "oar-colon-tried-first",
        'The reader splits a line at its first ":" if it has one, even after an "=".',
        Patch(
            "oar",
            "key, separator, text = ",
            'key, separator, text = line.partition(":") if ":" in line else ',
        ),
    ),
    Fault(
        "oar-non-ascii-header-throws",
        "The writer encodes header lines as ASCII, and throws on any other character.",
        Patch("oar", r'to_utf8(f"{key}={text}\0")', r'f"{key}={text}\0".encode("ascii")'),
    ),
    Fault(
        "oar-nuls-after-header-skipped",
        "The reader skips every NUL after a header, and so eats those that start the data.",
        Patch(
            "oar",
            "    return header\n\n\ndef _add_line",
            r"""    while reader.data.startswith(b"\0", reader.offset):
        reader.take(1)
    return header


def _add_line""",
        ),
    ),
]
