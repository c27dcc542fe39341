#!/usr/bin/env python3
"""An archiver for ntar, oar and nar.

usage: archiver.py FORMAT extract ARCHIVE       extract into the working folder
       archiver.py FORMAT create OUT PATH...    archive files, and the files in folders
"""

import importlib
import os
import stat
import sys
from typing import Iterator, NamedTuple

from common import Json, Rejected, from_utf8

FORMATS = ("ntar", "oar", "nar")

_EXIT_REFUSED = 1
_EXIT_USAGE = 2


class Member(NamedTuple):
    name: bytes
    data: bytes


def extract(format_name: str, archive: str) -> None:
    with open(archive, "rb") as source:
        packed = source.read()
    value = importlib.import_module(format_name).decode(packed)
    files = _plan(_from_value(format_name, value))
    written: set[tuple[int, int]] = set()
    for path, data in files.items():
        _make_folders(path)
        _make_room(path, written)
        with open(path, "xb") as target:
            target.write(data)
        written.add(_identity(path))


def create(format_name: str, out: str, paths: list[str]) -> None:
    # An archive left by an earlier run must not become a member of the new one.
    old_archive = _identity(out) if os.path.exists(out) else None
    members: dict[bytes, Member] = {}
    for argument in paths:
        for path in _walk(os.fsencode(argument)):
            name = _clean(path.replace(os.fsencode(os.sep), b"/"))
            if _identity(path) != old_archive:
                members[name] = Member(name, _read_file(path))
    value = _to_value(format_name, list(members.values()))
    packed = importlib.import_module(format_name).encode(value)
    with open(out, "wb") as target:
        target.write(packed)


def _from_value(format_name: str, value: Json) -> Iterator[Member]:
    if format_name == "ntar":
        for entry in value["entries"]:
            yield Member(entry["key"].encode(), bytes.fromhex(entry["value"]))
    elif format_name == "oar":
        for entry in value["members"]:
            name = dict(entry["header"]).get("filename", "")
            yield Member(name.encode(), bytes.fromhex(entry["data"]))
    else:
        for item in value["items"]:
            if item["type"] != "file":
                continue
            if item["path_compressed"] or item["data_compressed"]:
                raise Rejected("compressed items are not supported")
            yield Member(bytes.fromhex(item["path"]), bytes.fromhex(item["data"]))


def _to_value(format_name: str, members: list[Member]) -> Json:
    entries: list[Json] = []
    for name, data in members:
        if format_name == "ntar":
            entries.append({"key": from_utf8(name), "value": data.hex()})
        elif format_name == "oar":
            entries.append({"header": [["filename", from_utf8(name)]], "data": data.hex()})
        else:
            entries.append({"type": "file", "path": name.hex(), "data": data.hex()})
    return {{"ntar": "entries", "oar": "members", "nar": "items"}[format_name]: entries}


def _clean(name: bytes) -> bytes:
    """Return the one spelling of a name that stays inside the working folder."""
    parts = [part for part in name.split(b"/") if part not in (b"", b".")]
    if name.startswith(b"/") or b".." in parts:
        raise Rejected(f"{_show(name)} may lead out of the working folder")
    if not parts or b"\0" in name or (os.name == "nt" and (b"\\" in name or b":" in name)):
        raise Rejected(f"{_show(name)} cannot name a file")
    return b"/".join(parts)


def _plan(members: Iterator[Member]) -> dict[bytes, bytes]:
    """Return the data for each path. A bad name is thus found before anything is written."""
    files: dict[bytes, bytes] = {}
    names: dict[bytes, bytes] = {}
    for name, data in members:
        if not name:
            continue
        if name.endswith(b"/") and not data:  # An entry for a folder.
            continue
        path = _clean(name)
        if names.setdefault(path, name) != name:
            raise Rejected(f"{_show(names[path])} and {_show(name)} are one file")
        files[path] = data
    return files


def _make_folders(path: bytes) -> None:
    folder = b""
    for part in path.split(b"/")[:-1]:
        folder = os.path.join(folder, part)
        if os.path.islink(folder):
            raise Rejected(f"{_show(folder)} is a link")
        if not os.path.isdir(folder):
            os.mkdir(folder)


def _make_room(path: bytes, written: set[tuple[int, int]]) -> None:
    """Remove an older file. Writing through it could change a linked file elsewhere."""
    if os.path.lexists(path):
        # Some file systems fold case, so only they can tell which names are one file.
        if _identity(path) in written:
            raise Rejected(f"{_show(path)} is the file of another member")
        os.unlink(path)


def _walk(path: bytes) -> Iterator[bytes]:
    mode = os.lstat(path).st_mode
    if stat.S_ISDIR(mode):
        for child in sorted(os.listdir(path)):
            yield from _walk(os.path.join(path, child))
    elif os.path.isfile(path):  # A link to a file counts. One to a folder could make a loop.
        yield path
    else:
        raise Rejected(f"{_show(path)} is neither a file nor a folder")


def _read_file(path: bytes) -> bytes:
    with open(path, "rb") as file:
        return file.read()


def _identity(path: str | bytes) -> tuple[int, int]:
    status = os.lstat(path)
    return status.st_dev, status.st_ino


def _show(name: bytes) -> str:
    """Quote a name, so that an error stays on one line."""
    return repr(name.decode(errors="replace"))


def main(args: list[str]) -> int:
    try:
        if len(args) == 3 and args[0] in FORMATS and args[1] == "extract":
            extract(args[0], args[2])
        elif len(args) >= 3 and args[0] in FORMATS and args[1] == "create":
            create(args[0], args[2], args[3:])
        else:
            print(__doc__, end="", file=sys.stderr)
            return _EXIT_USAGE
    except (Rejected, OSError, RecursionError) as error:
        print(f"archiver: {error}", file=sys.stderr)
        return _EXIT_REFUSED
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
