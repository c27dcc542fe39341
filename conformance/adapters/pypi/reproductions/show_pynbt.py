"""Shows each cause of pynbt.known. Its argument is the name of a cause."""

import sys

# setup
from io import BytesIO
import pynbt  # type: ignore[import]
# end of setup


def bedrock_text() -> None:
    # cause: bedrock-text
    output = BytesIO()
    pynbt.NBTFile(name="\U0001f600").save(output, little_endian=True)
    print(output.getvalue().hex())  # wanted: 0a0400f09f988000
    # gives: 0a0600eda0bdedb88000


def writes_list_of_end() -> None:
    # cause: writes-list-of-end
    file = pynbt.NBTFile(BytesIO(bytes.fromhex("0a 0000 09 0001 61 00 00000000 00")))
    file["a"].append(pynbt.TAG_Byte(7))  # the game gives an empty list the type End
    output = BytesIO()
    file.save(output)
    print(output.getvalue().hex())  # wanted: an error, or a list that holds the 7
    # gives: 0a000009000161000000000100


def reads_list_of_end() -> None:
    # cause: reads-list-of-end
    data = bytes.fromhex("0a 0000 09 0001 61 00 00000001 0000 00")
    print(list(pynbt.NBTFile(BytesIO(data))["a"]))  # wanted: an error
    # gives: [TAG_End(0, None)]


def negative_type() -> None:
    # cause: negative-type
    data = bytes.fromhex("0a 0000 f4 0001 61 01 00")
    print(pynbt.NBTFile(BytesIO(data))["a"])  # wanted: an error
    # gives: TAG_Byte(1, 'a')


def signed_length() -> None:
    # cause: signed-length
    pynbt.NBTFile(name="a" * 32768).save(BytesIO())
    # gives: format requires -32768 <= number <= 32767


def malformed_text() -> None:
    # cause: malformed-text
    data = bytes.fromhex("0a 0001 80 00")
    print(ascii(pynbt.NBTFile(BytesIO(data)).name))
    # gives: '\x80'


if __name__ == "__main__":
    globals()[sys.argv[-1].replace("-", "_")]()
