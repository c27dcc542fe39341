"""oar: the Omni Archive, whose members have text headers. See docs/formats/oar.md."""

from common import (
    UINT64, Json, Reader, Rejected, expect, field, from_utf8, integer, pair, to_utf8, unhex,
)

_MAGIC_FILE = b"x-OR=magic\0"


def decode(data: bytes) -> Json:
    reader = Reader(b"" if data == _MAGIC_FILE else data)
    members = []
    while not reader.at_end():
        header = _read_header(reader)
        content = reader.take(integer(header.get("size", "0"), UINT64))
        members.append({"header": [list(line) for line in header.items()], "data": content.hex()})
    return {"members": members}


def encode(value: Json) -> bytes:
    out = bytearray()
    for member in expect(field(value, "members"), list):
        header: dict[str, str] = {}
        for key, text in map(pair, expect(field(member, "header"), list)):
            _add_line(header, expect(key, str), expect(text, str))
        content = unhex(field(member, "data"))
        header["size"] = str(len(content))
        for key, text in header.items():
            if "=" in key or "\0" in key or "\0" in text:
                raise Rejected('"=" in a key, or NUL in a header line')
            out += to_utf8(f"{key}={text}\0")
        out += b"\0" + content
    return bytes(out)


def _read_header(reader: Reader) -> dict[str, str]:
    header: dict[str, str] = {}
    while line := reader.take_until(b"\0"):
        key, separator, text = from_utf8(line).partition("=")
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
