"""An assay adapter. Fill in rewrite, then: assay run -- python3 adapter.py"""

import json
import sys
import traceback
from typing import Any

NAME = "my-codec 0.1"

# The next step: fill in decode and encode, and add them here. They find the
# mistakes that a reader and a writer share, which cancel out in a rewrite.
FORMATS = '{"ntar":["rewrite"]}'


class CodecError(Exception):
    """Stands for the error that your codec raises for bad input."""


# Put your codec's own error type here. Any other exception counts as a crash.
REJECTIONS = (CodecError,)


def rewrite(data: bytes) -> bytes:
    """Read data with your codec, and return what it writes for the result."""
    raise NotImplementedError("call your reader and writer here")


def convert(data: bytes, source: str, target: str) -> bytes:
    """Read data in the source format, and return it in the target format."""
    # To offer it, list an operation in FORMATS, such as "to-norbert" for "nbt".
    raise NotImplementedError(f"call your {source} reader and {target} writer here")


def decode(data: bytes) -> Any:
    """Return the value in data, in the form that `assay decode ntar` prints."""
    raise NotImplementedError("call your reader here")


def encode(value: Any) -> bytes:
    """Return the bytes for a value in that form."""
    raise NotImplementedError("call your writer here")


def answer(request: dict[str, Any]) -> dict[str, Any]:
    try:
        if request["op"] == "encode":
            return {"bytes": encode(request["value"]).hex()}
        data = bytes.fromhex(request["bytes"])
        if request["op"] == "decode":
            return {"value": decode(data)}
        if request["op"].startswith("to-"):
            target = request["op"].removeprefix("to-")
            return {"bytes": convert(data, request["format"], target).hex()}
        return {"bytes": rewrite(data).hex()}
    except NotImplementedError as error:
        return {"unsupported": str(error)}
    except REJECTIONS as error:
        return {"error": str(error) or repr(error)}
    except Exception as error:
        traceback.print_exc()
        return {"crash": repr(error)}


def main() -> None:
    greeting = {"protocol": 1, "name": NAME, "formats": json.loads(FORMATS)}
    print(json.dumps(greeting), flush=True)
    sys.setrecursionlimit(10_000)  # for the deepest values
    for line in sys.stdin.buffer:
        request = json.loads(line)
        reply = {"id": request["id"], **answer(request)}
        print(json.dumps(reply), flush=True)


if __name__ == "__main__":
    main()
