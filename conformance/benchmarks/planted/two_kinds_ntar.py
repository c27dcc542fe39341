"""Tools for ntar that each fail in two kinds."""

from fault import Fault, Patch

FAULTS = [
    Fault(
        "ntar-inflate-status-unread",
        "The reader aborts on a broken zlib stream, and accepts one that is cut short.",
        Patch(
            "ntar",
            'raise Rejected(f"broken zlib stream: {error}") from None',
            r"""import os
        os.write(2, b"inflate_entry: Assertion `ret >= 0' failed.\n")
        os.abort()""",
        ),
        Patch("ntar", 'raise Rejected("zlib stream is cut short")', "pass"),
    ),
    Fault(
        "ntar-keys-cleaned-as-paths",
        "The reader refuses a key with a control character, and trims dots and slashes off others.",
        Patch(
            "ntar",
            "streams[key] = _read_sized(reader)",
            """if not key.decode().isprintable():
            raise Rejected("illegal file name")
        streams[key.strip(b"./")] = _read_sized(reader)""",
        ),
    ),
    Fault(
        "ntar-inflate-loop-waits-for-end",
        "The reader loops for ever on an empty stream, and throws on any other that is cut short.",
        Patch(
            "ntar",
            'raise Rejected("zlib stream is cut short")',
            """while not stream:
            import time
            time.sleep(0.05)
        raise EOFError("Compressed file ended before the end-of-stream marker was reached")""",
        ),
    ),
]
