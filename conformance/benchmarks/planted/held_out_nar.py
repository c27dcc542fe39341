"""Held-out faults for NAR."""

from fault import Fault, Patch

FAULTS = [
    Fault(
        "nar-length-includes-padding",
        "The writer counts the padding in the length of data 2.",
        Patch("nar", "len(item.data2))", "len(item.data2) + _padding_size(len(item.data2)))"),
    ),
    Fault(
        "nar-lengths-in-32-bits",
        "The reader unpacks only the low half of each length.",
        Patch("nar", "_HEADER.unpack(header)", 'struct.unpack("<8sQI4xI4x", header)'),
    ),
    Fault(
        "nar-compressed-path-not-checked",
        "The reader and the writer look for a compression header in the data, but not the path.",
        Patch(
            "nar",
            "(_COMPRESSED_1, item.data1), (_COMPRESSED_2, item.data2):",
            "[(_COMPRESSED_2, item.data2)]:",
        ),
    ),
    Fault(
        "nar-version-zero-becomes-one",
        "The writer takes version 0 for none given, and stores its default of 1.",
        Patch("nar", "_Item(_INIT, version <<", "_Item(_INIT, (version or 1) <<"),
    ),
    Fault(
        "nar-lone-initiate-refused",
        "The reader asks for at least one more item after an Initiate item.",
        Patch(
            "nar",
            '    return {"items": items}',
            """    if items and items[-1]["type"] == "init":
        raise Rejected("unexpected end of archive")
    return {"items": items}""",
        ),
    ),
    Fault(
        "nar-repeated-path-replaces",
        "The reader keeps files by their path, so a later one replaces an earlier one.",
        Patch(
            "nar",
            "        items.append(_to_json(item))",
            """        entry = _to_json(item)
        if magic == _FILE:
            items = [old for old in items if old.get("path") != entry["path"]]
        items.append(entry)""",
        ),
    ),
    Fault(
        "nar-magic-compared-in-part",
        "The reader knows a File item by the first four bytes of its magic.",
        Patch("nar", "if item.magic == _FILE:", "if item.magic[:4] == _FILE[:4]:"),
    ),
    Fault(
        "nar-last-flag-wins",
        "The writer assigns each flag of a file instead of adding it to the others.",
        Patch("nar", "flags |= flag", "flags = flag"),
    ),
    Fault(
        "nar-trailing-zeros-taken-for-padding",
        "The reader removes padding by stripping zeros, and loses those that end data 2.",
        Patch(
            "nar",
            "_Item(magic, flags, data1, data2)\n        _check(item)",
            r"""_Item(magic, flags, data1, data2)
        _check(item)
        item = item._replace(data2=data2.rstrip(b"\0"))""",
        ),
    ),
    Fault(
        "nar-pieces-padded-together",
        "The writer pads once after both pieces of data, and not after each.",
        Patch("nar", "in item.data1, item.data2:", "in [item.data1 + item.data2]:"),
    ),
    Fault(
        "nar-empty-path-throws",
        "The writer looks at a path's last byte for a slash, and throws on an empty path.",
        Patch(
            "nar",
            '        content = hex_field(value, "data")',
            """        is_directory = path[-1] == ord("/")
        content = hex_field(value, "data")""",
        ),
    ),
    Fault(
        "nar-compression-header-dropped",
        "The reader gives a file's compressed data without its compression header.",
        Patch(
            "nar",
            '"data": item.data2.hex()',
            '"data": item.data2[8 if flags["data_compressed"] else 0:].hex()',
        ),
    ),
]
