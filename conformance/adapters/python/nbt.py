"""NBT: Minecraft's binary tree of tags, in its four forms. See docs/formats/nbt.md."""

import re
import struct
from array import array
from typing import Any, NamedTuple, Sequence

import tags
from common import Json, Reader, Rejected, check_depth, from_utf8, from_zigzag, to_utf8, to_zigzag
from tags import ARRAYS, TYPES, Tag


class Dialect(NamedTuple):
    byte_order: str  # As the struct module spells it.
    modified_utf8: bool
    varints: bool = False
    bare_root: bool = False  # The root has no name, and may be of any type.


JAVA = Dialect(byte_order=">", modified_utf8=True)
NETWORK = Dialect(byte_order=">", modified_utf8=True, bare_root=True)
BEDROCK = Dialect(byte_order="<", modified_utf8=False)
VARINT = Dialect(byte_order="<", modified_utf8=False, varints=True)

_STRUCT_CODES = {"byte": "b", "short": "h", "int": "i", "long": "q", "float": "f", "double": "d"}
_VARINT_BITS = {"int": 32, "long": 64}  # The other numbers have a fixed width in every dialect.
_STRING_LENGTH_BITS = 32  # Where the length is a varint.

_NOT_MODIFIED_UTF8 = re.compile(rb"[\x00\xf0-\xff]")
_ASTRAL = re.compile("[\U00010000-\U0010ffff]")


def decode(data: bytes, dialect: Dialect = JAVA) -> Json:
    decoder = _Decoder(data, dialect)
    kind = decoder.read_type()
    _check_root_type(kind, dialect)
    name = "" if dialect.bare_root else decoder.read_string()
    root = decoder.read_payload(kind, depth=1)
    if not decoder.at_end():
        raise Rejected("bytes after the root")
    return tags.to_json(name, root)


def encode(value: Json, dialect: Dialect = JAVA) -> bytes:
    name, root = tags.from_json(value)
    _check_root_type(root.type, dialect)
    encoder = _Encoder(dialect)
    encoder.write_type(root.type)
    if not dialect.bare_root:
        encoder.write_string(name)
    elif name:
        raise Rejected("root cannot have a name")
    encoder.write_payload(root)
    return bytes(encoder.out)


def _check_root_type(kind: str, dialect: Dialect) -> None:
    if kind == "end":
        raise Rejected("there is no root tag")
    if kind != "compound" and not dialect.bare_root:
        raise Rejected("root is not a compound")


class _Decoder(Reader):
    def __init__(self, data: bytes, dialect: Dialect) -> None:
        super().__init__(data)
        self.dialect = dialect

    def read_payload(self, kind: str, depth: int) -> Tag:
        if kind in _STRUCT_CODES:
            (number,) = self.read_numbers(kind, 1)
            return Tag(kind, number)
        if kind == "string":
            return Tag(kind, self.read_string())
        if kind in ARRAYS:
            return self.read_array(kind)
        check_depth(depth)
        if kind == "list":
            return self.read_list(depth)
        return self.read_compound(depth)

    def read_array(self, kind: str) -> Tag:
        count = self.read_count()
        if kind == "byte_array":
            # An array takes an eighth of the memory of a tuple.
            data = self.take(count)
            return Tag(kind, array("b", data))
        numbers = self.read_numbers(ARRAYS[kind], count)
        return Tag(kind, numbers)

    def read_list(self, depth: int) -> Tag:
        element_type = self.read_type()
        count = self.read_count()
        if element_type == "end" and count:
            raise Rejected("list of End has elements")
        # Each payload takes a byte or more, so a huge count soon runs out of input.
        items = [self.read_payload(element_type, depth + 1) for _ in range(count)]
        return Tag("list", items, element_type)

    def read_compound(self, depth: int) -> Tag:
        members: dict[str, Tag] = {}
        while True:
            kind = self.read_type()
            if kind == "end":
                return Tag("compound", members)
            name = self.read_string()
            if name in members:
                raise Rejected("compound repeats a name")
            members[name] = self.read_payload(kind, depth + 1)

    def read_type(self) -> str:
        (code,) = self.take(1)
        if code >= len(TYPES):
            raise Rejected(f"unknown tag type {code}")
        return TYPES[code]

    def read_count(self) -> int:
        (count,) = self.read_numbers("int", 1)
        if count < 0:
            raise Rejected("negative count")
        return int(count)

    def read_string(self) -> str:
        if self.dialect.varints:
            length = self.read_varint(_STRING_LENGTH_BITS)
        else:
            (length,) = self.read_fixed("H", 1)
        data = self.take(length)
        if self.dialect.modified_utf8:
            return _from_modified_utf8(data)
        return from_utf8(data)

    def read_numbers(self, kind: str, count: int) -> Sequence[float]:
        if self.dialect.varints and kind in _VARINT_BITS:
            bits = _VARINT_BITS[kind]
            zigzags = [self.read_varint(bits) for _ in range(count)]
            return [from_zigzag(zigzag) for zigzag in zigzags]
        return self.read_fixed(_STRUCT_CODES[kind], count)

    def read_fixed(self, code: str, count: int) -> tuple[Any, ...]:
        layout = f"{self.dialect.byte_order}{count}{code}"
        size = struct.calcsize(layout)
        data = self.take(size)
        return struct.unpack(layout, data)

    def read_varint(self, bits: int) -> int:
        number = 0
        for shift in range(0, bits, 7):
            (byte,) = self.take(1)
            number |= (byte & 0x7F) << shift
            if number.bit_length() > bits:
                raise Rejected(f"varint has more than {bits} bits")
            if byte < 0x80:
                return number
        raise Rejected(f"varint of {bits} bits takes too many bytes")


class _Encoder:
    def __init__(self, dialect: Dialect) -> None:
        self.dialect = dialect
        self.out = bytearray()

    def write_payload(self, tag: Tag) -> None:
        if tag.type in _STRUCT_CODES:
            self.write_numbers(tag.type, [tag.value])
        elif tag.type == "string":
            self.write_string(tag.value)
        elif tag.type in ARRAYS:
            self.write_count(len(tag.value))
            self.write_numbers(ARRAYS[tag.type], tag.value)
        elif tag.type == "list":
            self.write_type(tag.element_type)
            self.write_count(len(tag.value))
            for item in tag.value:
                self.write_payload(item)
        else:
            for name, member in tag.value.items():
                self.write_type(member.type)
                self.write_string(name)
                self.write_payload(member)
            self.write_type("end")

    def write_type(self, kind: str) -> None:
        self.out.append(TYPES.index(kind))

    def write_count(self, count: int) -> None:
        self.write_numbers("int", [count])

    def write_string(self, text: str) -> None:
        if self.dialect.modified_utf8:
            data = _to_modified_utf8(text)
        else:
            data = to_utf8(text)
        length = len(data)
        if self.dialect.varints:
            self.write_varint(length)
        elif length <= 0xFFFF:
            self.write_fixed("H", [length])
        else:
            raise Rejected("string takes more than 65,535 bytes")
        self.out += data

    def write_numbers(self, kind: str, numbers: Sequence[Any]) -> None:
        if self.dialect.varints and kind in _VARINT_BITS:
            for number in numbers:
                self.write_varint(to_zigzag(number))
        else:
            self.write_fixed(_STRUCT_CODES[kind], numbers)

    def write_fixed(self, code: str, numbers: Sequence[float]) -> None:
        layout = f"{self.dialect.byte_order}{len(numbers)}{code}"
        self.out += struct.pack(layout, *numbers)

    def write_varint(self, number: int) -> None:
        while number >= 0x80:
            low_bits = number & 0x7F
            self.out.append(0x80 | low_bits)
            number >>= 7
        self.out.append(number)


def _from_modified_utf8(data: bytes) -> str:
    if _NOT_MODIFIED_UTF8.search(data):
        raise Rejected("text has a raw NUL or a four-byte sequence")
    with_plain_nuls = data.replace(b"\xc0\x80", b"\0")
    try:
        code_units = with_plain_nuls.decode("utf-8", "surrogatepass")
        # A trip through UTF-16 joins the surrogate pairs and refuses lone ones.
        utf16 = code_units.encode("utf-16", "surrogatepass")
        return utf16.decode("utf-16")
    except UnicodeDecodeError:
        raise Rejected("text is not modified UTF-8") from None


def _to_modified_utf8(text: str) -> bytes:
    to_utf8(text)  # Refuses lone surrogates, which "surrogatepass" would let through.
    code_units = _ASTRAL.sub(_surrogate_pair, text)
    data = code_units.encode("utf-8", "surrogatepass")
    return data.replace(b"\0", b"\xc0\x80")


def _surrogate_pair(match: re.Match[str]) -> str:
    offset = ord(match[0]) - 0x10000
    high, low = divmod(offset, 0x400)
    return chr(0xD800 + high) + chr(0xDC00 + low)
