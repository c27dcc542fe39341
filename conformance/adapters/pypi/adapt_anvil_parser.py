"""An assay adapter for anvil-parser."""

import io
from itertools import product

import anvil  # type: ignore[import]

from protocol import Format, Json, call, serve


def decode(data: bytes) -> Json:
    region = call(anvil.Region.from_file, io.BytesIO(data))
    chunks = []
    for z, x in product(range(32), repeat=2):
        # It gives a chunk only as a file of twoolie's NBT, which is turned back into bytes.
        file = call(region.chunk_data, x, z)
        if file is not None:
            output = io.BytesIO()
            file.write_file(buffer=output)
            chunks.append({"x": x, "z": z, "nbt": output.getvalue().hex()})
    return {"chunks": chunks}


if __name__ == "__main__":
    serve("anvil-parser", {"region": Format(decode)})
