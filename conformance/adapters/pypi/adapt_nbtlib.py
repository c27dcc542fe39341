"""An assay adapter for nbtlib."""

import io
from array import array
from typing import Any

import nbtlib  # type: ignore[import]

from protocol import Format, Json, Rejected, Unsupported, call, serve
from tags import KINDS, Plain, from_json, root_members, to_json

CLASSES = {kind: nbtlib.Base.get_tag(tag_id) for tag_id, kind in enumerate(KINDS)}


def take_apart(tag: Any) -> Plain:
    match kind := KINDS[tag.tag_id]:
        case "byte_array":
            return Plain(kind, tag.tobytes())
        case "int_array" | "long_array":
            return Plain(kind, tag.tolist())
        case "list":
            return Plain(kind, tag, KINDS[tag.subtype.tag_id])
        case _:
            return Plain(kind, tag)


def build(plain: Plain) -> Any:
    match plain.kind:
        case "byte_array":
            return call(nbtlib.ByteArray, array("b", plain.payload))
        case "list":
            return call(nbtlib.List[CLASSES[plain.of]], plain.payload)
        case _:
            return call(CLASSES[plain.kind], plain.payload)


def binary(byte_order: str) -> Format:
    def read(data: bytes) -> Any:
        return call(nbtlib.File.parse, io.BytesIO(data), byte_order)

    def write(file: Any) -> bytes:
        output = io.BytesIO()
        call(file.write, output, byte_order)
        return output.getvalue()

    def decode(data: bytes) -> Json:
        file = read(data)
        return {"name": file.root_name, **to_json(file, take_apart)}

    def encode(root: Json) -> bytes:
        return write(call(nbtlib.File, root_members(root, build), root_name=root["name"]))

    return Format(decode, encode, lambda data: write(read(data)))


def decode_snbt(data: bytes) -> Json:
    try:
        text = data.decode()
    except UnicodeDecodeError as error:
        raise Rejected(str(error)) from None
    return {"name": "", **to_json(call(nbtlib.parse_nbt, text), take_apart)}


def build_for_snbt(plain: Plain) -> Any:
    """A writer of SNBT ignores "of", so a list takes the type of its first element."""
    if plain.kind == "list" and plain.payload:
        return build(Plain("list", plain.payload, KINDS[plain.payload[0].tag_id]))
    return build(plain)


def encode_snbt(root: Json) -> bytes:
    text: str = call(nbtlib.serialize_tag, from_json(root, build_for_snbt))
    try:
        return text.encode()
    except UnicodeEncodeError:
        raise Unsupported("UTF-8 cannot carry a lone surrogate") from None


if __name__ == "__main__":
    serve("nbtlib", {
        "nbt": binary("big"),
        "nbt@bedrock": binary("little"),
        "snbt": Format(decode_snbt, encode_snbt),
    })
