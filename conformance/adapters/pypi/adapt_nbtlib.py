"""An assay adapter for nbtlib."""

import io
import math
import struct
from array import array
from typing import Any

import nbtlib  # type: ignore[import]

from protocol import Json, Library, Unsupported, serve

BYTE_ORDERS = {"nbt": "big", "nbt@bedrock": "little"}

CLASSES = {
    "end": nbtlib.End,
    "byte": nbtlib.Byte,
    "short": nbtlib.Short,
    "int": nbtlib.Int,
    "long": nbtlib.Long,
    "float": nbtlib.Float,
    "double": nbtlib.Double,
    "byte_array": nbtlib.ByteArray,
    "string": nbtlib.String,
    "list": nbtlib.List,
    "compound": nbtlib.Compound,
    "int_array": nbtlib.IntArray,
    "long_array": nbtlib.LongArray,
}
TYPE_NAMES = {tag_class.tag_id: name for name, tag_class in CLASSES.items()}


def read(data: bytes, dialect: str) -> Any:
    return nbtlib.File.parse(io.BytesIO(data), BYTE_ORDERS[dialect])


def write(file: Any, dialect: str) -> bytes:
    output = io.BytesIO()
    file.write(output, BYTE_ORDERS[dialect])
    return output.getvalue()


def is_rejection(error: Exception) -> bool:
    if type(error) is TypeError:
        return str(error).startswith("Non-Compound root")
    # It has no error type for bytes: KeyError is an unknown type, and the last two are
    # a length or a number that does not fit.
    refusals = (ValueError, nbtlib.IncompatibleItemType, KeyError, struct.error, OverflowError)
    return isinstance(error, refusals)


def float_text(number: float) -> str:
    if math.isnan(number):
        return "NaN"
    if math.isinf(number):
        return "Infinity" if number > 0 else "-Infinity"
    return repr(number)


def payload_to_json(kind: str, tag: Any) -> Any:
    match kind:
        case "byte" | "short" | "int" | "long":
            return str(tag.unpack())
        case "float" | "double":
            return float_text(tag.unpack())
        case "byte_array":
            return tag.tobytes().hex()
        case "int_array" | "long_array":
            return [str(number) for number in tag.tolist()]
        case "list":
            return [tag_to_json(element) for element in tag]
        case "compound":
            return [{"name": name, **tag_to_json(member)} for name, member in tag.items()]
        case _:
            return tag.unpack()


def tag_to_json(tag: Any) -> Json:
    kind = TYPE_NAMES[tag.tag_id]
    result = {"type": kind, "value": payload_to_json(kind, tag)}
    if kind == "list":
        result["of"] = TYPE_NAMES[tag.subtype.tag_id]
    return result


def payload_from_json(kind: str, value: Any) -> Any:
    match kind:
        case "byte" | "short" | "int" | "long":
            return int(value)
        case "float" | "double":
            return float(value)
        case "byte_array":
            return array("b", bytes.fromhex(value))
        case "int_array" | "long_array":
            return [int(text) for text in value]
        case "list":
            return [tag_from_json(element) for element in value]
        case "compound":
            members = {member["name"]: tag_from_json(member) for member in value}
            if len(members) < len(value):
                raise Unsupported("a dict cannot repeat a name")
            return members
        case _:
            return value


def tag_from_json(tag: Json) -> Any:
    tag_class = CLASSES[tag["type"]]
    if tag["type"] == "list":
        tag_class = nbtlib.List[CLASSES[tag["of"]]]
    payload = payload_from_json(tag["type"], tag["value"])
    # The constructors are where nbtlib checks ranges and the types of elements.
    return LIBRARY.call(tag_class, payload)


def to_json(file: Any) -> Json:
    return {"name": file.root_name, **tag_to_json(file)}


def from_json(root: Json) -> Any:
    if root["type"] != "compound":
        raise Unsupported("a File is always a compound")
    return nbtlib.File(tag_from_json(root), root_name=root["name"])


LIBRARY = Library("nbtlib", list(BYTE_ORDERS), read, write, is_rejection, to_json, from_json)

if __name__ == "__main__":
    serve(LIBRARY)
