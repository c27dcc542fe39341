"""Shows each cause of anvil-parser.known. Its argument is the name of a cause."""

import sys

# setup
import gzip
import anvil  # type: ignore[import]
# end of setup


def all_taken_for_zlib() -> None:
    # cause: all-taken-for-zlib
    header = bytes.fromhex("000002 01").ljust(8192, b"\0")
    chunk = bytes.fromhex("00000005 03 0a000000").ljust(4096, b"\0")  # id 3: not compressed
    anvil.Region(header + chunk).chunk_data(0, 0)
    # gives: incorrect header check


def empty_file() -> None:
    # cause: empty-file
    anvil.Region(b"").chunk_data(0, 0)  # wanted: None
    # gives: IndexError: index out of range


def no_gzip() -> None:
    # cause: no-gzip
    header = bytes.fromhex("000002 01").ljust(8192, b"\0")
    data = b"\1" + gzip.compress(bytes.fromhex("0a000000"))
    chunk = (len(data).to_bytes(4, "big") + data).ljust(4096, b"\0")
    anvil.Region(header + chunk).chunk_data(0, 0)
    # gives: GZip is not supported


if __name__ == "__main__":
    globals()[sys.argv[-1].replace("-", "_")]()
