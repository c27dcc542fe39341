"""The block stream of lz4-java, with its raw LZ4 and XXH32. See docs/formats/region.md."""

import struct

from common import Reader, Rejected

_HEADER = struct.Struct("<8sBIII")
_MAGIC = b"LZ4Block"
_STORED = 1
_COMPRESSED = 2
_MIN_SIZE_BITS = 10
_SEED = 0x9747B28C
_CHECKSUM_MASK = 2**28 - 1

_MIN_MATCH = 4
_LONG_LENGTH = 15  # A length of four bits that goes on in whole bytes.

_PRIME_1 = 0x9E3779B1
_PRIME_2 = 0x85EBCA77
_PRIME_3 = 0xC2B2AE3D
_PRIME_4 = 0x27D4EB2F
_PRIME_5 = 0x165667B1
_WORD_MASK = 2**32 - 1
_WORD = struct.Struct("<I")
_STRIPE = struct.Struct("<4I")


def decompress(stream: bytes, limit: int) -> bytes:
    """Return the content, or stop with more than `limit` bytes of it."""
    reader = Reader(stream)
    out = bytearray()
    while len(out) <= limit:
        content = _read_block(reader)
        if not content:
            break
        out += content
    return bytes(out)


def _read_block(reader: Reader) -> bytes:
    """Return the content of a block. Only the one that ends the stream has none."""
    header = reader.take(_HEADER.size)
    magic, token, data_size, size, checksum = _HEADER.unpack(header)
    if magic != _MAGIC:
        raise Rejected("LZ4 block lacks its magic")
    method, level = divmod(token, 16)
    if (method, data_size, size, checksum) == (_STORED, 0, 0, 0):
        return b""
    max_size = 1 << (_MIN_SIZE_BITS + level)
    if not 1 <= size <= max_size:
        raise Rejected(f"LZ4 block cannot hold {size} bytes")

    data = reader.take(data_size)
    if method == _STORED:
        content = data
    elif method == _COMPRESSED:
        content = _expand(data, size)
    else:
        raise Rejected(f"unknown LZ4 method {method}")
    if len(content) != size:
        raise Rejected("LZ4 block has the wrong length")
    if _xxh32(content, _SEED) & _CHECKSUM_MASK != checksum:
        raise Rejected("LZ4 block has the wrong checksum")
    return content


def _expand(data: bytes, size: int) -> bytes:
    """Decode a raw block: literals and matches by turns, with literals last."""
    reader = Reader(data)
    out = bytearray()
    while True:
        (token,) = reader.take(1)
        literal_bits, match_bits = divmod(token, 16)
        literal_length = _read_length(reader, literal_bits)
        out += reader.take(literal_length)
        if reader.at_end():
            return bytes(out)

        distance = int.from_bytes(reader.take(2), "little")
        if not 1 <= distance <= len(out):
            raise Rejected("LZ4 match starts outside its block")
        length = _MIN_MATCH + _read_length(reader, match_bits)
        if len(out) + length > size:
            raise Rejected("LZ4 match ends outside its block")
        # A match that is longer than its distance repeats itself.
        start = len(out) - distance
        pattern = out[start:start + length]
        repeats, rest = divmod(length, len(pattern))
        out += pattern * repeats
        out += pattern[:rest]


def _read_length(reader: Reader, bits: int) -> int:
    length = bits
    goes_on = bits == _LONG_LENGTH
    while goes_on:
        (byte,) = reader.take(1)
        length += byte
        goes_on = byte == 0xFF
    return length


def _xxh32(data: bytes, seed: int) -> int:
    size = len(data)
    stripes_end = size - size % _STRIPE.size
    words_end = size - size % _WORD.size

    if stripes_end:
        state = _hash_stripes(data[:stripes_end], seed)
    else:
        state = seed + _PRIME_5
    state += size
    for (word,) in _WORD.iter_unpack(data[stripes_end:words_end]):
        state = _rotate(state + word * _PRIME_3, 17) * _PRIME_4
    for byte in data[words_end:]:
        state = _rotate(state + byte * _PRIME_5, 11) * _PRIME_1

    state &= _WORD_MASK
    for shift, prime in (15, _PRIME_2), (13, _PRIME_3):
        state ^= state >> shift
        state *= prime
        state &= _WORD_MASK
    return state ^ (state >> 16)


def _hash_stripes(data: bytes, seed: int) -> int:
    lanes = [seed + _PRIME_1 + _PRIME_2, seed + _PRIME_2, seed, seed - _PRIME_1]
    for stripe in _STRIPE.iter_unpack(data):
        for index, word in enumerate(stripe):
            lanes[index] = _rotate(lanes[index] + word * _PRIME_2, 13) * _PRIME_1
    return sum(_rotate(lane, bits) for lane, bits in zip(lanes, (1, 7, 12, 18)))


def _rotate(number: int, bits: int) -> int:
    """Rotate the low 32 bits of a number to the left."""
    word = number & _WORD_MASK
    rotated = word << bits | word >> (32 - bits)
    return rotated & _WORD_MASK
