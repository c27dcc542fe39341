"""An assay adapter for twoolie's NBT."""

import io
from typing import Any

from nbt import nbt, region  # type: ignore[import]

from protocol import Format, Json, Unsupported, call, serve
from tags import KINDS, Plain, root_members, to_json

CLASSES = {kind: nbt.TAGLIST[tag_id] for tag_id, kind in enumerate(KINDS)}


def take_apart(tag: Any) -> Plain:
    match kind := KINDS[tag.id]:
        case "list":
            if tag.tagID not in nbt.TAGLIST:
                raise Unsupported("JSON has no name for the list's type")
            return Plain(kind, tag.tags, KINDS[tag.tagID])
        case "compound":
            return Plain(kind, {member.name: member for member in tag.tags})
        case _:
            return Plain(kind, tag.value)


def fill(compound: Any, members: dict[str, Any]) -> Any:
    for name, member in members.items():
        member.name = name
        compound.tags.append(member)
    return compound


def build(plain: Plain) -> Any:
    if plain.kind == "compound":
        return fill(nbt.TAG_Compound(), plain.payload)
    if plain.kind == "list":
        tag = nbt.TAG_List(type=CLASSES[plain.of])
        tag.tags.extend(plain.payload)
    else:
        tag = CLASSES[plain.kind]()
        tag.value = plain.payload
    return tag


def read(data: bytes) -> Any:
    return call(nbt.NBTFile, buffer=io.BytesIO(data))


def write(file: Any) -> bytes:
    output = io.BytesIO()
    call(file.write_file, buffer=output)
    return output.getvalue()


def decode(data: bytes) -> Json:
    file = read(data)
    return {"name": file.name, **to_json(file, take_apart)}


def encode(root: Json) -> bytes:
    file = fill(nbt.NBTFile(), root_members(root, build))
    file.name = root["name"]
    return write(file)


def decode_region(data: bytes) -> Json:
    file = call(region.RegionFile, fileobj=io.BytesIO(data))
    return {"chunks": [
        {
            "x": chunk.x,
            "z": chunk.z,
            "time": str(chunk.timestamp),
            "nbt": call(file.get_blockdata, chunk.x, chunk.z).hex(),
        }
        for chunk in call(file.get_metadata)
    ]}


def encode_region(value: Json) -> bytes:
    output = io.BytesIO()
    file = call(region.RegionFile, fileobj=output)
    for chunk in value["chunks"]:
        call(file.write_blockdata, chunk["x"], chunk["z"], bytes.fromhex(chunk["nbt"]))
    call(file.close)
    return output.getvalue()


if __name__ == "__main__":
    serve("NBT", {
        "nbt": Format(decode, encode, lambda data: write(read(data))),
        "region": Format(decode_region, encode_region),
    })
