"""Held-out faults for norbert."""

from fault import Fault, Patch

FAULTS = [
    Fault(
        "norbert-last-character-chopped",
        "The reader removes the last character of a file, whether or not it is a line end.",
        Patch("norbert", r'text.removesuffix("\n")', "text[:-1]"),
    ),
    Fault(
        "norbert-type-runs-to-last-parenthesis",
        'The reader matches a type greedily, up to the last ")" of the line.',
        Patch("norbert", r"\((\w+)\)", r"\((.+)\)"),
    ),
    Fault(
        "norbert-type-in-any-case",
        "The reader ignores case in the name of a type.",
        Patch(
            "norbert",
            "    if spelling not in _KINDS:",
            """    spelling = spelling[:4].upper() + spelling[4:].title()
    if spelling not in _KINDS:""",
        ),
    ),
    Fault(
        "norbert-last-root-wins",
        "The reader does not compare root names, and gives the last root.",
        Patch("norbert", "if len(top.value) != 1:", "if not top.value:"),
    ),
    Fault(
        "norbert-exponent-plus-refused",
        'The reader and the writer know no "+" in the exponent of a float.',
        Patch("tags", "[eE][-+]?", "[eE]-?"),
    ),
    Fault(
        "norbert-index-of-one-digit",
        "The reader takes only the first digit of an index.",
        Patch("norbert", "integer(index, UINT64)", "integer(index[:1], UINT64)"),
    ),
    Fault(
        "norbert-empty-compound-has-no-line",
        "The writer walks into an empty compound below the root, and so writes nothing for it.",
        Patch(
            "norbert",
            'if tag.type == "compound" and tag.value:',
            'if tag.type == "compound" and (tag.value or len(steps) > 1):',
        ),
    ),
    Fault(
        "norbert-name-unescaped-before-split",
        "The reader undoes the escapes of a full name before it splits the name.",
        Patch(
            "norbert",
            "    for part in full_name.split(separator):",
            """    if escaped:
        full_name = _ESCAPE.sub(_unescape, full_name)
    for part in full_name.split(separator):""",
        ),
        Patch("norbert", "name = _ESCAPE.sub(_unescape, name)", "pass"),
    ),
    Fault(
        "norbert-array-joined-by-separator",
        "The writer puts the separator of names between the integers of an array.",
        Patch(
            "norbert",
            "        value = _format_leaf(leaf)",
            """        value = _format_leaf(leaf)
        if leaf.type in ARRAYS:
            value = value.replace(",", self.separator)""",
        ),
    ),
    Fault(
        "norbert-quotes-stripped",
        "The reader removes double quotes from the edges of a string.",
        Patch(
            "norbert",
            '    if kind == "string":\n',
            """    if kind == "string":
        text = text.strip('"')
""",
        ),
    ),
    Fault(
        "norbert-bytes-written-unsigned",
        "The writer prints the elements of a Byte_Array from 0 to 255.",
        Patch(
            "norbert",
            "map(str, tag.value)",
            'map(str, tag.value.tobytes() if tag.type == "byte_array" else tag.value)',
        ),
    ),
    Fault(
        "norbert-path-kind-not-checked",
        "The reader steps into whatever a path already names, and throws if it is another kind.",
        Patch(
            "norbert",
            """            if parent.type != kind:
                raise Rejected("path is used as two kinds of tag")
""",
            "",
        ),
    ),
]
