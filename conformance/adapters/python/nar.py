"""NAR: the New ARchiver, whose items are aligned to 8 bytes. See docs/formats/nar.md."""

import struct
from typing import NamedTuple

from common import UINT64, Json, Reader, Rejected, expect, field, hex_field, integer, list_field

_HEADER = struct.Struct("<8sQQQ")
_INIT = b"[ NARH ]"
_FILE = b"[ FILE ]"

_VERSION_SHIFT = 46
_VERSIONS = range(2**18)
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
        header = reader.take(_HEADER.size)
        magic, flags, length1, length2 = _HEADER.unpack(header)
        data1 = _read_padded(reader, length1)
        data2 = _read_padded(reader, length2)
        item = _Item(magic, flags, data1, data2)
        _check(item)
        items.append(_to_json(item))
    return {"items": items}


def encode(value: Json) -> bytes:
    out = bytearray()
    for entry in list_field(value, "items"):
        item = _from_json(entry)
        _check(item)
        out += _HEADER.pack(item.magic, item.flags, len(item.data1), len(item.data2))
        for piece in item.data1, item.data2:
            padding_size = _padding_size(len(piece))
            out += piece
            out += bytes(padding_size)
    return bytes(out)


def _padding_size(length: int) -> int:
    return -length % 8


def _read_padded(reader: Reader, length: int) -> bytes:
    piece = reader.take(length)
    padding = reader.take(_padding_size(length))
    if any(padding):
        raise Rejected("padding is not zero")
    return piece


def _check(item: _Item) -> None:
    reserved = _RESERVED.get(item.magic, _RESERVED_IN_OTHER)
    if item.flags & reserved:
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
        version = integer(field(value, "version"), _VERSIONS)
        return _Item(_INIT, version << _VERSION_SHIFT)
    if kind == "file":
        flags = _file_flags(value)
        path = hex_field(value, "path")
        content = hex_field(value, "data")
        return _Item(_FILE, flags, path, content)
    if kind == "other":
        magic = hex_field(value, "magic")
        if len(magic) != 8 or magic in (_INIT, _FILE):
            raise Rejected("an other item needs an 8-byte magic of its own")
        flags = integer(field(value, "flags"), UINT64)
        data1 = hex_field(value, "data1")
        data2 = hex_field(value, "data2")
        return _Item(magic, flags, data1, data2)
    raise Rejected("unknown item type")


def _file_flags(value: Json) -> int:
    flags = 0
    for name, flag in _FILE_FLAGS.items():
        is_set = value.get(name, False)
        if expect(is_set, bool):
            flags |= flag
    return flags
