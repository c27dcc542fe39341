"""An assay adapter for Python-NBT, whose calls take and give only gzip."""

import gzip
import io
from array import array
from typing import Any

from python_nbt import nbt  # type: ignore[import]

from protocol import Format, Json, Unsupported, call, serve
from tags import KINDS, Plain, from_json, to_json

CLASSES = {kind: nbt.TAGLIST[tag_id] for tag_id, kind in enumerate(KINDS)}


def take_apart(tag: Any) -> Plain:
    match kind := KINDS[tag.type_id]:
        case "byte_array":
            return Plain(kind, array("b", tag.value).tobytes())
        case "list":
            if tag.tag_type_id not in nbt.TAGLIST:
                raise Unsupported("JSON has no name for the list's type")
            return Plain(kind, tag.value, KINDS[tag.tag_type_id])
        case _:
            return Plain(kind, tag.value)


def build(plain: Plain) -> Any:
    match plain.kind:
        case "byte_array":
            return call(nbt.TAG_Byte_Array, array("b", plain.payload))
        case "list":
            return call(nbt.TAG_List, plain.payload, tag_type=CLASSES[plain.of])
        case "compound":
            compound = nbt.TAG_Compound()
            for name, member in plain.payload.items():
                call(compound.setTag, name, member)
            return compound
        case _:
            return call(CLASSES[plain.kind], plain.payload)


def read(data: bytes) -> Any:
    return call(nbt.read_from_nbt_file, io.BytesIO(gzip.compress(data, compresslevel=0)))


def write(tag: Any, name: str = "") -> bytes:
    output = io.BytesIO()
    call(nbt.write_to_nbt_file, output, tag, name)
    return gzip.decompress(output.getvalue())


def decode(data: bytes) -> Json:
    return {"name": "", **to_json(read(data), take_apart)}


def encode(root: Json) -> bytes:
    return write(from_json(root, build), root["name"])


if __name__ == "__main__":
    serve("Python-NBT", {"nbt": Format(decode, encode, lambda data: write(read(data)))})
