"""NBT: Minecraft's binary tree of tags. See docs/formats/nbt.md."""

import re
import struct
from array import array
from typing import Any

import tags
from common import Json, Reader, Rejected, check_depth, from_utf8, to_utf8
from tags import ARRAYS, TYPES, Tag

_STRUCT_CODES = {"byte": "b", "short": "h", "int": "i", "long": "q", "float": "f", "double": "d"}
_NOT_MODIFIED_UTF8 = re.compile(rb"[\x00\xf0-\xff]")
_ASTRAL = re.compile("[\U00010000-\U0010ffff]")


def decode(data: bytes, bedrock: bool = False) -> Json:
    decoder = _Decoder(data, bedrock)
    if decoder.tag_type() != "compound":
        raise Rejected("root is not a compound")
    name = decoder.string()
    root = decoder.payload("compound", depth=1)
    if not decoder.at_end():
        raise Rejected("bytes after the root")
    return tags.to_json(name, root)


def encode(value: Json, bedrock: bool = False) -> bytes:
    encoder = _Encoder(bedrock)
    encoder.named(*tags.from_json(value))
    return bytes(encoder.out)


class _Decoder(Reader):
    def __init__(self, data: bytes, bedrock: bool) -> None:
        super().__init__(data)
        self.order = "<" if bedrock else ">"
        self.text = from_utf8 if bedrock else _from_modified_utf8

    def number(self, code: str) -> Any:
        layout = self.order + code
        return struct.unpack(layout, self.take(struct.calcsize(layout)))[0]

    def count(self) -> int:
        count: int = self.number("i")
        if count < 0:
            raise Rejected("negative count")
        return count

    def tag_type(self) -> str:
        code = self.take(1)[0]
        if code >= len(TYPES):
            raise Rejected(f"unknown tag type {code}")
        return TYPES[code]

    def string(self) -> str:
        return self.text(self.take(self.number("H")))

    def payload(self, kind: str, depth: int) -> Tag:
        if kind in _STRUCT_CODES:
            return Tag(kind, self.number(_STRUCT_CODES[kind]))
        if kind == "string":
            return Tag(kind, self.string())
        if kind == "byte_array":
            return Tag(kind, array("b", self.take(self.count())))
        if kind in ARRAYS:
            layout = f"{self.order}{self.count()}{_STRUCT_CODES[ARRAYS[kind]]}"
            return Tag(kind, struct.unpack(layout, self.take(struct.calcsize(layout))))

        check_depth(depth)
        if kind == "list":
            of, count = self.tag_type(), self.count()
            if of == "end" and count:
                raise Rejected("list of End has elements")
            # Each payload takes a byte or more, so a huge count soon runs out of input.
            return Tag(kind, [self.payload(of, depth + 1) for _ in range(count)], of)

        members = {}
        while (member_type := self.tag_type()) != "end":
            name = self.string()
            if name in members:
                raise Rejected("compound repeats a name")
            members[name] = self.payload(member_type, depth + 1)
        return Tag(kind, members)


class _Encoder:
    def __init__(self, bedrock: bool) -> None:
        self.out = bytearray()
        self.order = "<" if bedrock else ">"
        self.text = to_utf8 if bedrock else _to_modified_utf8

    def pack(self, layout: str, *numbers: float) -> None:
        self.out += struct.pack(self.order + layout, *numbers)

    def string(self, text: str) -> None:
        data = self.text(text)
        if len(data) > 0xFFFF:
            raise Rejected("string takes more than 65,535 bytes")
        self.pack("H", len(data))
        self.out += data

    def named(self, name: str, tag: Tag) -> None:
        self.pack("B", TYPES.index(tag.type))
        self.string(name)
        self.payload(tag)

    def payload(self, tag: Tag) -> None:
        kind, value, of = tag
        if kind in _STRUCT_CODES:
            self.pack(_STRUCT_CODES[kind], value)
        elif kind == "string":
            self.string(value)
        elif kind in ARRAYS:
            self.pack(f"i{len(value)}{_STRUCT_CODES[ARRAYS[kind]]}", len(value), *value)
        elif kind == "list":
            self.pack("Bi", TYPES.index(of), len(value))
            for item in value:
                self.payload(item)
        else:
            for name, member in value.items():
                self.named(name, member)
            self.pack("B", TYPES.index("end"))


def _from_modified_utf8(data: bytes) -> str:
    if _NOT_MODIFIED_UTF8.search(data):
        raise Rejected("text has a raw NUL or a four-byte sequence")
    try:
        units = data.replace(b"\xc0\x80", b"\0").decode("utf-8", "surrogatepass")
        # A trip through UTF-16 joins the surrogate pairs and refuses lone ones.
        return units.encode("utf-16", "surrogatepass").decode("utf-16")
    except UnicodeDecodeError:
        raise Rejected("text is not modified UTF-8") from None


def _to_modified_utf8(text: str) -> bytes:
    to_utf8(text)  # Refuses lone surrogates, which "surrogatepass" would let through.
    units = _ASTRAL.sub(_surrogates, text)
    return units.encode("utf-8", "surrogatepass").replace(b"\0", b"\xc0\x80")


def _surrogates(match: re.Match[str]) -> str:
    high, low = divmod(ord(match[0]) - 0x10000, 0x400)
    return chr(0xD800 + high) + chr(0xDC00 + low)
