"""Shows each cause of python-nbt.known. Its argument is the name of a cause."""

import sys

# setup
import gzip
from io import BytesIO
from python_nbt import nbt  # type: ignore[import]
# end of setup


def negative_bytes() -> None:
    # cause: negative-bytes
    data = bytes.fromhex("0a 0000 07 0001 61 00000001 ff 00")  # {a:[B;-1b]}
    nbt.read_from_nbt_file(BytesIO(gzip.compress(data)))
    # gives: Contains value that cannot be put into this RestricedList


def root_name() -> None:
    # cause: root-name
    data = bytes.fromhex("0a 0001 61 00")  # the root's name is "a"
    output = BytesIO()
    nbt.write_to_nbt_file(output, nbt.read_from_nbt_file(BytesIO(gzip.compress(data))))
    print(gzip.decompress(output.getvalue()).hex())
    # gives: 0a000000


def plain_utf8() -> None:
    # cause: plain-utf8
    data = bytes.fromhex("0a 0002 c080 00")  # the root's name is NUL
    nbt.read_from_nbt_file(BytesIO(gzip.compress(data)))
    # gives: can't decode byte 0xc0


def signed_length() -> None:
    # cause: signed-length
    data = b"\x0a\x80\x00" + b"a" * 32768 + b"\x00"
    nbt.read_from_nbt_file(BytesIO(gzip.compress(data)))
    # gives: read length must be non-negative


if __name__ == "__main__":
    globals()[sys.argv[-1].replace("-", "_")]()
