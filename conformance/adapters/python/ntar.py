"""ntar: a table from ASCII keys to zlib streams. See docs/formats/ntar.md."""

import zlib

from common import MAX_EXPANSION, Json, Reader, Rejected, hex_field, list_field, text_field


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
    for entry in list_field(value, "entries"):
        key = text_field(entry, "key")
        if not key.isascii():
            raise Rejected("key is not ASCII")
        content = hex_field(entry, "value")
        stream = zlib.compress(content)
        out += _with_length(key.encode())
        out += _with_length(stream)
    return bytes(out)


def _with_length(data: bytes) -> bytes:
    prefix = len(data).to_bytes(4, "big")
    return prefix + data


def _read_sized(reader: Reader) -> bytes:
    prefix = reader.take(4)
    length = int.from_bytes(prefix, "big")
    return reader.take(length)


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
