"""Region files: up to 1,024 chunks of compressed NBT, in sectors. See docs/formats/region.md."""

import struct
import zlib
from typing import NamedTuple

import lz4_blocks
import nbt
from common import MAX_EXPANSION, Json, Reader, Rejected, field, hex_field, integer, list_field

_SIDE = 32
_PLACES = _SIDE * _SIDE
_COORDINATES = range(_SIDE)
_TIMES = range(2**32)

_SECTOR_SIZE = 4096
_HEADER_SECTORS = 2
_MAX_SECTORS = 255

_TABLE = struct.Struct(f">{_PLACES}I")  # The header has one of locations and one of times.
_LENGTH = struct.Struct(">i")

_GZIP = 1
_ZLIB = 2
_UNCOMPRESSED = 3
_LZ4 = 4
_WINDOW_BITS = {_GZIP: 16 + zlib.MAX_WBITS, _ZLIB: zlib.MAX_WBITS}


class _Chunk(NamedTuple):
    time: int
    content: bytes


class _TooLarge(Exception):
    """The file passes a limit. That is no damage, so no chunk may be left out for it."""


def decode(data: bytes) -> Json:
    if not data:
        return {"chunks": []}
    reader = Reader(data)
    locations = _read_table(reader)
    times = _read_table(reader)

    chunks = []
    room = MAX_EXPANSION
    for index, location in enumerate(locations):
        if not location:
            continue
        try:
            compression, stream = _read_stored(data, location)
            content = _decompress(compression, stream, room)
            room -= len(content)
            nbt.decode(content)
        except Rejected:
            continue  # The game takes a damaged chunk as absent.
        except _TooLarge:
            raise Rejected("chunks inflate past 16 MiB") from None
        z, x = divmod(index, _SIDE)
        chunks.append({"x": x, "z": z, "time": str(times[index]), "nbt": content.hex()})
    return {"chunks": chunks}


def encode(value: Json) -> bytes:
    chunks = {}  # The last chunk of a place wins, so the others are never compressed.
    for entry in list_field(value, "chunks"):
        index = _index(entry)
        chunks[index] = _from_json(entry)

    locations = [0] * _PLACES
    times = [0] * _PLACES
    body = bytearray()
    for index, chunk in chunks.items():
        sectors = _to_sectors(chunk.content)
        first = _HEADER_SECTORS + len(body) // _SECTOR_SIZE
        count = len(sectors) // _SECTOR_SIZE
        if count > _MAX_SECTORS:
            raise Rejected("chunk needs more than 255 sectors")
        locations[index] = first << 8 | count
        times[index] = chunk.time
        body += sectors
    return _TABLE.pack(*locations) + _TABLE.pack(*times) + body


def _read_table(reader: Reader) -> tuple[int, ...]:
    table = reader.take(_TABLE.size)
    return _TABLE.unpack(table)


def _read_stored(data: bytes, location: int) -> tuple[int, bytes]:
    """Return the compression id and the data of the chunk at a location."""
    first, count = divmod(location, 256)
    if first < _HEADER_SECTORS:
        raise Rejected("chunk lies in the header")
    start = first * _SECTOR_SIZE
    end = start + count * _SECTOR_SIZE
    reader = Reader(data[start:end])  # The last sector of a file may be short.
    prefix = reader.take(_LENGTH.size)
    (length,) = _LENGTH.unpack(prefix)
    (compression,) = reader.take(1)
    stream = reader.take(length - 1)
    return compression, stream


def _decompress(compression: int, stream: bytes, limit: int) -> bytes:
    if compression in _WINDOW_BITS:
        content = _inflate(stream, _WINDOW_BITS[compression], limit)
    elif compression == _UNCOMPRESSED:
        content = stream
    elif compression == _LZ4:
        content = lz4_blocks.decompress(stream, limit)
    else:
        # A mod's own compression and an external chunk are out of reach too.
        raise Rejected(f"cannot read compression id {compression}")
    if len(content) > limit:
        raise _TooLarge
    return content


def _inflate(stream: bytes, window_bits: int, limit: int) -> bytes:
    """Return the content, or stop with more than `limit` bytes of it."""
    inflater = zlib.decompressobj(window_bits)
    try:
        # Real files cut the checksum, so the stream need not end. The NBT shows if more is lost.
        return inflater.decompress(stream, limit + 1)
    except zlib.error as error:
        raise Rejected(f"broken stream: {error}") from None


def _index(entry: Json) -> int:
    x = integer(field(entry, "x"), _COORDINATES)
    z = integer(field(entry, "z"), _COORDINATES)
    return x + _SIDE * z


def _from_json(entry: Json) -> _Chunk:
    content = hex_field(entry, "nbt")
    nbt.decode(content)  # A reader would take anything else for damage.
    time = integer(entry.get("time", 0), _TIMES)
    return _Chunk(time, content)


def _to_sectors(content: bytes) -> bytes:
    stream = zlib.compress(content)
    prefix = _LENGTH.pack(1 + len(stream))
    stored = prefix + bytes([_ZLIB]) + stream
    padding_size = -len(stored) % _SECTOR_SIZE
    return stored + bytes(padding_size)
