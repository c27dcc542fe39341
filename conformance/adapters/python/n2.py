"""N2: a tree that is read backwards and can point at earlier values. See docs/formats/n2.md."""

import io
import re
from typing import NamedTuple, Optional, Union

from common import (
    INT64, MAX_EXPANSION, Json, Rejected,
    check_depth, expect, field, from_utf8, from_zigzag, hex_field, integer, list_field, pair,
    text_field, to_utf8, to_zigzag,
)


class Dialect(NamedTuple):
    ext_code: int
    num_code: int
    first_entry: int  # The REF of the external dictionary's entry 0.
    chains: bool
    inner_schemas: bool


ORIGINAL = Dialect(ext_code=0, num_code=1, first_entry=3, chains=False, inner_schemas=False)
DIALECT_2026 = Dialect(ext_code=1, num_code=0, first_entry=4, chains=True, inner_schemas=True)

_STR, _BIN, _LST, _MAP, _PTR, _REF = range(2, 8)
_BUILTINS = (None, True, False)
_WIDTHS = {28: 1, 29: 2, 30: 4, 31: 8}  # From a header's low bits to the bytes of its number.
_MAX_INLINE = 27  # The largest number that the low bits hold themselves.
_VALUE_COST = 64  # What a value counts towards the expansion, besides its text or bytes.

_NUMBER = re.compile(r"(-?)([0-9]+)(?:\.([0-9]+))?(?:[eE](?:\+(?!-))?(-?[0-9]+))?")
_EXPONENTS = range(-2**65, 2**65)  # Wide, since the digits can bring a power back into 64 bits.
_INT64_DIGITS = 19


def decode(data: bytes, dialect: Dialect = ORIGINAL) -> Json:
    decoder = _Decoder(data, dialect)
    value, _ = decoder.read_value(len(data), floor=0, depth=0)
    return _join_if_chain(value)


def encode(value: Json, dialect: Dialect = ORIGINAL) -> bytes:
    return _encode_at(value, dialect, depth=0)


class _Header(NamedTuple):
    kind: int
    number: int  # Unsigned.
    start: int
    end: int

    def signed_number(self) -> int:
        width = self.end - self.start - 1
        if width == 0:
            return from_zigzag(self.number)
        data = self.number.to_bytes(width, "little")
        return int.from_bytes(data, "little", signed=True)

    def target_end(self) -> int:
        """Return the end of the value that a PTR, or a schema's EXT, points at."""
        return self.start - self.number

    def body_start(self, floor: int) -> int:
        return _step_back(self.start, self.number, floor)


class _Target(NamedTuple):
    """A value that was pointed at, and what each use of it counts against the limits."""

    value: Json
    expansion: int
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
        self.expansion = 0  # Of what was read so far, with each pointer replaced by its target.
        self.deepest = 0
        self.targets: dict[int, _Target] = {}
        self.shortcuts: dict[int, int] = {}

    def read_value(self, end: int, floor: int, depth: int) -> tuple[Json, int]:
        """Return a value and the offset of its first byte."""
        header = self.read_header(end, floor)
        if header.kind == _PTR:
            value = self.read_target(header.target_end(), depth)
            return value, header.start

        self.expand(_VALUE_COST)
        if header.kind == self.dialect.ext_code:
            return self.read_extended(header, floor, depth)
        if header.kind == self.dialect.num_code:
            number = header.signed_number()
            return {"num": str(number)}, header.start
        if header.kind == _REF:
            return self.resolve_ref(header.number), header.start

        start = header.body_start(floor)
        if header.kind in (_STR, _BIN):
            self.expand(header.number)
            body = self.data[start:header.start]
            if header.kind == _STR:
                return from_utf8(body), start
            return {"bin": body.hex()}, start

        children = self.read_children(header.start, start, depth + 1)
        items = [_join_if_chain(child) for child in children]
        if header.kind == _LST:
            return items, start
        if len(items) % 2:
            raise Rejected("map has a key without a value")
        return _make_map(keys=items[::2], values=items[1::2]), start

    def read_header(self, end: int, floor: int) -> _Header:
        last = _step_back(end, 1, floor)
        kind, low_bits = divmod(self.data[last], 32)
        if low_bits <= _MAX_INLINE:
            return _Header(kind, low_bits, last, end)
        start = _step_back(last, _WIDTHS[low_bits], floor)
        number = int.from_bytes(self.data[start:last], "little")
        return _Header(kind, number, start, end)

    def resolve_ref(self, number: int) -> Json:
        if number < len(_BUILTINS):
            return _BUILTINS[number]
        if number < self.dialect.first_entry:
            raise Rejected('"delete" is not a value')
        index = number - self.dialect.first_entry
        return {"ref": str(index)}

    def read_children(
        self, end: int, floor: int, depth: int, schema_end: Optional[int] = None
    ) -> list[Json]:
        """Read a body, but for the inner schema that ends at `schema_end`."""
        self.reach(depth)
        children = []
        while end > floor:
            if end == schema_end:
                schema = self.read_header(end, floor)
                if schema.kind != _LST:
                    raise Rejected("inner schema is a pointer")
                end = schema.body_start(floor)
            else:
                child, end = self.read_value(end, floor, depth)
                children.append(child)
        return children

    def read_extended(self, ext: _Header, floor: int, depth: int) -> tuple[Json, int]:
        """Read the value under an EXT header."""
        header = self.read_header(ext.start, floor)
        if header.kind == self.dialect.num_code:
            base = header.signed_number()
            power = ext.signed_number()
            return {"num": f"{base}e{power}"}, header.start
        if header.kind == _MAP:
            start = header.body_start(floor)
            value = self.read_schema_map(header.start, start, depth, ext.target_end())
            return value, start
        if header.kind == _STR and ext.number == 0 and self.dialect.chains:
            start = header.body_start(floor)
            parts = self.read_children(header.start, start, depth + 1)
            if not all(isinstance(part, (str, _Chain)) for part in parts):
                raise Rejected("chain has a part that is not a string")
            return _Chain(parts), start
        raise Rejected("reserved use of EXT")

    def read_schema_map(self, end: int, floor: int, depth: int, schema_end: int) -> Json:
        # Checked before reading, or a map whose schema is a map would recurse at one depth.
        list_end = self.follow_pointers(schema_end)
        schema = self.read_header(list_end, floor=0)
        if schema.kind != _LST:
            raise Rejected("schema is not a list")

        inner_schema_end = schema_end if self.dialect.inner_schemas else None
        children = self.read_children(end, floor, depth + 1, inner_schema_end)
        values = [_join_if_chain(child) for child in children]
        # The keys are values of the document, but the list around them is not.
        self.expansion -= _VALUE_COST
        keys = self.read_target(list_end, depth)
        if len(keys) < len(values):
            raise Rejected("schema has fewer keys than its map has values")
        if len(keys) > len(values):
            # A reader may also ignore the extra keys, but that would hide a lost value.
            raise Rejected("schema has more keys than its map has values")
        return _make_map(keys, values)

    def follow_pointers(self, end: int) -> int:
        """Skip a run of pointers. Shortcuts keep many uses of a long run linear."""
        trail = []
        while end not in self.shortcuts:
            header = self.read_header(end, floor=0)
            trail.append(end)
            if header.kind != _PTR:
                break
            end = header.target_end()
        destination = self.shortcuts.get(end, end)
        for stop in trail:
            self.shortcuts[stop] = destination
        return destination

    def read_target(self, end: int, depth: int) -> Json:
        """Read what is pointed at. It is shared, so a bomb is refused without being built."""
        end = self.follow_pointers(end)
        known = self.targets.get(end)
        if known is not None:
            self.expand(known.expansion)
            self.reach(depth + known.height)
            return known.value

        expansion_before = self.expansion
        deepest_before = self.deepest
        self.deepest = depth
        value, _ = self.read_value(end, floor=0, depth=depth)
        expansion = self.expansion - expansion_before
        height = self.deepest - depth
        self.targets[end] = _Target(value, expansion, height)
        self.reach(deepest_before)
        return value

    def expand(self, size: int) -> None:
        self.expansion += size
        if self.expansion > MAX_EXPANSION:
            raise Rejected("document expands past 16 MiB")

    def reach(self, depth: int) -> None:
        if depth > self.deepest:
            check_depth(depth)
            self.deepest = depth


def _step_back(offset: int, count: int, floor: int) -> int:
    if offset - count < floor:
        raise Rejected("value passes the start of its parent or of the input")
    return offset - count


def _join_if_chain(value: Json) -> Json:
    if not isinstance(value, _Chain):
        return value
    out = io.StringIO()
    value.write(out)
    return out.getvalue()


def _make_map(keys: list[Json], values: list[Json]) -> Json:
    pairs = [[key, value] for key, value in zip(keys, values)]
    return {"map": pairs}


def _encode_at(value: Json, dialect: Dialect, depth: int) -> bytes:
    encoder = _Encoder(dialect)
    encoder.write_value(value, depth)
    return bytes(encoder.out)


class _Encoder:
    """Writes no pointers, and gives equal bytes for values of equal meaning."""

    def __init__(self, dialect: Dialect) -> None:
        self.dialect = dialect
        self.out = bytearray()

    def write_value(self, value: Json, depth: int) -> None:
        if value is None or isinstance(value, bool):
            self.write_unsigned(_REF, _BUILTINS.index(value))
        elif isinstance(value, str):
            self.write_bytes(_STR, to_utf8(value))
        elif isinstance(value, list):
            self.write_list(value, depth + 1)
        elif "num" in expect(value, dict):
            self.write_number(text_field(value, "num"))
        elif "bin" in value:
            self.write_bytes(_BIN, hex_field(value, "bin"))
        elif "ref" in value:
            self.write_dictionary_ref(field(value, "ref"))
        else:
            self.write_map(list_field(value, "map"), depth + 1)

    def write_list(self, items: list[Json], depth: int) -> None:
        check_depth(depth)
        start = len(self.out)
        for item in reversed(items):
            self.write_value(item, depth)
        self.write_unsigned(_LST, len(self.out) - start)

    def write_map(self, pairs: list[Json], depth: int) -> None:
        check_depth(depth)
        values: dict[bytes, Json] = {}
        for entry in pairs:
            key, value = pair(entry)
            key_bytes = _encode_at(key, self.dialect, depth)
            if key_bytes in values:
                raise Rejected("map has equal keys")
            values[key_bytes] = value

        start = len(self.out)
        # A map may itself be a key, so the order of its pairs must not change its bytes.
        for key_bytes in sorted(values, reverse=True):
            self.write_value(values[key_bytes], depth)
            self.out += key_bytes
        self.write_unsigned(_MAP, len(self.out) - start)

    def write_number(self, text: str) -> None:
        base, power = _split_number(text)
        self.write_signed(self.dialect.num_code, base)
        if power:
            self.write_signed(self.dialect.ext_code, power)

    def write_dictionary_ref(self, index_text: Json) -> None:
        indexes = range(2**64 - self.dialect.first_entry)
        index = integer(index_text, indexes)
        self.write_unsigned(_REF, self.dialect.first_entry + index)

    def write_bytes(self, kind: int, body: bytes) -> None:
        self.out += body
        self.write_unsigned(kind, len(body))

    def write_unsigned(self, kind: int, number: int) -> None:
        if number <= _MAX_INLINE:
            self.write_last_byte(kind, number)
        else:
            self.write_wide(kind, number, number.bit_length())

    def write_signed(self, kind: int, number: int) -> None:
        zigzag = to_zigzag(number)
        if zigzag <= _MAX_INLINE:
            self.write_last_byte(kind, zigzag)
        else:
            # Two's complement takes as many bits as zigzag does.
            self.write_wide(kind, number, zigzag.bit_length())

    def write_wide(self, kind: int, number: int, bits: int) -> None:
        wide_enough = [low_bits for low_bits, width in _WIDTHS.items() if bits <= 8 * width]
        low_bits = min(wide_enough)
        self.out += number.to_bytes(_WIDTHS[low_bits], "little", signed=number < 0)
        self.write_last_byte(kind, low_bits)

    def write_last_byte(self, kind: int, low_bits: int) -> None:
        self.out.append(kind << 5 | low_bits)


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
    power = integer(exponent or "0", _EXPONENTS)
    power += len(whole) - len(digits)

    # Zeros move into the base to make a plain integer, or to bring the power into range.
    zeros = power if power in INT64 else power - INT64[-1]
    if 0 < zeros < _INT64_DIGITS and base * 10**zeros in INT64:
        base *= 10**zeros
        power -= zeros
    if power not in INT64:
        raise Rejected("power of ten does not fit in 64 bits")
    return base, power
