"""Held-out faults for N2."""

from fault import Fault, Patch

FAULTS = [
    Fault(
        "n2-wide-power-unsigned",
        "The reader takes a power of ten for unsigned when its header is wide.",
        Patch(
            "n2",
            "power = ext.signed_number()",
            "power = ext.number if ext.end - ext.start > 1 else ext.signed_number()",
        ),
    ),
    Fault(
        "n2-child-passes-parent",
        "The reader bounds a child by the start of the input, and not of its parent.",
        Patch("n2", "end = self.read_value(end, floor, ", "end = self.read_value(end, 0, "),
    ),
    Fault(
        "n2-pointer-to-pointer-refused",
        "The reader follows one pointer, and refuses a target that is another.",
        Patch(
            "n2",
            "            value = self.read_target(header.target_end(), depth)",
            """            if self.read_header(header.target_end(), 0).kind == _PTR:
                raise Rejected("unexpected type 6")
            value = self.read_target(header.target_end(), depth)""",
        ),
    ),
    Fault(
        "n2-chain-joined-backwards",
        "The reader joins the parts of a chain in the order of their bytes.",
        Patch("n2", "return _Chain(parts), start", "return _Chain(parts[::-1]), start"),
    ),
    Fault(
        "n2-inner-schema-only-first",
        "The reader skips a schema inside its map only when it is nearest the header.",
        Patch("n2", "if end == schema_end:", "if end == schema_end and not children:"),
    ),
    Fault(
        "n2-short-schema-drops-values",
        "The reader pairs keys with values until the keys run out, and drops the other values.",
        Patch(
            "n2",
            'raise Rejected("schema has fewer keys than its map has values")',
            "del values[len(keys):]",
        ),
    ),
    Fault(
        "n2-sign-lost-below-one",
        "The writer takes a decimal's sign from its whole part, and loses it when that is zero.",
        Patch(
            "n2",
            '    digits = (whole + fraction).rstrip("0")',
            """    sign = sign if whole.strip("0") else ""
    digits = (whole + fraction).rstrip("0")""",
        ),
    ),
    Fault(
        "n2-empty-input-is-nil",
        "The reader gives nil for an input of no bytes.",
        Patch(
            "n2",
            "    decoder = _Decoder(data, dialect)",
            """    if not data:
        return None
    decoder = _Decoder(data, dialect)""",
        ),
    ),
    Fault(
        "n2-empty-map-written-as-list",
        "The writer cannot tell an empty map from an empty list, as with a Lua table.",
        Patch("n2", "self.write_unsigned(_MAP, ", "self.write_unsigned(_MAP if pairs else _LST, "),
    ),
    Fault(
        "n2-eight-byte-length-aborts",
        "The reader has no case for a body's length in eight bytes, and the process aborts.",
        Patch(
            "n2",
            "        return _step_back(self.start, self.number, floor)",
            r"""        if self.end - self.start == 9:
            import os
            os.write(2, b"internal error: entered unreachable code\n")
            os.abort()
        return _step_back(self.start, self.number, floor)""",
        ),
    ),
    Fault(
        "n2-base-range-not-checked",
        "The writer does not check that a base fits in 64 bits, and throws when no width fits.",
        Patch("n2", "(sign + digits, INT64)", "(sign + digits, range(-10**40, 10**40))"),
    ),
    Fault(
        "n2-string-loses-bom",
        "The reader's text decoder drops a byte-order mark that starts a string.",
        Patch("n2", "from_utf8(body), start", r'from_utf8(body).removeprefix("\ufeff"), start'),
    ),
]
