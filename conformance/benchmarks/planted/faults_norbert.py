"""Faults for norbert."""

from fault import Fault, Patch

FAULTS = [
    Fault(
        "norbert-crlf-not-handled",
        "The reader ends lines at LF alone, and leaves the CR of a CRLF in the value.",
        Patch("norbert", r'    text = text.replace("\r\n", "\n")' + "\n", ""),
    ),
    Fault(
        "norbert-tab-is-not-padding",
        "The reader trims only spaces from a full name and a value.",
        Patch("norbert", r'_PADDING = " \t"', '_PADDING = " "'),
    ),
    Fault(
        "norbert-backslash-not-escaped",
        "The writer leaves a backslash in a string as it is.",
        Patch("norbert", r're.compile(_FRAGILE + r"|\\")', "re.compile(_FRAGILE)"),
    ),
    Fault(
        "norbert-unicode-escape-lower-case-only",
        "The reader knows only lower-case hex digits in a Unicode escape.",
        Patch("norbert", "[0-9a-fA-F]{4}", "[0-9a-f]{4}"),
    ),
    Fault(
        "norbert-last-backslash-spins",
        "The reader's scan for escapes never gets past a backslash that ends a string.",
        Patch(
            "norbert",
            "        return Tag(kind, _ESCAPE.sub(_unescape, text))",
            r"""        at = 0
        while (at := text.find("\\", at)) >= 0:
            if at + 1 < len(text):
                at += 2
        return Tag(kind, _ESCAPE.sub(_unescape, text))""",
        ),
    ),
    Fault(
        "norbert-floats-in-six-digits",
        "The writer prints Floats and Doubles to six significant digits.",
        Patch(
            "norbert",
            "tags.format_float(tag.value)",
            'tags.format_float(float(f"{tag.value:g}"))',
        ),
    ),
    Fault(
        "norbert-empty-array-throws",
        "The reader splits an empty array into one empty item, and throws on its first character.",
        Patch(
            "norbert",
            'items = text.split(",") if text else []',
            'items = [item[1:] if item[0] == "+" else item for item in text.split(",")]',
        ),
    ),
    Fault(
        "norbert-hash-starts-comment",
        'The reader takes "#" in a value for the start of a comment.',
        Patch("norbert", "value.strip(_PADDING)", 'value.partition("#")[0].strip(_PADDING)'),
    ),
    Fault(
        "norbert-lowest-integer-refused",
        "The reader and the writer bound an integer's magnitude, and so refuse the lowest value.",
        Patch("common", "if number in bounds:", "if number in bounds and abs(number) in bounds:"),
    ),
    Fault(
        "norbert-indexes-from-one",
        "The writer numbers a list's elements from 1.",
        Patch("norbert", "enumerate(tag.value)", "enumerate(tag.value, 1)"),
    ),
    Fault(
        "norbert-list-types-not-compared",
        "The reader does not check that the elements of a list have one type.",
        Patch(
            "norbert",
            """    elif child.type != parent.element_type:
        raise Rejected("list has elements of two types")
""",
            "",
        ),
    ),
    Fault(
        "norbert-empty-root-name-refused",
        "The reader refuses a full name that starts with an empty root name.",
        Patch(
            "norbert",
            "        kind = _parse_type(spelling)",
            """        if not path[0]:
            raise Rejected("syntax error")
        kind = _parse_type(spelling)""",
        ),
    ),
]
