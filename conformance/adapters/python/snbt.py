"""SNBT: NBT as Minecraft's text, in its old grammar or its new. See docs/formats/snbt.md.

Each writer uses spellings that only its own grammar has, to test that assay is fair to both.
"""

import math
import re
import struct
from typing import Iterator

import snbt_scalars as scalars
import tags
from common import Json, Rejected, check_depth, field, from_utf8, list_field, text_field, to_utf8
from snbt_scalars import WORD
from tags import ARRAYS, FLOATS, INTEGERS, TYPES, Tag

OLD = "old"
NEW = "new"
GRAMMARS = (OLD, NEW)

_ARRAY_TYPES = {"B": "byte_array", "I": "int_array", "L": "long_array"}
_ARRAY_LETTERS = {kind: letter for letter, kind in _ARRAY_TYPES.items()}
_SUFFIXES = {"byte": "b", "short": "s", "int": "", "long": "L", "float": "f", "double": "d"}

_SPACE = re.compile(r"[ \t\r\n]*")
_ARRAY_START = re.compile(r"\[([BIL]);")
_STRING_STOPS = {quote: re.compile(rf"\\.|{quote}", re.DOTALL) for quote in "\"'"}
_UUID = re.compile(r"[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}")

_ESCAPE_LETTERS = {character: letter for letter, character in scalars.LETTER_ESCAPES.items()}
_ESCAPED_IN_NEW = re.compile(r"""[^!-~]|["'\\]""")


def decode(data: bytes, grammar: str = OLD) -> Json:
    decoder = _Decoder(from_utf8(data), grammar)
    root = decoder.read_value(depth=1)
    _check_root(root)
    if decoder.peek():
        raise Rejected("text after the root")
    return tags.to_json("", root)


def encode(value: Json, grammar: str = OLD) -> bytes:
    root = _load(value, depth=1)
    _check_root(root)
    encoder = _Encoder(grammar)
    encoder.write_value(root)
    return to_utf8("".join(encoder.parts))


def _check_root(root: Tag) -> None:
    if root.type != "compound":
        raise Rejected("root is not a compound")


def _check_key(key: str) -> None:
    if not key:
        raise Rejected("key is empty")


def _check_list(items: list[Tag], grammar: str) -> None:
    if grammar == OLD and any(item.type != items[0].type for item in items):
        raise Rejected("list mixes types")


def _make_list(items: list[Tag]) -> Tag:
    return Tag("list", items, items[0].type if items else "end")


def _load(tag: Json, depth: int) -> Tag:
    """Unlike tags.from_json, ignore a list's "of" and let its elements differ in type."""
    kind = text_field(tag, "type")
    if kind not in ("list", "compound"):
        _, leaf = tags.from_json({"name": "", "type": kind, "value": field(tag, "value")})
        return leaf
    check_depth(depth)
    children = list_field(tag, "value")
    if kind == "list":
        return _make_list([_load(child, depth + 1) for child in children])
    members = {text_field(child, "name"): _load(child, depth + 1) for child in children}
    if len(members) != len(children):
        raise Rejected("compound repeats a name")
    return Tag(kind, members)


class _Decoder:
    def __init__(self, text: str, grammar: str) -> None:
        self.text = text
        self.grammar = grammar
        self.offset = 0

    def read_value(self, depth: int) -> Tag:
        first = self.peek()
        if first == "{":
            return self.read_compound(depth)
        if first == "[":
            match = _ARRAY_START.match(self.text, self.offset)
            if not match:
                return self.read_list(depth)
            self.offset = match.end()
            return self.read_array(_ARRAY_TYPES[match[1]])
        if first in _STRING_STOPS:
            return Tag("string", self.read_quoted())
        word = self.read_word()
        if self.grammar == OLD:
            return scalars.read_old_word(word)
        if self.accept("("):
            return self.read_call(word, depth)
        return scalars.read_new_word(word)

    def read_compound(self, depth: int) -> Tag:
        check_depth(depth)
        self.require("{")
        members: dict[str, Tag] = {}
        for _ in self.each_item("}"):
            key = self.read_quoted() if self.peek() in _STRING_STOPS else self.read_word()
            _check_key(key)
            if key in members:
                raise Rejected("compound repeats a key")
            self.require(":")
            members[key] = self.read_value(depth + 1)
        return Tag("compound", members)

    def read_list(self, depth: int) -> Tag:
        check_depth(depth)
        self.require("[")
        items = [self.read_value(depth + 1) for _ in self.each_item("]")]
        _check_list(items, self.grammar)
        return _make_list(items)

    def read_array(self, kind: str) -> Tag:
        return Tag(kind, [self.read_element(ARRAYS[kind]) for _ in self.each_item("]")])

    def read_element(self, kind: str) -> int:
        word = self.read_word()
        if self.grammar == OLD:
            tag = scalars.read_old_word(word)
            if tag.type == kind:
                return int(tag.value)
        else:
            integer = scalars.read_new_integer(word, default_type=kind)
            # TYPES has the integers from narrow to wide.
            if integer is not None and TYPES.index(integer.type) <= TYPES.index(kind):
                return int(integer.value)
        raise Rejected(f"array of {kind} cannot hold {word[:40]!r}")

    def read_call(self, name: str, depth: int) -> Tag:
        check_depth(depth)
        argument = self.read_value(depth + 1)
        self.require(")")
        if name == "bool" and (argument.type in INTEGERS or argument.type in FLOATS):
            return Tag("byte", int(argument.value != 0))
        if name == "uuid" and argument.type == "string" and _UUID.fullmatch(argument.value):
            data = bytes.fromhex(argument.value.replace("-", ""))
            return Tag("int_array", struct.unpack(">4i", data))
        raise Rejected(f"cannot call {name[:40]!r} with this {argument.type}")

    def read_quoted(self) -> str:
        quote = self.text[self.offset]
        start = self.offset + 1
        for stop in _STRING_STOPS[quote].finditer(self.text, start):
            if stop[0] == quote:
                self.offset = stop.end()
                body = self.text[start:stop.start()]
                if self.grammar == OLD:
                    return scalars.unescape_old(body, quote)
                return scalars.unescape_new(body)
        raise Rejected("text ends inside a string")

    def read_word(self) -> str:
        self.peek()
        match = WORD.match(self.text, self.offset)
        if not match:
            raise Rejected(f"expected a word at character {self.offset}")
        self.offset = match.end()
        return match[0]

    def each_item(self, closer: str) -> Iterator[None]:
        """Stop before each member or element, and step over the commas and the closer."""
        if self.accept(closer):
            return
        yield
        while self.accept(","):
            if self.grammar == NEW and self.peek() == closer:
                break
            yield
        self.require(closer)

    def peek(self) -> str:
        """Step over white space, and return the next character, or "" at the end."""
        space = _SPACE.match(self.text, self.offset)
        assert space
        self.offset = space.end()
        return self.text[self.offset:self.offset + 1]

    def accept(self, punctuation: str) -> bool:
        if self.peek() != punctuation:
            return False
        self.offset += 1
        return True

    def require(self, punctuation: str) -> None:
        if not self.accept(punctuation):
            raise Rejected(f"expected {punctuation!r} at character {self.offset}")


class _Encoder:
    def __init__(self, grammar: str) -> None:
        self.grammar = grammar
        self.parts: list[str] = []

    def write_value(self, tag: Tag) -> None:
        if tag.type == "compound":
            self.write_compound(tag.value)
        elif tag.type == "list":
            self.write_list(tag.value)
        elif tag.type in ARRAYS:
            self.parts.append(self.spell_array(tag))
        elif tag.type == "string":
            self.parts.append(self.spell_string(tag.value))
        else:
            self.parts.append(self.spell_number(tag))

    def write_compound(self, members: dict[str, Tag]) -> None:
        self.parts.append("{")
        for index, (key, member) in enumerate(members.items()):
            _check_key(key)
            spelling = key if WORD.fullmatch(key) else self.quote(key)
            self.parts.append(f",{spelling}:" if index else f"{spelling}:")
            self.write_value(member)
        self.parts.append("}")

    def write_list(self, items: list[Tag]) -> None:
        _check_list(items, self.grammar)
        self.parts.append("[")
        for index, item in enumerate(items):
            if index:
                self.parts.append(",")
            self.write_value(item)
        self.parts.append("]")

    def spell_array(self, tag: Tag) -> str:
        suffix = _SUFFIXES[ARRAYS[tag.type]] if self.grammar == OLD else ""
        elements = ",".join(f"{number}{suffix}" for number in tag.value)
        return f"[{_ARRAY_LETTERS[tag.type]};{elements}]"

    def spell_number(self, tag: Tag) -> str:
        if not math.isfinite(tag.value):
            raise Rejected("NaN and the infinities have no spelling")
        if self.grammar == NEW and tag.type == "double":
            return repr(tag.value)  # It has a point or an exponent, and either will do.
        return repr(tag.value) + _SUFFIXES[tag.type]

    def spell_string(self, text: str) -> str:
        if WORD.fullmatch(text):
            read_word = scalars.read_old_word if self.grammar == OLD else scalars.read_new_word
            try:
                if read_word(text).type == "string":
                    return text
            except Rejected:
                pass  # The new grammar has no value for a word such as 1a.
        return self.quote(text)

    def quote(self, text: str) -> str:
        if self.grammar == NEW:
            to_utf8(text)  # Refuses lone surrogates, which an escape would let through.
            return '"' + _ESCAPED_IN_NEW.sub(_escape, text) + '"'
        quote = "'" if '"' in text else '"'
        return quote + text.replace("\\", "\\\\").replace(quote, "\\" + quote) + quote


def _escape(match: re.Match[str]) -> str:
    character = match[0]
    if character in _ESCAPE_LETTERS:
        return "\\" + _ESCAPE_LETTERS[character]
    code_point = ord(character)
    if code_point <= 0xFF:
        return f"\\x{code_point:02x}"
    if code_point <= 0xFFFF:
        return f"\\u{code_point:04x}"
    return f"\\U{code_point:08x}"
