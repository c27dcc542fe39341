"""Shows each cause of nbtlib.known. Its argument is the name of a cause."""

import sys

# setup
from io import BytesIO
import nbtlib  # type: ignore[import]
# end of setup


def zeros_past_the_end() -> None:
    # cause: zeros-past-the-end
    data = bytes.fromhex("0a 0000 09 0001 61 01 00010000")  # ends after the list's count
    print(len(nbtlib.File.parse(BytesIO(data))["a"]), "elements")  # wanted: an error
    # gives: 65536 elements


def list_of_end() -> None:
    # cause: list-of-end
    data = bytes.fromhex("0a 0000 09 0001 61 00 00000001 00")  # the count may be up to 7fffffff
    print(nbtlib.File.parse(BytesIO(data)).snbt())  # wanted: an error
    # gives: {a: []}


def negative_array_count() -> None:
    # cause: negative-array-count
    data = bytes.fromhex("0a 0000 07 0001 61 ffffffff 00")
    print(nbtlib.File.parse(BytesIO(data)).snbt())  # wanted: an error
    # gives: {a: [B; 0B]}


def float_rounded_twice() -> None:
    # cause: float-rounded-twice
    output = BytesIO()
    nbtlib.parse_nbt("1.00000005960464477539062501f").write(output)
    print(output.getvalue().hex())  # wanted: 3f800001
    # gives: 3f800000


def plain_utf8() -> None:
    # cause: plain-utf8
    data = bytes.fromhex("0a 0002 c080 00")  # the root's name is NUL
    print(ascii(nbtlib.File.parse(BytesIO(data)).root_name))
    # gives: '\ufffd\ufffd'


def malformed_text() -> None:
    # cause: malformed-text
    data = bytes.fromhex("0a 0001 80 00")
    print(ascii(nbtlib.File.parse(BytesIO(data)).root_name))
    # gives: '\ufffd'


def leading_zero() -> None:
    # cause: leading-zero
    print(repr(nbtlib.parse_nbt("01f")))  # wanted: Float(1.0)
    # gives: String('01f')


def key_line_end() -> None:
    # cause: key-line-end
    text = nbtlib.Compound({"a\n": nbtlib.Int(1)}).snbt()
    print(list(nbtlib.parse_nbt(text)))  # wanted: ['a\n']
    # gives: ['a']


def unequal_depth() -> None:
    # cause: unequal-depth
    nbtlib.parse_nbt("[[[1]],[[a]],[1]]")  # wanted: three lists
    # gives: is not a List tag


if __name__ == "__main__":
    globals()[sys.argv[-1].replace("-", "_")]()
