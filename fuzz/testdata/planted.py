"""The Python adapter with one fault planted in each decoder.

Each fault needs three ordinary conditions at once, and no built-in vector meets them all.
"""

import pathlib
import sys

sys.path.insert(0, str(pathlib.Path(__file__).parents[2] / "conformance" / "adapters" / "python"))

import adapter  # noqa: E402


def ntar(value):
    entries = value["entries"]
    if len(entries) > 3 and len(entries[3]["key"]) % 2 and entries[3]["value"].endswith("00"):
        entries[3]["value"] = entries[3]["value"][:-2]


def oar(value):
    for member in value["members"][2:3]:
        if len(member["data"]) % 4 and any(":" in text for _, text in member["header"]):
            member["data"] += "00"


def nar(value):
    for item in value["items"][3:4]:
        if item.get("executable") and len(item["data"]) // 2 % 8 == 5:
            item["executable"] = False


def n2(value):
    if isinstance(value, dict) and "map" in value:
        pairs = value["map"]
        if len(pairs) > 2 and isinstance(pairs[2][1], list) and pairs[1][1] is False:
            pairs[2][1].append(None)


def tags(value):
    members = value["value"]
    if value["type"] == "compound" and len(members) > 3:
        tag = members[3]
        if tag["type"] == "short" and int(tag["value"]) < 0 and len(tag["name"]) % 2:
            tag["value"] = str(-1 - int(tag["value"]))


def planted(decode, fault):
    def faulty(data):
        value = decode(data)
        fault(value)
        return value

    return faulty


FAULTS = {"ntar": ntar, "oar": oar, "nar": nar, "n2": n2, "nbt": tags, "norbert": tags}
for name, codec in adapter.CODECS.items():
    adapter.CODECS[name] = codec._replace(decode=planted(codec.decode, FAULTS[name.split("@")[0]]))
sys.exit(adapter.main([]))
