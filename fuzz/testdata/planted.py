"""The Python adapter with one fault planted in each decoder.

Each fault needs three ordinary conditions at once, and no built-in vector meets them all.
"""

import pathlib
import sys
from typing import Any, Callable

REPOSITORY = pathlib.Path(__file__).resolve().parents[2]
sys.path.insert(0, str(REPOSITORY / "conformance" / "adapters" / "python"))

import adapter  # noqa: E402

Json = Any
Decoder = Callable[[bytes], Json]
Fault = Callable[[Json], None]


def drop_last_zero(value: Json) -> None:
    entries = value["entries"]
    if len(entries) <= 3:
        return
    entry = entries[3]
    if len(entry["key"]) % 2 and entry["value"].endswith("00"):
        entry["value"] = entry["value"][:-2]


def append_zero(value: Json) -> None:
    members = value["members"]
    if len(members) <= 2:
        return
    member = members[2]
    size = len(member["data"]) // 2
    has_colon = any(":" in text for _, text in member["header"])
    if size % 2 and has_colon:
        member["data"] += "00"


def clear_executable(value: Json) -> None:
    items = value["items"]
    if len(items) <= 3 or not items[3].get("executable"):
        return
    item = items[3]
    size = len(item["data"]) // 2
    if size % 8 == 5:
        item["executable"] = False


def append_nil(value: Json) -> None:
    if not isinstance(value, dict):
        return
    pairs = value.get("map", [])
    if len(pairs) <= 2:
        return
    _, second_value = pairs[1]
    _, third_value = pairs[2]
    if second_value is False and isinstance(third_value, list):
        third_value.append(None)


def invert_short(value: Json) -> None:
    members = value["value"]
    if value["type"] != "compound" or len(members) <= 3:
        return
    tag = members[3]
    if tag["type"] != "short":
        return
    number = int(tag["value"])
    if number < 0 and len(tag["name"]) % 2:
        tag["value"] = str(~number)


def drop_third_chunk(value: Json) -> None:
    chunks = value["chunks"]
    if len(chunks) <= 2:
        return
    chunk = chunks[2]
    size = len(chunk["nbt"]) // 2
    if chunk["z"] % 8 == 5 and size % 2:
        del chunks[2]


FAULTS: dict[str, Fault] = {
    "ntar": drop_last_zero,
    "oar": append_zero,
    "nar": clear_executable,
    "n2": append_nil,
    "nbt": invert_short,
    "snbt": invert_short,
    "norbert": invert_short,
    "region": drop_third_chunk,
}


def with_fault(decode: Decoder, fault: Fault) -> Decoder:
    def faulty_decode(data: bytes) -> Json:
        value = decode(data)
        fault(value)
        return value

    return faulty_decode


def plant_faults() -> None:
    for name, codec in adapter.CODECS.items():
        format_name, _, _ = name.partition("@")
        decode = with_fault(codec.decode, FAULTS[format_name])
        adapter.CODECS[name] = codec._replace(decode=decode)


if __name__ == "__main__":
    plant_faults()
    sys.exit(adapter.main(sys.argv[1:]))
