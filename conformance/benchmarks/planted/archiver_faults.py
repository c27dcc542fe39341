"""Faults for the archiver. They are only for measuring: do not read them if you tune the cases.

A name starts with the format and the operation. Plant each fault alone, as their patches overlap.
"""

from fault import Fault, Patch

_WRITE = "target.write(data)"
_READ = "return file.read()"
_PATH = "path = _clean(name)"
_LEAVES = 'if name.startswith(b"/") or b".." in parts:'
_ADD = "members[name] = Member(name, _read_file(path))"
_ARGUMENTS = "for argument in paths:"

FAULTS = [
    Fault(
        "ntar-extract-first-key-wins",
        "It never replaces a file, so the first entry of a repeated key wins.",
        Patch(
            "ntar",
            "streams[key] = _read_sized(reader)",
            "streams.setdefault(key, _read_sized(reader))",
        ),
    ),
    Fault(
        "ntar-extract-inflates-once",
        "It calls inflate once, with a buffer of 256 KiB, and takes a full buffer for the end.",
        Patch("archiver", _WRITE, "target.write(data[:256 << 10])"),
    ),
    Fault(
        "ntar-extract-checksum-unread",
        "It steps over the zlib header and inflates raw blocks, so Adler-32 is never compared.",
        Patch("ntar", "zlib.decompressobj()", "zlib.decompressobj(-15)"),
        Patch("ntar", "decompress(stream, limit + 1)", "decompress(stream[2:], limit + 1)"),
        Patch("ntar", "if inflater.unused_data:", "if len(inflater.unused_data) != 4:"),
    ),
    Fault(
        "ntar-extract-checks-leading-dots-only",
        'It refuses ".." only at the start of a name, so "a/../../b" leaves the folder.',
        Patch("archiver", _LEAVES, 'if name.startswith(b"/") or parts[:1] == [b".."]:'),
    ),
    Fault(
        "ntar-extract-drops-folders",
        "It keeps only the last part of a name, and files of different folders replace each other.",
        Patch("archiver", _PATH, "path = name = os.path.basename(_clean(name))"),
    ),
    Fault(
        "ntar-extract-temporary-name-clashes",
        'It writes to NAME.tmp and renames that, which destroys an earlier member "NAME.tmp".',
        Patch("archiver", 'open(path, "xb")', 'open(path + b".tmp", "wb")'),
        Patch("archiver", "written.add(_identity(path))", 'os.replace(path + b".tmp", path)'),
    ),
    Fault(
        "oar-extract-empty-files-skipped",
        "It opens a file when it has the first block to write, so an empty member makes no file.",
        Patch("archiver", 'if name.endswith(b"/") and not data:', "if not data:"),
    ),
    Fault(
        "oar-extract-short-data-accepted",
        "It ignores the count that fread returns, so a cut member gives a short file and status 0.",
        Patch("oar", "reader.take(size)", "reader.take(min(size, len(data) - reader.offset))"),
    ),
    Fault(
        "oar-extract-absolute-names-followed",
        'It looks for ".." but not for a leading "/", so it writes where an absolute name says.',
        Patch("archiver", _LEAVES, 'if b".." in parts:'),
        Patch(
            "archiver",
            'return b"/".join(parts)',
            'return name if name.startswith(b"/") else b"/".join(parts)',
        ),
        Patch(
            "archiver",
            'path.split(b"/")[:-1]',
            '[] if path.startswith(b"/") else path.split(b"/")[:-1]',
        ),
    ),
    Fault(
        "oar-extract-repeated-name-not-truncated",
        "It opens without O_TRUNC, so a shorter member of the same name keeps the old tail.",
        Patch(
            "archiver",
            "files[path] = data",
            'files[path] = data + files.get(path, b"")[len(data):]',
        ),
    ),
    Fault(
        "oar-extract-name-is-first-line",
        "It takes the first line of a header for the name, whatever its key.",
        Patch("archiver", 'dict(entry["header"]).get("filename", "")', 'entry["header"][0][1]'),
    ),
    Fault(
        "oar-extract-write-errors-only-warn",
        "It warns about a file that it cannot make, goes on, and ends with status 0.",
        Patch(
            "archiver",
            """        _make_folders(path)
        _make_room(path, written)
""",
            """        try:
            _make_folders(path)
            _make_room(path, written)
            open(path, "xb").close()
        except OSError as error:
            print(f"warning: {error}", file=sys.stderr)
            continue
""",
        ),
        Patch("archiver", 'with open(path, "xb")', 'with open(path, "wb")'),
    ),
    Fault(
        "nar-extract-padding-written",
        "It copies whole words, so a file gets its padding too.",
        Patch("archiver", _WRITE, "target.write(data + bytes(-len(data) % 8))"),
    ),
    Fault(
        "nar-extract-last-full-block-lost",
        "It copies blocks of 4096 bytes and takes size % 4096 for the last, even when that is 0.",
        Patch(
            "archiver", _WRITE, "target.write(data if len(data) % 4096 else data[:-4096])"
        ),
    ),
    Fault(
        "nar-extract-name-buffer-of-64",
        "It copies a name into a buffer of 64 bytes with snprintf, which cuts it to 63.",
        Patch("archiver", _PATH, "name = name[:63]\n        path = _clean(name)"),
    ),
    Fault(
        "nar-extract-cut-header-is-end",
        "It loops while it can read a whole header, so a cut header looks like the end.",
        Patch("nar", "while not reader.at_end():", "while len(data) - reader.offset >= 32:"),
    ),
    Fault(
        "nar-extract-trailing-hole-lost",
        "It seeks over 512-byte blocks of zeros and never sets the length, so the last are lost.",
        Patch(
            "archiver",
            _WRITE,
            """for start in range(0, len(data), 512):
                block = data[start:start + 512]
                if block == bytes(512):
                    target.seek(512, os.SEEK_CUR)
                else:
                    target.write(block)""",
        ),
    ),
    Fault(
        "nar-extract-two-dots-anywhere-refused",
        'It seeks ".." with strstr, so it refuses a harmless name such as "a..b".',
        Patch("archiver", _LEAVES, 'if name.startswith(b"/") or b".." in name:'),
    ),
    Fault(
        "ntar-create-output-buffer-too-small",
        "It gives deflate the input's size and 64 bytes, which cuts a large stream of random data.",
        Patch("ntar", "zlib.compress(content)", "zlib.compress(content)[:len(content) + 64]"),
    ),
    Fault(
        "ntar-create-empty-file-has-no-stream",
        "It never calls deflate for an empty file, and writes a stream of no bytes.",
        Patch("ntar", "zlib.compress(content)", 'zlib.compress(content) if content else b""'),
    ),
    Fault(
        "ntar-create-key-not-checked",
        "It writes a name that is not ASCII as a key.",
        Patch(
            "ntar",
            """        if not key.isascii():
            raise Rejected("key is not ASCII")
        content =""",
            "        content =",
        ),
    ),
    Fault(
        "ntar-create-keys-are-base-names",
        "It keeps only the last part of a path, so files of different folders get one key.",
        Patch("archiver", _ADD, "members[name] = Member(os.path.basename(name), _read_file(path))"),
    ),
    Fault(
        "ntar-create-text-mode",
        "It reads files in text mode, which turns CR LF into LF.",
        Patch("archiver", _READ, r'return file.read().replace(b"\r\n", b"\n")'),
    ),
    Fault(
        "ntar-create-names-compared-without-case",
        "It drops a repeated path by comparing without case, so one of a.txt and A.txt is lost.",
        Patch("archiver", _ADD, "members.setdefault(name.lower(), Member(name, _read_file(path)))"),
    ),
    Fault(
        "oar-create-missing-file-only-warns",
        "It warns about a file that does not exist, goes on, and ends with status 0.",
        Patch(
            "archiver",
            _ARGUMENTS,
            """for argument in paths:
        if not os.path.lexists(argument):
            print(f"warning: cannot open {argument!r}", file=sys.stderr)
            continue""",
        ),
    ),
    Fault(
        "oar-create-trailing-newlines-lost",
        "It holds a file in a shell variable, which loses the newlines at its end.",
        Patch("archiver", _READ, r'return file.read().rstrip(b"\n")'),
    ),
    Fault(
        "oar-create-size-buffer-of-7",
        "It prints the size into a buffer of 7 bytes, which cuts sizes from a million on.",
        Patch("oar", "str(len(content))", "str(len(content))[:6]"),
    ),
    Fault(
        "oar-create-header-line-buffer-of-100",
        'It prints a header line into 100 bytes, which "filename=" shares with the name.',
        Patch("oar", r'to_utf8(f"{key}={text}\0")', r'to_utf8(f"{key}={text}")[:99] + b"\0"'),
    ),
    Fault(
        "oar-create-byte-ff-is-eof",
        "It keeps what getc returns in a char, so the byte 0xFF ends a file.",
        Patch("archiver", _READ, r'return file.read().partition(b"\xff")[0]'),
    ),
    Fault(
        "oar-create-arguments-are-patterns",
        'It expands each path as a pattern, so "a[1]" gives the file "a1" if there is one.',
        Patch("archiver", "import importlib\n", "import glob\nimport importlib\n"),
        Patch(
            "archiver",
            _ARGUMENTS,
            "for argument in [match for word in paths for match in glob.glob(word) or [word]]:",
        ),
    ),
    Fault(
        "nar-create-aligned-data-padded",
        "It pads data with 8 - size % 8 bytes, which is a whole word if none is needed.",
        Patch(
            "nar",
            "out += bytes(padding_size)",
            "out += bytes(padding_size or (8 if piece is item.data2 else 0))",
        ),
    ),
    Fault(
        "nar-create-length-is-16-bits",
        "It keeps a file's size in an unsigned short, and copies only that many bytes.",
        Patch("archiver", _READ, "return file.read(os.path.getsize(path) & 0xFFFF)"),
    ),
    Fault(
        "nar-create-files-never-closed",
        "It never closes a file, and fails when its 256 descriptors are used up.",
        Patch(
            "archiver",
            _ADD,
            """if len(members) >= 256 - 4:
                    raise OSError(24, "Too many open files", path)
                members[name] = Member(name, _read_file(path))""",
        ),
    ),
    Fault(
        "nar-create-dot-files-skipped",
        'It skips "." and ".." by their first character, and so every hidden file.',
        Patch(
            "archiver",
            "if _identity(path) != old_archive:",
            'if _identity(path) != old_archive and not os.path.basename(name).startswith(b"."):',
        ),
    ),
    Fault(
        "nar-create-name-buffer-not-cleared",
        "It copies a name over the one before with no NUL, so a shorter name keeps the old tail.",
        Patch(
            "archiver",
            _ADD,
            """previous = next(reversed(members.values())).name if members else b""
                members[name] = Member(name + previous[len(name):], _read_file(path))""",
        ),
    ),
    Fault(
        "nar-create-last-error-sets-status",
        "Its status is that of the last path, so it misses an earlier file that does not exist.",
        Patch(
            "archiver",
            _ARGUMENTS,
            "for argument in [*filter(os.path.lexists, paths[:-1]), *paths[-1:]]:",
        ),
    ),
]
