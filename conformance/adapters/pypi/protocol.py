"""The stream protocol (docs/protocol.md). To add a library, describe it and call serve."""

import json
import resource
import sys
from collections.abc import Callable
from dataclasses import dataclass
from importlib.metadata import version
from typing import Any

Json = dict[str, Any]

MEMORY_LIMIT = 2 << 30

# A library gets the stack that its users get. The adapter needs more for deep JSON.
LIBRARY_RECURSION_LIMIT = sys.getrecursionlimit()
ADAPTER_RECURSION_LIMIT = 10_000


class Unsupported(Exception):
    """A case that the library's values cannot express."""


class Rejected(Exception):
    """The library refused its input."""


class Crashed(Exception):
    """The library raised an exception that it does not use for bad input."""


@dataclass(frozen=True)
class Library:
    """A library's calls. A "file" is its own form of a whole input."""

    package: str
    dialects: list[str]
    read: Callable[[bytes, str], Any]  # bytes and a dialect to a file
    write: Callable[[Any, str], bytes]  # a file and a dialect to bytes
    is_rejection: Callable[[Exception], bool]
    # With these two, which use the form of docs/values.md, decode and encode are offered.
    to_json: Callable[[Any], Json] | None = None
    from_json: Callable[[Json], Any] | None = None

    def operations(self) -> list[str]:
        if self.to_json and self.from_json:
            return ["rewrite", "decode", "encode"]
        return ["rewrite"]

    def call(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """Only errors in here are the library's, so no slip of ours passes for a rejection."""
        sys.setrecursionlimit(LIBRARY_RECURSION_LIMIT)
        try:
            return function(*arguments)
        except Exception as error:
            message = f"{type(error).__name__}: {error}"
            if self.is_rejection(error):
                raise Rejected(message) from None
            raise Crashed(message) from None
        finally:
            sys.setrecursionlimit(ADAPTER_RECURSION_LIMIT)


def perform(library: Library, request: Json) -> Json:
    dialect = request["format"]
    if request["op"] == "encode" and library.from_json:
        file = library.from_json(request["value"])
    else:
        data = bytes.fromhex(request["bytes"])
        file = library.call(library.read, data, dialect)
    if request["op"] == "decode" and library.to_json:
        return {"value": library.to_json(file)}
    output = library.call(library.write, file, dialect)
    return {"bytes": output.hex()}


def answer(library: Library, request: Json) -> Json:
    try:
        return perform(library, request)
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


def serve(library: Library) -> None:
    """Answer requests until stdin ends."""
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_LIMIT, MEMORY_LIMIT))
    sys.setrecursionlimit(ADAPTER_RECURSION_LIMIT)
    name = f"{library.package} {version(library.package)}"
    formats = {dialect: library.operations() for dialect in library.dialects}
    send({"protocol": 1, "name": name, "formats": formats})
    for line in sys.stdin.buffer:
        request = json.loads(line)
        send({"id": request["id"], **answer(library, request)})
