"""Tools for norbert that each fail in two kinds."""

from fault import Fault, Patch

FAULTS = [
    Fault(
        "norbert-integers-left-to-int",
        "The reader throws on an integer that is not a number, and accepts one out of range.",
        Patch("norbert", "Tag(kind, integer(text, INTEGERS[kind]))", "Tag(kind, int(text))"),
    ),
    Fault(
        "norbert-commas-mishandled",
        'The reader cuts a string at its first comma, and refuses an array of several numbers.',
        Patch(
            "norbert",
            "return Tag(kind, _ESCAPE.sub(_unescape, text))",
            'return Tag(kind, _ESCAPE.sub(_unescape, text).partition(",")[0])',
        ),
        Patch("norbert", 'text.split(",") if text', '[text] if text'),
    ),
    Fault(
        "norbert-escape-scanner-stalls",
        r"The reader loops for ever on a \u with too few digits, and throws on other bad escapes.",
        Patch(
            "norbert",
            'raise Rejected(f"unknown escape {escape!r}")',
            r"""while escape == "\\u" and len(match.string) - match.end() < 4:
        import time
        time.sleep(0.05)
    return _UNESCAPES[escape]""",
        ),
    ),
]
