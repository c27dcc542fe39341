"""How SNBT's two grammars read a word and an escape. See docs/formats/snbt.md."""

import math
import re
import sys
import unicodedata
from typing import Optional

import tags
from common import Rejected
from tags import INTEGERS, Tag

WORD = re.compile(r"[A-Za-z0-9_.+-]+")
LETTER_ESCAPES = {
    "b": "\b", "t": "\t", "n": "\n", "f": "\f", "r": "\r", "s": " ", "\\": "\\", "'": "'", '"': '"',
}

_BOOLEANS = {"false": 0, "true": 1}
_INTEGER_TYPES = {"b": "byte", "s": "short", "i": "int", "l": "long"}
_MAX_DIGITS = 64  # A Long in binary. int() refuses very long text.

# These match a word in lower case. The new grammar's have had their "_" taken out.
_OLD_INTEGER = re.compile(r"(?P<sign>[-+]?)(?P<digits>0|[1-9][0-9]*)(?P<suffix>[bsl]?)")
_NEW_INTEGER = re.compile(
    r"(?P<sign>[-+]?)(?:0x(?P<hex>[0-9a-f]+)|0b(?P<binary>[01]+)|(?P<digits>0|[1-9][0-9]*))"
    r"(?:(?P<signedness>[su]?)(?P<suffix>[bsil]))?"
)
_DECIMAL = re.compile(
    r"(?P<sign>[-+]?)(?=\.?[0-9])(?P<whole>[0-9]*)(?:\.(?P<fraction>[0-9]*))?"
    r"(?P<exponent>e[-+]?[0-9]+)?(?P<suffix>[fd]?)"
)
_HEX_PREFIX = re.compile(r"[-+]?0x")
_STRAY_UNDERSCORE = re.compile(r"(?<![0-9])_|_(?![0-9])")
_STRAY_HEX_UNDERSCORE = re.compile(r"(?<![0-9a-f])_|_(?![0-9a-f])")

_NEW_ESCAPE = re.compile(
    r"\\(?:u(?P<high>[dD][89abAB][0-9a-fA-F]{2})\\u(?P<low>[dD][c-fC-F][0-9a-fA-F]{2})"
    r"|(?P<code>x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8})"
    r"|N\{(?P<name>[-A-Za-z0-9 ]+)\}"
    r"|(?P<letter>.))",
    re.DOTALL,
)
_OLD_ESCAPE = re.compile(r"\\(.)", re.DOTALL)
_SURROGATES = range(0xD800, 0xE000)


def read_old_word(word: str) -> Tag:
    """Any word has a value: what is no number is a String."""
    lower = word.lower()
    if lower in _BOOLEANS:
        return Tag("byte", _BOOLEANS[lower])
    match = _OLD_INTEGER.fullmatch(lower)
    if match and len(match["digits"]) <= _MAX_DIGITS:
        kind = _INTEGER_TYPES[match["suffix"] or "i"]
        number = int(match["sign"] + match["digits"])
        if number in INTEGERS[kind]:
            return Tag(kind, number)
    match = _DECIMAL.fullmatch(lower)
    if match and (match["fraction"] is not None or match["suffix"]):
        return _round_decimal(match)
    return Tag("string", word)


def read_new_word(word: str) -> Tag:
    lower = word.lower()
    if lower in _BOOLEANS:
        return Tag("byte", _BOOLEANS[lower])
    if word[0].isalpha() or word[0] == "_":
        return Tag("string", word)
    tag = read_new_integer(word, default_type="int")
    if tag is not None:
        return tag
    match = _DECIMAL.fullmatch(_without_underscores(lower))
    if not match or not (match["fraction"] is not None or match["exponent"] or match["suffix"]):
        raise Rejected(f"not a number: {word[:40]!r}")
    tag = _round_decimal(match)
    if math.isinf(tag.value):
        raise Rejected(f"too large for a {tag.type}: {word[:40]}")
    return tag


def read_new_integer(word: str, default_type: str) -> Optional[Tag]:
    """Return None if the word is not spelled as an integer."""
    match = _NEW_INTEGER.fullmatch(_without_underscores(word.lower()))
    if not match:
        return None
    kind = _INTEGER_TYPES[match["suffix"]] if match["suffix"] else default_type
    base = 16 if match["hex"] else 2 if match["binary"] else 10
    digits = (match["hex"] or match["binary"] or match["digits"]).lstrip("0") or "0"
    signed = match["signedness"] == "s" if match["signedness"] else base == 10
    if match["sign"] == "-" and not signed:
        raise Rejected(f"unsigned number has a minus: {word[:40]}")

    if len(digits) <= _MAX_DIGITS:
        number = int(match["sign"] + digits, base)
        bounds = INTEGERS[kind]
        modulus = bounds.stop - bounds.start
        if number in bounds:
            return Tag(kind, number)
        if not signed and number < modulus:
            return Tag(kind, number - modulus)
    raise Rejected(f"out of range for a {kind}: {word[:40]}")


def unescape_old(body: str, quote: str) -> str:
    def unescape(match: re.Match[str]) -> str:
        if match[1] not in ("\\", quote):
            raise Rejected(f"unknown escape {match[0]!r}")
        return match[1]

    return _OLD_ESCAPE.sub(unescape, body)


def unescape_new(body: str) -> str:
    return _NEW_ESCAPE.sub(_read_new_escape, body)


def _read_new_escape(match: re.Match[str]) -> str:
    if match["high"]:
        return bytes.fromhex(match["high"] + match["low"]).decode("utf-16-be")
    if match["code"]:
        code_point = int(match["code"][1:], 16)
        if code_point in _SURROGATES or code_point > sys.maxunicode:
            raise Rejected(f"escape is no character: {match[0]}")
        return chr(code_point)
    if match["name"]:
        try:
            return unicodedata.lookup(match["name"])
        except KeyError:
            raise Rejected(f"unknown character name {match['name'][:40]!r}") from None
    if match["letter"] not in LETTER_ESCAPES:
        raise Rejected(f"unknown escape {match[0]!r}")
    return LETTER_ESCAPES[match["letter"]]


def _without_underscores(word: str) -> str:
    if "_" not in word:
        return word
    stray = _STRAY_HEX_UNDERSCORE if _HEX_PREFIX.match(word) else _STRAY_UNDERSCORE
    if stray.search(word):
        raise Rejected(f"'_' is not between two digits: {word[:40]!r}")
    return word.replace("_", "")


def _round_decimal(match: re.Match[str]) -> Tag:
    """A number that is too large becomes an infinity."""
    kind = "float" if match["suffix"] == "f" else "double"
    text = f"{match['whole'] or 0}.{match['fraction'] or 0}{match['exponent'] or ''}"
    try:
        size = tags.parse_float(text, kind)
    except Rejected:
        size = math.inf
    return Tag(kind, -size if match["sign"] == "-" else size)
