"""norbert: NBT as text, one leaf to a line. See docs/formats/norbert.md."""

import re
from typing import Iterator, Union

import tags
from common import UINT64, Json, Rejected, check_depth, from_utf8, integer, to_utf8
from tags import ARRAYS, FLOATS, INTEGERS, TYPES, Tag

_Step = Union[str, int]  # A name in a compound, or an index in a list.

_SPELLINGS = {kind: "TAG_" + kind.title() for kind in TYPES}
_KINDS = {spelling: kind for kind, spelling in _SPELLINGS.items()}
_PADDING = " \t"
_LINE = re.compile(r"([^=]*)=[ \t]*\((\w+)\)(.*)")

_ESCAPES = {"\t": r"\t", "\n": r"\n", "\r": r"\r", "\\": r"\\"}
_UNESCAPES = {escape: character for character, escape in _ESCAPES.items()}
_ESCAPE = re.compile(r"\\(?:u([0-9a-fA-F]{4})|.?)")

# What a reader may trim or refuse: control characters and spaces at an edge.
_FRAGILE = r"[\x00-\x1f\x7f-\x9f]|\A\s|\s\Z"
_ESCAPED_IN_STRING = re.compile(_FRAGILE + r"|\\")
_ESCAPED_IN_NAME = re.compile(_FRAGILE + r"|[\\,#=\ufeff]")
_BARRED_IN_NAME = re.compile(_FRAGILE + "|[#=]")

# Every line repeats its full name, so a small tree can have an enormous text.
_MAX_OUTPUT = 256 << 20


def decode(data: bytes, separator: str = ",", escaped: bool = False) -> Json:
    text = from_utf8(data)
    _check_no_bom(text)
    top = Tag("compound", {})  # Holds the root, so that its name is a step like any other.
    for line in text.replace("\r\n", "\n").removesuffix("\n").split("\n"):
        match = _LINE.fullmatch(line)
        if not match:
            raise Rejected(f"expected NAME = (TYPE) VALUE: {line[:40]!r}")
        full_name, spelling, value = match.groups()
        path = _parse_path(full_name.strip(_PADDING), separator, escaped)
        _insert(top, path, _parse_leaf(_parse_type(spelling), value.strip(_PADDING)))

    if len(top.value) != 1:
        raise Rejected("lines start with different root names")
    name, root = top.value.popitem()
    if root.type != "compound":
        raise Rejected("root is not a compound")
    return tags.to_json(name, root)


def encode(value: Json, separator: str = ",", escaped: bool = False) -> bytes:
    def spell(name: str) -> str:
        if escaped:
            return _ESCAPED_IN_NAME.sub(_escape, name)
        if separator in name or _BARRED_IN_NAME.search(name):
            raise Rejected(f"name cannot be written: {name[:40]!r}")
        return name

    def lines(full_name: str, tag: Tag) -> Iterator[str]:
        if tag.type == "compound" and tag.value:
            for name, member in tag.value.items():
                yield from lines(full_name + separator + spell(name), member)
        elif tag.type == "list" and tag.value:
            for index, item in enumerate(tag.value):
                yield from lines(f"{full_name}#{index}", item)
        else:
            yield f"{full_name} = ({_SPELLINGS[tag.type]}) {_format_leaf(tag)}".strip(" ") + "\n"

    name, root = tags.from_json(value)
    _check_no_bom(spell(name))
    out = bytearray()
    for line in lines(spell(name), root):
        out += to_utf8(line)
        if len(out) > _MAX_OUTPUT:
            raise Rejected("text passes 256 MiB")
    return bytes(out)


def _check_no_bom(text: str) -> None:
    if text.startswith("\ufeff"):
        raise Rejected("text starts with a byte-order mark")


def _parse_path(full_name: str, separator: str, escaped: bool) -> list[_Step]:
    check_depth(full_name.count(separator) + full_name.count("#"))
    path: list[_Step] = []
    for part in full_name.split(separator):
        name, *indexes = part.split("#")
        path.append(_ESCAPE.sub(_unescape, name) if escaped else name)
        for index in indexes:
            path.append(integer(index, UINT64))
    return path


def _parse_type(spelling: str) -> str:
    if spelling not in _KINDS:
        raise Rejected(f"unknown type {spelling[:40]!r}")
    return _KINDS[spelling]


def _parse_leaf(kind: str, text: str) -> Tag:
    if kind in INTEGERS:
        return Tag(kind, integer(text, INTEGERS[kind]))
    if kind in FLOATS:
        return Tag(kind, tags.parse_float(text, kind))
    if kind in ARRAYS:
        items = text.split(",") if text else []
        return Tag(kind, [integer(item, INTEGERS[ARRAYS[kind]]) for item in items])
    if kind == "string":
        return Tag(kind, _ESCAPE.sub(_unescape, text))
    if kind == "list":
        return Tag(kind, [], _parse_type(text))
    if kind == "compound":
        return Tag(kind, {})
    raise Rejected("TAG_End is only the type of an empty list")


def _insert(parent: Tag, path: list[_Step], leaf: Tag) -> None:
    """Walk down the path, making the containers that the steps imply."""
    if leaf.type in ("list", "compound"):
        check_depth(len(path))
    for level, step in enumerate(path[:-1]):
        kind = _type_at(path, level, leaf)
        if _has(parent, step):
            parent = parent.value[step]
            if parent.type != kind:
                raise Rejected("path is used as two kinds of tag")
            if not parent.value:
                raise Rejected("container has both its own line and children")
        elif kind == "list":
            parent = _add(parent, step, Tag(kind, [], _type_at(path, level + 1, leaf)))
        else:
            parent = _add(parent, step, Tag(kind, {}))
    if _has(parent, path[-1]):
        raise Rejected("full name is already in use")
    _add(parent, path[-1], leaf)


def _type_at(path: list[_Step], level: int, leaf: Tag) -> str:
    if level + 1 == len(path):
        return leaf.type
    return "list" if isinstance(path[level + 1], int) else "compound"


def _has(parent: Tag, step: _Step) -> bool:
    return step < len(parent.value) if isinstance(step, int) else step in parent.value


def _add(parent: Tag, step: _Step, child: Tag) -> Tag:
    if isinstance(step, str):
        parent.value[step] = child
    elif step != len(parent.value):
        raise Rejected("list skips an index")
    elif child.type != parent.of:
        raise Rejected("list has elements of two types")
    else:
        parent.value.append(child)
    return child


def _format_leaf(tag: Tag) -> str:
    if tag.type in INTEGERS:
        return str(tag.value)
    if tag.type in FLOATS:
        return tags.format_float(tag.value)
    if tag.type in ARRAYS:
        return ",".join(map(str, tag.value))
    if tag.type == "string":
        return _ESCAPED_IN_STRING.sub(_escape, tag.value)
    return _SPELLINGS[tag.of] if tag.type == "list" else ""


def _escape(match: re.Match[str]) -> str:
    return _ESCAPES.get(match[0], f"\\u{ord(match[0]):04x}")


def _unescape(match: re.Match[str]) -> str:
    if match[0] in _UNESCAPES:
        return _UNESCAPES[match[0]]
    if match[1] and not 0xD800 <= int(match[1], 16) <= 0xDFFF:
        return chr(int(match[1], 16))
    raise Rejected(f"unknown escape {match[0]!r}")
