"""The tree of tags that nbt and norbert share, and its JSON form. See docs/values.md."""

import math
import re
import struct
from array import array
from decimal import Decimal
from typing import Any, NamedTuple

from common import (
    INT64, Json, Rejected, check_depth, field, hex_field, integer, list_field, text_field,
)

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
    element_type: str = "end"  # Only for a list.


def to_json(name: str, tag: Tag) -> Json:
    return {"name": name, **_dump(tag)}


def from_json(value: Json) -> tuple[str, Tag]:
    """Return the root and its name, having checked everything that all the formats ask."""
    name = text_field(value, "name")
    root = _load(value, depth=1)
    return name, root


def format_float(number: float) -> str:
    if math.isnan(number):
        return "NaN"
    return repr(number).replace("inf", "Infinity")


def parse_array(items: list[Json], kind: str) -> Tag:
    element_type = ARRAYS[kind]
    bounds = INTEGERS[element_type]
    numbers = [integer(item, bounds) for item in items]
    return Tag(kind, numbers)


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
    last_byte = struct.pack(">d", double)[-1]
    if exact != rounded and last_byte % 2 == 0:
        direction = math.inf if exact > rounded else -math.inf
        double = math.nextafter(double, direction)
    try:
        packed = struct.pack(">f", double)
    except OverflowError:
        return math.inf
    (single,) = struct.unpack(">f", packed)
    return float(single)


def _dump(tag: Tag) -> Json:
    value = _dump_value(tag)
    if tag.type == "list":
        return {"type": tag.type, "of": tag.element_type, "value": value}
    return {"type": tag.type, "value": value}


def _dump_value(tag: Tag) -> Json:
    if tag.type in INTEGERS:
        return str(tag.value)
    if tag.type in FLOATS:
        return format_float(tag.value)
    if tag.type == "string":
        return tag.value
    if tag.type == "byte_array":
        data = array("b", tag.value).tobytes()
        return data.hex()
    if tag.type in ARRAYS:
        return [str(number) for number in tag.value]
    if tag.type == "list":
        return [_dump(item) for item in tag.value]
    return [to_json(name, member) for name, member in tag.value.items()]


def _load(tag: Json, depth: int) -> Tag:
    kind = text_field(tag, "type")
    if kind in INTEGERS:
        value = field(tag, "value")
        return Tag(kind, integer(value, INTEGERS[kind]))
    if kind in FLOATS:
        text = text_field(tag, "value")
        return Tag(kind, parse_float(text, kind))
    if kind == "string":
        return Tag(kind, text_field(tag, "value"))
    if kind == "byte_array":
        data = hex_field(tag, "value")
        return Tag(kind, array("b", data))
    if kind in ARRAYS:
        items = list_field(tag, "value")
        return parse_array(items, kind)

    check_depth(depth)
    if kind == "list":
        return _load_list(tag, depth)
    if kind == "compound":
        return _load_compound(tag, depth)
    raise Rejected(f"unknown tag type {kind[:40]!r}")


def _load_list(tag: Json, depth: int) -> Tag:
    element_type = text_field(tag, "of")
    if element_type not in TYPES:
        raise Rejected("list has an unknown type")
    items = [_load(item, depth + 1) for item in list_field(tag, "value")]
    if any(item.type != element_type for item in items):
        raise Rejected("list has an element of another type")
    return Tag("list", items, element_type)


def _load_compound(tag: Json, depth: int) -> Tag:
    members: dict[str, Tag] = {}
    for member in list_field(tag, "value"):
        name = text_field(member, "name")
        if name in members:
            raise Rejected("compound repeats a name")
        members[name] = _load(member, depth + 1)
    return Tag("compound", members)
