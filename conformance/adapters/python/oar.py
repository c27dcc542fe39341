"""oar: the Omni Archive, whose members have text headers. See docs/formats/oar.md."""

from common import (
    UINT64, Json, Reader, Rejected,
    expect, from_utf8, hex_field, integer, list_field, pair, to_utf8,
)

_MAGIC_FILE = b"x-OR=magic\0"


def decode(data: bytes) -> Json:
    if data == _MAGIC_FILE:
        return {"members": []}
    reader = Reader(data)
    members = []
    while not reader.at_end():
        header = _read_header(reader)
        size_text = header.get("size", "0")
        size = integer(size_text, UINT64)
        content = reader.take(size)
        lines = [[key, text] for key, text in header.items()]
        members.append({"header": lines, "data": content.hex()})
    return {"members": members}


def encode(value: Json) -> bytes:
    out = bytearray()
    for member in list_field(value, "members"):
        header = _load_header(member)
        content = hex_field(member, "data")
        header["size"] = str(len(content))
        for key, text in header.items():
            if "=" in key or "\0" in key or "\0" in text:
                raise Rejected('"=" in a key, or NUL in a header line')
            out += to_utf8(f"{key}={text}\0")
        out += b"\0"
        out += content
    return bytes(out)


def _load_header(member: Json) -> dict[str, str]:
    header: dict[str, str] = {}
    for line in list_field(member, "header"):
        key, text = pair(line)
        _add_line(header, expect(key, str), expect(text, str))
    return header


def _read_header(reader: Reader) -> dict[str, str]:
    header: dict[str, str] = {}
    while raw_line := reader.take_until(b"\0"):
        line = from_utf8(raw_line)
        key, separator, text = line.partition("=")
        if not separator:
            raise Rejected('header line has no "="')
        _add_line(header, key, text)
    if not header:
        raise Rejected("empty header")
    return header


def _add_line(header: dict[str, str], key: str, text: str) -> None:
    if not key:
        raise Rejected("empty key")
    if key in header:
        raise Rejected("repeated key")
    header[key] = text
