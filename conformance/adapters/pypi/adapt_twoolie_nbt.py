"""An assay adapter for twoolie's NBT."""

import io
from typing import Any

from nbt import nbt  # type: ignore[import]

from protocol import Library, serve


def read(data: bytes, dialect: str) -> Any:
    return nbt.NBTFile(buffer=io.BytesIO(data))


def write(file: Any, dialect: str) -> bytes:
    output = io.BytesIO()
    file.write_file(buffer=output)
    return output.getvalue()


def is_rejection(error: Exception) -> bool:
    # Beside its own error, it raises ValueError for a member of an unknown type and for bad text.
    return isinstance(error, (nbt.MalformedFileError, ValueError))


LIBRARY = Library("NBT", ["nbt"], read, write, is_rejection)

if __name__ == "__main__":
    serve(LIBRARY)
