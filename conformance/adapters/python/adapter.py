#!/usr/bin/env python3
"""An assay adapter for every format and dialect. See docs/protocol.md.

usage: adapter.py                  answer JSON Lines requests
       adapter.py decode FORMAT    bytes on stdin, JSON on stdout
       adapter.py encode FORMAT    JSON on stdin, bytes on stdout
"""

import json
import re
import sys
import traceback
from functools import partial
from typing import Any, Callable, NamedTuple

import n2
import nar
import nbt
import norbert
import ntar
import oar
from common import Json, Rejected


class Codec(NamedTuple):
    decode: Callable[[bytes], Json]
    encode: Callable[[Json], bytes]


def codec(module: Any, **options: object) -> Codec:
    return Codec(partial(module.decode, **options), partial(module.encode, **options))


CODECS = {
    "ntar": codec(ntar),
    "oar": codec(oar),
    "nar": codec(nar),
    "n2": codec(n2),
    "n2@2026": codec(n2, dialect=n2.DIALECT_2026),
    "nbt": codec(nbt),
    "nbt@bedrock": codec(nbt, bedrock=True),
    "norbert": codec(norbert),
    "norbert@slash": codec(norbert, separator="/"),
    "norbert@escaped": codec(norbert, escaped=True),
}


def load(text: bytes) -> Json:
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        raise Rejected(f"unreadable JSON: {error}") from None


def send(message: Json) -> None:
    print(json.dumps(message, separators=(",", ":"), check_circular=False), flush=True)


def answer(line: bytes) -> Json:
    try:
        request = load(line)
    except Rejected as error:
        # A value too deep for the json module still needs a reply with its id.
        found = re.search(rb'"id"\s*:\s*([0-9]{1,20})', line)
        return {"id": int(found[1]) if found else None, "error": str(error)}

    reply = {"id": request["id"]}
    try:
        decode, encode = CODECS[request["format"]]
        if request["op"] == "decode":
            reply["value"] = decode(bytes.fromhex(request["bytes"]))
        else:
            reply["bytes"] = encode(request["value"]).hex()
    except Rejected as error:
        reply["error"] = str(error)
    except Exception:
        reply["crash"] = traceback.format_exc()
    return reply


def serve() -> None:
    formats = {name: ["decode", "encode"] for name in CODECS}
    send({"protocol": 1, "name": "python example", "formats": formats})
    for line in sys.stdin.buffer:
        if not line.isspace():
            send(answer(line))


def run_once(op: str, name: str) -> int:
    data = sys.stdin.buffer.read()
    try:
        if op == "decode":
            send(CODECS[name].decode(data))
        else:
            sys.stdout.buffer.write(CODECS[name].encode(load(data)))
    except Rejected as error:
        print(error, file=sys.stderr)
        return 1
    except Exception:
        # Left uncaught, it would exit with status 1 and pass for a rejection.
        traceback.print_exc()
        return 3
    return 0


def main(args: list[str]) -> int:
    if not args:
        serve()
        return 0
    if len(args) == 2 and args[0] in ("decode", "encode") and args[1] in CODECS:
        return run_once(args[0], args[1])
    print(f"{__doc__}\nformats: {' '.join(CODECS)}", file=sys.stderr)
    return 2


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
