#!/usr/bin/env python3
"""An assay adapter for every format and dialect. See docs/protocol.md.

usage: adapter.py                  answer JSON Lines requests, offering every operation
       adapter.py --ops LIST       the same, offering only some of check,rewrite,decode,encode
       adapter.py decode FORMAT    bytes on stdin, JSON on stdout
       adapter.py encode FORMAT    JSON on stdin, bytes on stdout

Any of these may also have --snbt-grammar old|new: the grammar for snbt, by default the old.
"""

import json
import re
import sys
import traceback
from functools import partial
from types import ModuleType
from typing import Callable, NamedTuple, Optional

import n2
import nar
import nbt
import norbert
import ntar
import oar
import region
import snbt
from common import MAX_DEPTH, Json, Rejected

OPERATIONS = ["check", "rewrite", "decode", "encode"]

# The codecs recurse, and the costliest takes eight frames for a level of nesting. The limit stays
# low enough to stop the json module, which recurses in C, before the stack overflows.
_RECURSION_LIMIT = 10 * MAX_DEPTH

_LEADING_ID = re.compile(rb'\s*\{\s*"id"\s*:\s*([0-9]{1,20})')

_EXIT_REJECTED = 1
_EXIT_USAGE = 2
_EXIT_CRASHED = 3


class Codec(NamedTuple):
    decode: Callable[[bytes], Json]
    encode: Callable[[Json], bytes]


def make_codec(module: ModuleType, **options: object) -> Codec:
    decode = partial(module.decode, **options)
    encode = partial(module.encode, **options)
    return Codec(decode, encode)


CODECS = {
    "ntar": make_codec(ntar),
    "oar": make_codec(oar),
    "nar": make_codec(nar),
    "n2": make_codec(n2),
    "n2@2026": make_codec(n2, dialect=n2.DIALECT_2026),
    "nbt": make_codec(nbt),
    "nbt@network": make_codec(nbt, dialect=nbt.NETWORK),
    "nbt@bedrock": make_codec(nbt, dialect=nbt.BEDROCK),
    "nbt@varint": make_codec(nbt, dialect=nbt.VARINT),
    "norbert": make_codec(norbert),
    "norbert@slash": make_codec(norbert, separator="/"),
    "norbert@escaped": make_codec(norbert, escaped=True),
    "snbt": make_codec(snbt),
    "snbt@2025": make_codec(snbt, grammar=snbt.NEW),
    "region": make_codec(region),
}


def parse_json(text: bytes) -> Json:
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        raise Rejected(f"unreadable JSON: {error}") from None


def format_json(value: Json) -> str:
    try:
        return json.dumps(value, separators=(",", ":"), check_circular=False)
    except RecursionError:
        # Some versions of Python give the json module a fixed limit of its own.
        raise Rejected("value is too deep to write as JSON") from None


def perform(request: Json) -> dict[str, Json]:
    """Return the field of the reply that holds the result."""
    codec = CODECS[request["format"]]
    operation = request["op"]
    if operation == "encode":
        output = codec.encode(request["value"])
        return {"bytes": output.hex()}

    data = bytes.fromhex(request["bytes"])
    value = codec.decode(data)
    if operation == "check":
        return {"ok": True}
    if operation == "decode":
        return {"value": value}
    if operation == "rewrite":
        output = codec.encode(value)
        return {"bytes": output.hex()}
    return {"unsupported": f"unknown operation {operation!r}"}


def leading_id(line: bytes) -> Optional[int]:
    """Find a request's id without parsing it: one that is too deep to parse still needs a reply."""
    match = _LEADING_ID.match(line)
    if not match:
        return None
    return int(match[1])


def answer(line: bytes) -> str:
    request_id = leading_id(line)
    try:
        request = parse_json(line)
        request_id = request["id"]
        result = perform(request)
        return format_json({"id": request_id, **result})
    except Rejected as error:
        return format_json({"id": request_id, "error": str(error)})
    except Exception:
        return format_json({"id": request_id, "crash": traceback.format_exc()})


def serve(operations: list[str]) -> int:
    formats = {name: operations for name in CODECS}
    greeting = {"protocol": 1, "name": "python example", "formats": formats}
    print(format_json(greeting), flush=True)
    for line in sys.stdin.buffer:
        if not line.isspace():
            print(answer(line), flush=True)
    return 0


def run_once(operation: str, codec: Codec) -> int:
    data = sys.stdin.buffer.read()
    try:
        if operation == "decode":
            value = codec.decode(data)
            print(format_json(value))
        else:
            value = parse_json(data)
            output = codec.encode(value)
            sys.stdout.buffer.write(output)
    except Rejected as error:
        print(error, file=sys.stderr)
        return _EXIT_REJECTED
    except Exception:
        # Left uncaught, it would exit with status 1 and pass for a rejection.
        traceback.print_exc()
        return _EXIT_CRASHED
    return 0


def usage() -> int:
    print(__doc__, file=sys.stderr)
    print("formats:", *CODECS, file=sys.stderr)
    return _EXIT_USAGE


def main(args: list[str]) -> int:
    sys.setrecursionlimit(_RECURSION_LIMIT)
    if "--snbt-grammar" in args[:-1]:
        index = args.index("--snbt-grammar")
        grammar = args[index + 1]
        if grammar not in snbt.GRAMMARS:
            return usage()
        CODECS["snbt"] = make_codec(snbt, grammar=grammar)
        args = args[:index] + args[index + 2:]

    if not args:
        return serve(OPERATIONS)
    if len(args) != 2:
        return usage()

    command, argument = args
    if command in ("decode", "encode") and argument in CODECS:
        return run_once(command, CODECS[argument])
    if command == "--ops":
        wanted = set(argument.split(","))
        if wanted.issubset(OPERATIONS):
            offered = [operation for operation in OPERATIONS if operation in wanted]
            return serve(offered)
    return usage()


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
