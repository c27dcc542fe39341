"""NAR: the New ARchiver, whose items are aligned to 8 bytes. See docs/formats/nar.md."""

import struct
from typing import NamedTuple

from common import UINT64, Json, Reader, Rejected, expect, field, integer, unhex

_HEADER = struct.Struct("<8sQQQ")
_INIT = b"[ NARH ]"
_FILE = b"[ FILE ]"

_VERSION_SHIFT = 46
_COMPRESSED_1 = 1 << 0
_COMPRESSED_2 = 1 << 1
_FILE_FLAGS = {
    "executable": 1 << 63,
    "path_compressed": _COMPRESSED_1,
    "data_compressed": _COMPRESSED_2,
}

_RESERVED = {_INIT: (1 << _VERSION_SHIFT) - 1, _FILE: ~sum(_FILE_FLAGS.values())}
_RESERVED_IN_OTHER = 0b11_1111_1100


class _Item(NamedTuple):
    magic: bytes
    flags: int
    data1: bytes = b""
    data2: bytes = b""


def decode(data: bytes) -> Json:
    reader = Reader(data)
    items = []
    while not reader.at_end():
        magic, flags, length1, length2 = _HEADER.unpack(reader.take(_HEADER.size))
        item = _Item(magic, flags, _read_padded(reader, length1), _read_padded(reader, length2))
        _check(item)
        items.append(_to_json(item))
    return {"items": items}


def encode(value: Json) -> bytes:
    out = bytearray()
    for item in map(_from_json, expect(field(value, "items"), list)):
        _check(item)
        out += _HEADER.pack(item.magic, item.flags, len(item.data1), len(item.data2))
        for piece in item.data1, item.data2:
            out += piece + bytes(-len(piece) % 8)
    return bytes(out)


def _read_padded(reader: Reader, length: int) -> bytes:
    piece = reader.take(length)
    if any(reader.take(-length % 8)):
        raise Rejected("padding is not zero")
    return piece


def _check(item: _Item) -> None:
    if item.flags & _RESERVED.get(item.magic, _RESERVED_IN_OTHER):
        raise Rejected("reserved flag is set")
    if item.magic == _INIT and (item.data1 or item.data2):
        raise Rejected("Initiate item has data")
    for flag, piece in (_COMPRESSED_1, item.data1), (_COMPRESSED_2, item.data2):
        if item.flags & flag and len(piece) < 8:
            raise Rejected("compressed data lacks its compression header")


def _to_json(item: _Item) -> Json:
    if item.magic == _INIT:
        return {"type": "init", "version": item.flags >> _VERSION_SHIFT}
    if item.magic == _FILE:
        flags = {name: bool(item.flags & flag) for name, flag in _FILE_FLAGS.items()}
        return {"type": "file", "path": item.data1.hex(), "data": item.data2.hex(), **flags}
    return {
        "type": "other",
        "magic": item.magic.hex(),
        "flags": str(item.flags),
        "data1": item.data1.hex(),
        "data2": item.data2.hex(),
    }


def _from_json(value: Json) -> _Item:
    kind = field(value, "type")
    if kind == "init":
        return _Item(_INIT, integer(field(value, "version"), range(2**18)) << _VERSION_SHIFT)
    if kind == "file":
        flags = sum(
            flag for name, flag in _FILE_FLAGS.items() if expect(value.get(name, False), bool)
        )
        return _Item(_FILE, flags, unhex(field(value, "path")), unhex(field(value, "data")))
    if kind == "other":
        magic = unhex(field(value, "magic"))
        if len(magic) != 8 or magic in (_INIT, _FILE):
            raise Rejected("an other item needs an 8-byte magic of its own")
        flags = integer(field(value, "flags"), UINT64)
        return _Item(magic, flags, unhex(field(value, "data1")), unhex(field(value, "data2")))
    raise Rejected("unknown item type")
