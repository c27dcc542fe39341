"""An assay adapter for PyNBT."""

import io
import struct
from typing import Any

import pynbt  # type: ignore[import]

from protocol import Library, serve

LITTLE_ENDIAN = {"nbt": False, "nbt@bedrock": True}


def read(data: bytes, dialect: str) -> Any:
    return pynbt.NBTFile(io.BytesIO(data), little_endian=LITTLE_ENDIAN[dialect])


def write(file: Any, dialect: str) -> bytes:
    output = io.BytesIO()
    file.save(output, little_endian=LITTLE_ENDIAN[dialect])
    return output.getvalue()


def is_rejection(error: Exception) -> bool:
    # It has no error type. These are a wrong root, a cut input, bad text and an unknown type.
    return isinstance(error, (OSError, struct.error, UnicodeError, IndexError))


LIBRARY = Library("PyNBT", list(LITTLE_ENDIAN), read, write, is_rejection)

if __name__ == "__main__":
    serve(LIBRARY)
