"""An assay adapter. Fill in decode and encode, then: assay run -- python3 adapter.py"""

import json
import sys
import traceback
from typing import Any

NAME = "my-codec 0.1"
FORMAT = "ntar"

# What your codec raises for bad input. Anything else counts as a crash.
REJECTIONS = (ValueError,)


def decode(data: bytes) -> Any:
    """Return the value in data, in the form that `assay decode ntar` prints."""
    raise NotImplementedError("call your decoder here")


def encode(value: Any) -> bytes:
    """Return the bytes for a value in that form."""
    raise NotImplementedError("call your encoder here")


def answer(request: dict[str, Any]) -> dict[str, Any]:
    try:
        if request["op"] == "decode":
            return {"value": decode(bytes.fromhex(request["bytes"]))}
        return {"bytes": encode(request["value"]).hex()}
    except NotImplementedError as error:
        return {"unsupported": str(error)}
    except REJECTIONS as error:
        return {"error": str(error)}
    except Exception as error:
        traceback.print_exc()
        return {"crash": repr(error)}


def main() -> None:
    greeting = {"protocol": 1, "name": NAME, "formats": {FORMAT: ["decode", "encode"]}}
    print(json.dumps(greeting), flush=True)
    sys.setrecursionlimit(10_000)  # for the deepest values
    for line in sys.stdin.buffer:
        request = json.loads(line)
        print(json.dumps({"id": request["id"], **answer(request)}), flush=True)


if __name__ == "__main__":
    main()
