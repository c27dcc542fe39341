"""norbert: NBT as text, one leaf to a line. See docs/formats/norbert.md."""

import re
from typing import Union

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
_SURROGATES = range(0xD800, 0xE000)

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
    text = text.replace("\r\n", "\n")
    text = text.removesuffix("\n")
    top = Tag("compound", {})  # Holds the root, so that its name is a step like any other.
    for line in text.split("\n"):
        match = _LINE.fullmatch(line)
        if not match:
            raise Rejected(f"expected NAME = (TYPE) VALUE: {line[:40]!r}")
        full_name, spelling, value = match.groups()
        path = _parse_path(full_name.strip(_PADDING), separator, escaped)
        kind = _parse_type(spelling)
        leaf = _parse_leaf(kind, value.strip(_PADDING))
        _insert(top, path, leaf)

    if len(top.value) != 1:
        raise Rejected("lines start with different root names")
    name, root = top.value.popitem()
    _check_root(root)
    return tags.to_json(name, root)


def encode(value: Json, separator: str = ",", escaped: bool = False) -> bytes:
    name, root = tags.from_json(value)
    _check_root(root)
    encoder = _Encoder(separator, escaped)
    root_name = encoder.spell_name(name)
    _check_no_bom(root_name)
    encoder.write_tag([root_name], root)
    return bytes(encoder.out)


class _Encoder:
    def __init__(self, separator: str, escaped: bool) -> None:
        self.separator = separator
        self.escaped = escaped
        self.out = bytearray()

    def spell_name(self, name: str) -> str:
        if self.escaped:
            return _ESCAPED_IN_NAME.sub(_escape, name)
        if self.separator in name or _BARRED_IN_NAME.search(name):
            raise Rejected(f"name cannot be written: {name[:40]!r}")
        return name

    def write_tag(self, steps: list[str], tag: Tag) -> None:
        """The steps are joined only at a leaf, or each level would hold a copy of a long name."""
        if tag.type == "compound" and tag.value:
            for name, member in tag.value.items():
                step = self.separator + self.spell_name(name)
                self.write_tag([*steps, step], member)
        elif tag.type == "list" and tag.value:
            for index, item in enumerate(tag.value):
                self.write_tag([*steps, f"#{index}"], item)
        else:
            self.write_line("".join(steps), tag)

    def write_line(self, full_name: str, leaf: Tag) -> None:
        value = _format_leaf(leaf)
        line = f"{full_name} = ({_SPELLINGS[leaf.type]}) {value}"
        line = line.strip(" ")  # The name or the value may be empty.
        self.out += to_utf8(line + "\n")
        if len(self.out) > _MAX_OUTPUT:
            raise Rejected("text passes 256 MiB")


def _check_root(root: Tag) -> None:
    if root.type != "compound":
        raise Rejected("root is not a compound")


def _check_no_bom(text: str) -> None:
    if text.startswith("\ufeff"):
        raise Rejected("text starts with a byte-order mark")


def _parse_path(full_name: str, separator: str, escaped: bool) -> list[_Step]:
    # Counted first, so that a very deep name is refused before it is split.
    depth = full_name.count(separator) + full_name.count("#")
    check_depth(depth)
    path: list[_Step] = []
    for part in full_name.split(separator):
        name, *indexes = part.split("#")
        if escaped:
            name = _ESCAPE.sub(_unescape, name)
        path.append(name)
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
        return tags.parse_array(items, kind)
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
            element_type = _type_at(path, level + 1, leaf)
            parent = _add(parent, step, Tag(kind, [], element_type))
        else:
            parent = _add(parent, step, Tag(kind, {}))
    if _has(parent, path[-1]):
        raise Rejected("full name is already in use")
    _add(parent, path[-1], leaf)


def _type_at(path: list[_Step], level: int, leaf: Tag) -> str:
    if level + 1 == len(path):
        return leaf.type
    next_step = path[level + 1]
    return "list" if isinstance(next_step, int) else "compound"


def _has(parent: Tag, step: _Step) -> bool:
    if isinstance(step, int):
        return step < len(parent.value)
    return step in parent.value


def _add(parent: Tag, step: _Step, child: Tag) -> Tag:
    if isinstance(step, str):
        parent.value[step] = child
    elif step != len(parent.value):
        raise Rejected("list skips an index")
    elif child.type != parent.element_type:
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
    if tag.type == "list":
        return _SPELLINGS[tag.element_type]
    return ""


def _escape(match: re.Match[str]) -> str:
    character = match[0]
    if character in _ESCAPES:
        return _ESCAPES[character]
    return f"\\u{ord(character):04x}"


def _unescape(match: re.Match[str]) -> str:
    escape = match[0]
    if escape in _UNESCAPES:
        return _UNESCAPES[escape]
    hex_digits = match[1]
    if hex_digits:
        code_point = int(hex_digits, 16)
        if code_point not in _SURROGATES:
            return chr(code_point)
    raise Rejected(f"unknown escape {escape!r}")
