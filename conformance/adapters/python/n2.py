"""N2: a tree that is read backwards and can point at earlier values. See docs/formats/n2.md."""

import io
import re
from typing import NamedTuple, Optional, Union

from common import (
    INT64, MAX_EXPANSION, Json, Rejected,
    check_depth, expect, field, from_utf8, integer, pair, to_utf8, unhex,
)


class Dialect(NamedTuple):
    ext: int  # The type codes of EXT and NUM.
    num: int
    first_entry: int  # The REF of the external dictionary's entry 0.
    chains: bool
    inner_schemas: bool


ORIGINAL = Dialect(ext=0, num=1, first_entry=3, chains=False, inner_schemas=False)
DIALECT_2026 = Dialect(ext=1, num=0, first_entry=4, chains=True, inner_schemas=True)

_STR, _BIN, _LST, _MAP, _PTR, _REF = range(2, 8)
_BUILTINS = (None, True, False)
_WIDTHS = {28: 1, 29: 2, 30: 4, 31: 8}
_NUMBER = re.compile(r"(-?)([0-9]+)(?:\.([0-9]+))?(?:[eE](?:\+(?!-))?(-?[0-9]+))?")


def decode(data: bytes, dialect: Dialect = ORIGINAL) -> Json:
    value, _ = _Decoder(data, dialect).read(len(data), floor=0, depth=0)
    return _finish(value)


def encode(value: Json, dialect: Dialect = ORIGINAL) -> bytes:
    return _write(value, dialect, depth=0)


class _Target(NamedTuple):
    """A value that was pointed at, and what each use of it counts against the limits."""

    value: Json
    size: int
    height: int


class _Chain(NamedTuple):
    """A string not yet joined. Joining at each level of a nested chain would copy it each time."""

    parts: list[Union[str, "_Chain"]]

    def write(self, out: io.StringIO) -> None:
        for part in self.parts:
            if isinstance(part, str):
                out.write(part)
            else:
                part.write(out)


class _Decoder:
    """Values are named by `end`, the offset just past their last byte.

    `floor` is the start of the parent's body, and `depth` counts the containers around a value.
    """

    def __init__(self, data: bytes, dialect: Dialect) -> None:
        self.data = data
        self.dialect = dialect
        self.size = 0  # Of what was read so far, with each pointer replaced by its target.
        self.deepest = 0
        self.targets: dict[int, _Target] = {}
        self.shortcuts: dict[int, int] = {}

    def read(self, end: int, floor: int, depth: int) -> tuple[Json, int]:
        """Return a value and the offset of its first byte."""
        kind, number, head = self.header(end, floor)
        if kind == _PTR:
            return self.target(head - number, depth), head
        self.grow(end - head)
        if kind == self.dialect.ext:
            return self.extended(number, head, end, floor, depth)
        if kind == self.dialect.num:
            return {"num": str(_to_signed(number, end - head))}, head
        if kind == _REF:
            return self.reference(number), head

        start = _step_back(head, number, floor)
        if kind in (_STR, _BIN):
            self.grow(number)
            body = self.data[start:head]
            return from_utf8(body) if kind == _STR else {"bin": body.hex()}, start
        items = [_finish(item) for item in self.children(head, start, depth + 1)]
        return items if kind == _LST else _make_map(items[::2], items[1::2]), start

    def header(self, end: int, floor: int) -> tuple[int, int, int]:
        """Return a header's type, its unsigned number and the offset of its first byte."""
        last = _step_back(end, 1, floor)
        kind, low = divmod(self.data[last], 32)
        if low not in _WIDTHS:
            return kind, low, last
        head = _step_back(last, _WIDTHS[low], floor)
        return kind, int.from_bytes(self.data[head:last], "little"), head

    def reference(self, number: int) -> Json:
        if number < len(_BUILTINS):
            return _BUILTINS[number]
        if number < self.dialect.first_entry:
            raise Rejected('"delete" is not a value')
        return {"ref": str(number - self.dialect.first_entry)}

    def children(self, end: int, floor: int, depth: int, skip: Optional[int] = None) -> list[Json]:
        """Read a body, but for the list that ends at `skip`."""
        self.reach(depth)
        items = []
        while end > floor:
            if end == skip:
                kind, length, head = self.header(end, floor)
                if kind != _LST:
                    raise Rejected("inner schema is a pointer")
                end = _step_back(head, length, floor)
            else:
                item, end = self.read(end, floor, depth)
                items.append(item)
        return items

    def extended(
        self, ext: int, ext_head: int, end: int, floor: int, depth: int
    ) -> tuple[Json, int]:
        """Read the value under an EXT header."""
        kind, number, head = self.header(ext_head, floor)
        self.grow(ext_head - head)
        if kind == self.dialect.num:
            base, power = _to_signed(number, ext_head - head), _to_signed(ext, end - ext_head)
            return {"num": f"{base}e{power}"}, head
        if kind == _MAP:
            start = _step_back(head, number, floor)
            schema = ext_head - ext
            # Checked before reading, or a map whose schema is a map would recurse at one depth.
            if self.header(self.follow(schema), 0)[0] != _LST:
                raise Rejected("schema is not a list")
            skip = schema if self.dialect.inner_schemas else None
            values = [_finish(item) for item in self.children(head, start, depth + 1, skip)]
            return _make_map(self.target(schema, depth), values), start
        if kind == _STR and ext == 0 and self.dialect.chains:
            start = _step_back(head, number, floor)
            parts = self.children(head, start, depth + 1)
            if not all(isinstance(part, (str, _Chain)) for part in parts):
                raise Rejected("chain has a part that is not a string")
            return _Chain(parts), start
        raise Rejected("reserved use of EXT")

    def follow(self, end: int) -> int:
        """Skip a run of pointers. Shortcuts keep many uses of a long run linear."""
        trail = []
        while end not in self.shortcuts:
            kind, number, head = self.header(end, 0)
            trail.append(end)
            if kind != _PTR:
                break
            end = head - number
        end = self.shortcuts.get(end, end)
        for stop in trail:
            self.shortcuts[stop] = end
        return end

    def target(self, end: int, depth: int) -> Json:
        """Read what is pointed at. It is shared, so a bomb is refused without being built."""
        end = self.follow(end)
        if known := self.targets.get(end):
            self.grow(known.size)
            self.reach(depth + known.height)
            return known.value

        size, deepest = self.size, self.deepest
        self.deepest = depth
        value, _ = self.read(end, 0, depth)
        self.targets[end] = _Target(value, self.size - size, self.deepest - depth)
        self.reach(deepest)
        return value

    def grow(self, size: int) -> None:
        self.size += size
        if self.size > MAX_EXPANSION:
            raise Rejected("document expands past 16 MiB")

    def reach(self, depth: int) -> None:
        if depth > self.deepest:
            check_depth(depth)
            self.deepest = depth


def _step_back(offset: int, count: int, floor: int) -> int:
    if offset - count < floor:
        raise Rejected("value passes the start of its parent or of the input")
    return offset - count


def _to_signed(number: int, header_size: int) -> int:
    if header_size == 1:
        return (number >> 1) ^ -(number & 1)
    bits = 8 * (header_size - 1)
    return number - (1 << bits) if number >> (bits - 1) else number


def _finish(value: Json) -> Json:
    if not isinstance(value, _Chain):
        return value
    out = io.StringIO()
    value.write(out)
    return out.getvalue()


def _make_map(keys: list[Json], values: list[Json]) -> Json:
    if len(keys) != len(values):
        raise Rejected(f"map has {len(keys)} keys and {len(values)} values")
    return {"map": [[key, value] for key, value in zip(keys, values)]}


def _write(value: Json, dialect: Dialect, depth: int) -> bytes:
    """Write a value without pointers. Values of equal meaning give equal bytes."""
    if value is None or isinstance(value, bool):
        return _unsigned(_REF, _BUILTINS.index(value))
    if isinstance(value, str):
        return _sized(_STR, to_utf8(value))
    if isinstance(value, list):
        check_depth(depth + 1)
        return _sized(_LST, b"".join(_write(item, dialect, depth + 1) for item in reversed(value)))
    if "num" in expect(value, dict):
        base, power = _split_number(expect(value["num"], str))
        return _signed(dialect.num, base) + (_signed(dialect.ext, power) if power else b"")
    if "bin" in value:
        return _sized(_BIN, unhex(value["bin"]))
    if "ref" in value:
        index = integer(value["ref"], range(2**64 - dialect.first_entry))
        return _unsigned(_REF, dialect.first_entry + index)

    check_depth(depth + 1)
    pairs = {}
    for key, item in map(pair, expect(field(value, "map"), list)):
        written = _write(key, dialect, depth + 1)
        if written in pairs:
            raise Rejected("map has equal keys")
        pairs[written] = _write(item, dialect, depth + 1)
    return _sized(_MAP, b"".join(pairs[key] + key for key in sorted(pairs, reverse=True)))


def _split_number(text: str) -> tuple[int, int]:
    """Return the 64-bit base and power of ten that give the number exactly."""
    match = _NUMBER.fullmatch(text)
    if not match:
        raise Rejected(f"not a number: {text[:40]!r}")
    sign, whole, fraction, exponent = match.groups("")
    digits = (whole + fraction).rstrip("0")
    if not digits:
        return 0, 0
    base = integer(sign + digits, INT64)
    power = integer(exponent or "0", range(-2**65, 2**65)) + len(whole) - len(digits)

    # Zeros move into the base to make a plain integer, or to bring the power into range.
    zeros = power if power in INT64 else power - INT64[-1]
    if 0 < zeros < 19 and base * 10**zeros in INT64:
        base, power = base * 10**zeros, power - zeros
    if power not in INT64:
        raise Rejected("power of ten does not fit in 64 bits")
    return base, power


def _sized(kind: int, body: bytes) -> bytes:
    return body + _unsigned(kind, len(body))


def _unsigned(kind: int, number: int) -> bytes:
    if number < 28:
        return bytes([kind << 5 | number])
    return _wide(kind, number, number.bit_length())


def _signed(kind: int, number: int) -> bytes:
    zigzag = 2 * number if number >= 0 else -2 * number - 1
    if zigzag < 28:
        return bytes([kind << 5 | zigzag])
    return _wide(kind, number, zigzag.bit_length())


def _wide(kind: int, number: int, bits: int) -> bytes:
    low = min(low for low, width in _WIDTHS.items() if bits <= 8 * width)
    return number.to_bytes(_WIDTHS[low], "little", signed=number < 0) + bytes([kind << 5 | low])
