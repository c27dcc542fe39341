"""ntar: a table from ASCII keys to zlib streams. See docs/formats/ntar.md."""

import zlib

from common import MAX_EXPANSION, Json, Reader, Rejected, expect, field, unhex


def decode(data: bytes) -> Json:
    reader = Reader(data)
    streams = {}  # The last entry of a key wins, so the others are never inflated.
    while not reader.at_end():
        key = _read_sized(reader)
        if not key.isascii():
            raise Rejected("key is not ASCII")
        streams[key] = _read_sized(reader)

    entries = []
    room = MAX_EXPANSION
    for key, stream in streams.items():
        content = _inflate(stream, room)
        room -= len(content)
        entries.append({"key": key.decode(), "value": content.hex()})
    return {"entries": entries}


def encode(value: Json) -> bytes:
    out = bytearray()
    for entry in expect(field(value, "entries"), list):
        key = expect(field(entry, "key"), str)
        if not key.isascii():
            raise Rejected("key is not ASCII")
        for part in key.encode(), zlib.compress(unhex(field(entry, "value"))):
            out += len(part).to_bytes(4, "big") + part
    return bytes(out)


def _read_sized(reader: Reader) -> bytes:
    return reader.take(int.from_bytes(reader.take(4), "big"))


def _inflate(stream: bytes, limit: int) -> bytes:
    inflater = zlib.decompressobj()
    try:
        content = inflater.decompress(stream, limit + 1)
    except zlib.error as error:
        raise Rejected(f"broken zlib stream: {error}") from None
    if len(content) > limit:
        raise Rejected("archive inflates past 16 MiB")
    if not inflater.eof:
        raise Rejected("zlib stream is cut short")
    if inflater.unused_data:
        raise Rejected("bytes after the zlib stream")
    return content
