"""An assay adapter for PyNBT."""

import io
from typing import Any

import pynbt  # type: ignore[import]

from protocol import Format, Json, call, serve
from tags import KINDS, Plain, root_members, to_json

CLASSES = {kind: getattr(pynbt, f"TAG_{kind.title()}") for kind in KINDS}
KIND_OF = {tag_class: kind for kind, tag_class in CLASSES.items()} | {pynbt.NBTFile: "compound"}


def take_apart(tag: Any) -> Plain:
    kind = KIND_OF[type(tag)]
    if kind == "list":
        return Plain(kind, tag.value, KIND_OF[tag.type_])
    return Plain(kind, tag.value)


def build(plain: Plain) -> Any:
    if plain.kind == "list":
        return call(pynbt.TAG_List, CLASSES[plain.of], plain.payload)
    return call(CLASSES[plain.kind], plain.payload)


def binary(little_endian: bool) -> Format:
    def read(data: bytes) -> Any:
        return call(pynbt.NBTFile, io.BytesIO(data), little_endian=little_endian)

    def write(file: Any) -> bytes:
        output = io.BytesIO()
        call(file.save, output, little_endian=little_endian)
        return output.getvalue()

    def decode(data: bytes) -> Json:
        file = read(data)
        return {"name": file.name, **to_json(file, take_apart)}

    def encode(root: Json) -> bytes:
        return write(call(pynbt.NBTFile, name=root["name"], value=root_members(root, build)))

    return Format(decode, encode, lambda data: write(read(data)))


if __name__ == "__main__":
    serve("PyNBT", {"nbt": binary(little_endian=False), "nbt@bedrock": binary(little_endian=True)})
