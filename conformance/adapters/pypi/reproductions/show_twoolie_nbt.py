"""Shows each cause of twoolie-nbt.known. Its argument is the name of a cause."""

import sys

# setup
from io import BytesIO
from nbt import nbt, region  # type: ignore[import]
# end of setup


def plain_utf8() -> None:
    # cause: plain-utf8
    nbt.NBTFile(buffer=BytesIO(bytes.fromhex("0a 0002 c080 00")))  # the root's name is NUL
    # gives: can't decode byte 0xc0


def signed_length() -> None:
    # cause: signed-length
    nbt.NBTFile(buffer=BytesIO(b"\x0a\x80\x00" + b"a" * 32768 + b"\x00"))
    # gives: file possibly truncated


def unknown_compression() -> None:
    # cause: unknown-compression
    header = bytes.fromhex("000002 01").ljust(8192, b"\0")
    chunk = bytes.fromhex("00000005 03 0a000000").ljust(4096, b"\0")
    region.RegionFile(fileobj=BytesIO(header + chunk)).get_nbt(0, 0)
    # gives: Unknown chunk compression/format (3)


if __name__ == "__main__":
    globals()[sys.argv[-1].replace("-", "_")]()
