"""Turns a library's tags into the JSON of docs/values.md, and back."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from protocol import Json, Unsupported

# By their ids.
KINDS = (
    "end", "byte", "short", "int", "long", "float", "double",
    "byte_array", "string", "list", "compound", "int_array", "long_array",
)


@dataclass(frozen=True)
class Plain:
    """One level of a tag.

    The payload is a number, a str, bytes, integers, a list of the library's tags, or a dict of
    them. Only a list has "of".
    """

    kind: str
    payload: Any
    of: str = "end"


TakeApart = Callable[[Any], Plain]
Build = Callable[[Plain], Any]


def float_text(number: float) -> str:
    if math.isnan(number):
        return "NaN"
    # All the digits, so that assay rounds a Float as the library would in writing it.
    return str(Decimal(number))


def payload_to_json(plain: Plain, take_apart: TakeApart) -> Any:
    match plain.kind:
        case "byte" | "short" | "int" | "long":
            return str(int(plain.payload))
        case "float" | "double":
            return float_text(float(plain.payload))
        case "byte_array":
            return plain.payload.hex()
        case "int_array" | "long_array":
            return [str(number) for number in plain.payload]
        case "list":
            return [to_json(element, take_apart) for element in plain.payload]
        case "compound":
            return [{"name": name, **to_json(member, take_apart)}
                    for name, member in plain.payload.items()]
        case _:
            return plain.payload


def to_json(tag: Any, take_apart: TakeApart) -> Json:
    plain = take_apart(tag)
    result = {"type": plain.kind, "value": payload_to_json(plain, take_apart)}
    if plain.kind == "list":
        result["of"] = plain.of
    return result


def payload_from_json(kind: str, value: Any, build: Build) -> Any:
    match kind:
        case "byte" | "short" | "int" | "long":
            return int(value)
        case "float" | "double":
            return float(value)
        case "byte_array":
            return bytes.fromhex(value)
        case "int_array" | "long_array":
            return [int(text) for text in value]
        case "list":
            return [from_json(element, build) for element in value]
        case "compound":
            members = {member["name"]: from_json(member, build) for member in value}
            if len(members) < len(value):
                raise Unsupported("a dict cannot repeat a name")
            return members
        case _:
            return value


def from_json(tag: Json, build: Build) -> Any:
    payload = payload_from_json(tag["type"], tag["value"], build)
    return build(Plain(tag["type"], payload, tag.get("of", "end")))


def root_members(root: Json, build: Build) -> Any:
    """For a library whose file is a compound: its members, in a dict."""
    if root["type"] != "compound":
        raise Unsupported("the library's file is always a compound")
    return payload_from_json("compound", root["value"], build)
