"""An atheris target that explores PyNBT's reader and writer. assay judges what it keeps."""

import contextlib
import io
import sys

import atheris  # type: ignore[import]

with atheris.instrument_imports(include=["pynbt"]):
    import pynbt  # type: ignore[import]


def rewrite(data: bytes) -> None:
    # An exception would end the search, and only assay knows whether it was the right answer.
    with contextlib.suppress(Exception):
        file = pynbt.NBTFile(io.BytesIO(data))
        file.save(io.BytesIO())


if __name__ == "__main__":
    atheris.Setup(sys.argv, rewrite)
    atheris.Fuzz()
