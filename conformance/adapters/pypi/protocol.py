"""The stream protocol (docs/protocol.md). To add a library, describe its formats and call serve."""

import builtins
import json
import sys
from collections.abc import Callable
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any

Json = dict[str, Any]

# A library gets the stack that its users get. The adapter needs more for deep JSON.
LIBRARY_RECURSION_LIMIT = sys.getrecursionlimit()
ADAPTER_RECURSION_LIMIT = 10_000

POLICY = json.loads((Path(__file__).resolve().parent.parent / "policy.json").read_bytes())
CRASHES = tuple(getattr(builtins, name) for name in POLICY["crashes"]["Python"]["classes"])


class Unsupported(Exception):
    """A case that the library's values cannot express."""


class Rejected(Exception):
    """The library refused its input."""


class Crashed(Exception):
    """The library raised an exception that the policy counts as a crash."""


@dataclass(frozen=True)
class Format:
    """A library's operations in one format. Values have the forms of docs/values.md."""

    decode: Callable[[bytes], Json]
    encode: Callable[[Json], bytes] | None = None
    rewrite: Callable[[bytes], bytes] | None = None

    def operations(self) -> list[str]:
        return [name for name, operation in vars(self).items() if operation]


def call(function: Callable[..., Any], /, *arguments: Any, **keywords: Any) -> Any:
    """Call the library. Only errors in here are its own, so none of ours passes for a rejection."""
    sys.setrecursionlimit(LIBRARY_RECURSION_LIMIT)
    try:
        return function(*arguments, **keywords)
    except Exception as error:
        outcome = Crashed if isinstance(error, CRASHES) else Rejected
        raise outcome(f"{type(error).__name__}: {error}") from None
    finally:
        sys.setrecursionlimit(ADAPTER_RECURSION_LIMIT)


def perform(operations: Format, request: Json) -> Json:
    if request["op"] == "encode" and operations.encode:
        return {"bytes": operations.encode(request["value"]).hex()}
    data = bytes.fromhex(request["bytes"])
    if request["op"] == "rewrite" and operations.rewrite:
        return {"bytes": operations.rewrite(data).hex()}
    return {"value": operations.decode(data)}


def answer(operations: Format, request: Json) -> Json:
    try:
        return perform(operations, request)
    except Rejected as error:
        return {"error": str(error)}
    except Crashed as error:
        return {"crash": str(error)}
    except Unsupported as error:
        return {"unsupported": str(error)}
    except (RecursionError, MemoryError):
        return {"unsupported": "too deep or too large for the adapter"}
    except Exception as error:
        return {"crash": f"in the adapter: {error!r}"}


def send(message: Json) -> None:
    print(json.dumps(message), flush=True)


def serve(package: str, formats: dict[str, Format]) -> None:
    """Answer requests until stdin ends."""
    sys.setrecursionlimit(ADAPTER_RECURSION_LIMIT)
    offers = {name: operations.operations() for name, operations in formats.items()}
    send({"protocol": 1, "name": f"{package} {version(package)}", "formats": offers})
    for line in sys.stdin.buffer:
        request = json.loads(line)
        send({"id": request["id"], **answer(formats[request["format"]], request)})
