"""The tree of tags that nbt and norbert share, and its JSON form. See docs/values.md."""

import math
import re
import struct
from array import array
from decimal import Decimal
from typing import Any, NamedTuple

from common import INT64, Json, Rejected, check_depth, expect, field, integer, unhex

# In the order of their NBT type codes.
TYPES = (
    "end", "byte", "short", "int", "long", "float", "double",
    "byte_array", "string", "list", "compound", "int_array", "long_array",
)
INTEGERS = {
    "byte": range(-2**7, 2**7),
    "short": range(-2**15, 2**15),
    "int": range(-2**31, 2**31),
    "long": INT64,
}
FLOATS = ("float", "double")
ARRAYS = {"byte_array": "byte", "int_array": "int", "long_array": "long"}

_FLOAT = re.compile(r"-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?")


class Tag(NamedTuple):
    """The value is an int, a float, a str, a sequence of ints, a list of tags or a dict of them."""

    type: str
    value: Any
    of: str = "end"  # The element type of a list.


def to_json(name: str, root: Tag) -> Json:
    return {"name": name, **_dump(root)}


def from_json(value: Json) -> tuple[str, Tag]:
    """Return the root and its name, having checked everything that both formats ask."""
    if field(value, "type") != "compound":
        raise Rejected("root is not a compound")
    return expect(field(value, "name"), str), _load(value, depth=1)


def format_float(number: float) -> str:
    if math.isnan(number):
        return "NaN"
    return repr(number).replace("inf", "Infinity")


def parse_float(text: str, kind: str) -> float:
    """Round decimal text to the nearest float or double."""
    if text in ("NaN", "Infinity", "-Infinity"):
        return float(text)
    if not _FLOAT.fullmatch(text):
        raise Rejected(f"not a decimal number: {text[:40]!r}")
    number = float(text)
    if kind == "float" and number != 0 and math.isfinite(number):
        number = _narrow(number, Decimal(text))
    if math.isinf(number):
        raise Rejected(f"too large for a {kind}: {text[:40]}")
    return number


def _narrow(double: float, exact: Decimal) -> float:
    # Rounding twice goes wrong if the double lands on a tie between two floats. Ties have an
    # even last bit, so such a double first moves one step towards the exact number.
    rounded = Decimal(double)
    if exact != rounded and struct.pack(">d", double)[-1] % 2 == 0:
        double = math.nextafter(double, math.inf if exact > rounded else -math.inf)
    try:
        return float(struct.unpack(">f", struct.pack(">f", double))[0])
    except OverflowError:
        return math.inf


def _dump(tag: Tag) -> Json:
    kind, value, of = tag
    if kind == "list":
        return {"type": kind, "of": of, "value": [_dump(item) for item in value]}
    if kind == "compound":
        value = [to_json(name, member) for name, member in value.items()]
    elif kind in INTEGERS:
        value = str(value)
    elif kind in FLOATS:
        value = format_float(value)
    elif kind == "byte_array":
        value = array("b", value).tobytes().hex()
    elif kind in ARRAYS:
        value = [str(number) for number in value]
    return {"type": kind, "value": value}


def _load(tag: Json, depth: int) -> Tag:
    kind, value = expect(field(tag, "type"), str), field(tag, "value")
    if kind in INTEGERS:
        return Tag(kind, integer(value, INTEGERS[kind]))
    if kind in FLOATS:
        return Tag(kind, parse_float(expect(value, str), kind))
    if kind == "string":
        return Tag(kind, expect(value, str))
    if kind == "byte_array":
        return Tag(kind, array("b", unhex(value)))
    if kind in ARRAYS:
        return Tag(kind, [integer(item, INTEGERS[ARRAYS[kind]]) for item in expect(value, list)])

    check_depth(depth)
    if kind == "list":
        of = field(tag, "of")
        items = [_load(item, depth + 1) for item in expect(value, list)]
        if of not in TYPES or any(item.type != of for item in items):
            raise Rejected("list has an unknown type, or an element of another type")
        return Tag(kind, items, of)
    if kind == "compound":
        members = {
            expect(field(member, "name"), str): _load(member, depth + 1)
            for member in expect(value, list)
        }
        if len(members) != len(value):
            raise Rejected("compound repeats a name")
        return Tag(kind, members)
    raise Rejected(f"unknown tag type {kind[:40]!r}")
