"""What the codecs share: the exception, the limits and checked reads of bytes and JSON."""

import binascii
import re
from typing import Any, TypeVar

Json = Any
T = TypeVar("T")

# The rules let a codec refuse anything past 128 levels, or past 16 MiB.
MAX_DEPTH = 1024
MAX_EXPANSION = 16 << 20

INT64 = range(-2**63, 2**63)
UINT64 = range(2**64)

_INTEGER = re.compile(r"-?[0-9]+")
_MAX_DIGITS = 40  # More than any bound has.


class Rejected(Exception):
    """The input is bad. Any other exception is a bug."""


class Reader:
    """Hands out bytes from front to back."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        self.offset = 0

    def at_end(self) -> bool:
        return self.offset == len(self.data)

    def take(self, count: int) -> bytes:
        start = self.offset
        if not 0 <= count <= len(self.data) - start:
            raise Rejected(f"cannot read {count} bytes at offset {start}")
        self.offset += count
        return self.data[start:self.offset]

    def take_until(self, terminator: bytes) -> bytes:
        """Return the bytes before the terminator, and step over both."""
        start = self.offset
        end = self.data.find(terminator, start)
        if end < 0:
            raise Rejected(f"no terminator after offset {start}")
        self.offset = end + len(terminator)
        return self.data[start:end]


def check_depth(depth: int) -> None:
    if depth > MAX_DEPTH:
        raise Rejected(f"nesting past {MAX_DEPTH} levels")


def to_zigzag(number: int) -> int:
    """Map 0, -1, 1, -2... to 0, 1, 2, 3..."""
    if number < 0:
        return -2 * number - 1
    return 2 * number


def from_zigzag(zigzag: int) -> int:
    half, is_negative = divmod(zigzag, 2)
    if is_negative:
        return -half - 1
    return half


def from_utf8(data: bytes) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError:
        raise Rejected("text is not UTF-8") from None


def to_utf8(text: str) -> bytes:
    try:
        return text.encode()
    except UnicodeEncodeError:
        raise Rejected("text has a lone surrogate") from None


def expect(value: Json, kind: type[T]) -> T:
    if not isinstance(value, kind):
        raise Rejected(f"expected {kind.__name__}, not {type(value).__name__}")
    return value


def field(value: Json, name: str) -> Json:
    fields = expect(value, dict)
    if name not in fields:
        raise Rejected(f"missing field {name!r}")
    return fields[name]


def text_field(value: Json, name: str) -> str:
    return expect(field(value, name), str)


def list_field(value: Json, name: str) -> list[Json]:
    return expect(field(value, name), list)


def hex_field(value: Json, name: str) -> bytes:
    text = text_field(value, name)
    try:
        return binascii.unhexlify(text)
    except ValueError:
        raise Rejected("expected hex") from None


def pair(value: Json) -> tuple[Json, Json]:
    items = expect(value, list)
    if len(items) != 2:
        raise Rejected("expected a key and a value")
    return items[0], items[1]


def integer(value: Json, bounds: range) -> int:
    """Read a decimal string or a JSON integer that lies within the bounds."""
    # int() alone would take "1_0" and non-ASCII digits, and is quadratic on long text.
    text = str(value) if isinstance(value, int) else expect(value, str)
    if not _INTEGER.fullmatch(text):
        raise Rejected(f"not a decimal integer: {text[:40]!r}")
    digits = text.lstrip("-0") or "0"
    if len(digits) <= _MAX_DIGITS:
        sign = -1 if text.startswith("-") else 1
        number = sign * int(digits)
        if number in bounds:
            return number
    raise Rejected(f"{text[:40]} is outside {bounds.start} to {bounds.stop - 1}")
