#!/usr/bin/env python3
"""The Python adapter with planted faults, to measure how well failures are grouped by cause.

--faults takes any of one format's faults, and the greeting then offers only that format and its
dialects. No fault keeps state between requests. The faults in faults_<format>.py are the half
"tuning". Those in held_out_<format>.py are the half "held-out": they are only for measuring, so
do not read them if you tune the grouping. The same goes for the set "two-kinds", in
two_kinds_<format>.py. Each of those is a tool that fails in two kinds at once, such as a crash and
a wrong value. Plant such a tool alone, as its patches may overlap those of other faults.
"""

import argparse
import importlib
import json
import linecache
import os
import sys
from types import ModuleType

from fault import Fault, PlantingError, plant

FORMATS = ("ntar", "oar", "nar", "n2", "nbt", "norbert")

_HERE = os.path.dirname(os.path.abspath(__file__))
_SOURCES = os.path.normpath(os.path.join(_HERE, "..", "..", "adapters", "python"))
_IMPORT_ORDER = ("common", "tags", *FORMATS)  # Each imports only those before it.

# How each set's file names start.
_HALVES = {"tuning": "faults", "held-out": "held_out", "two-kinds": "two_kinds"}

_EXIT_USAGE = 2


def catalogue(format_name: str, half: str) -> list[Fault]:
    faults: list[Fault] = importlib.import_module(f"{_HALVES[half]}_{format_name}").FAULTS
    return faults


def find(format_name: str, name: str) -> Fault:
    if format_name in FORMATS:
        for half in _HALVES:
            for fault in catalogue(format_name, half):
                if fault.name == name:
                    return fault
    raise PlantingError(f"unknown fault {name!r}")


def print_catalogue() -> None:
    for format_name in FORMATS:
        for half in _HALVES:
            for fault in catalogue(format_name, half):
                entry = {
                    "name": fault.name,
                    "format": format_name,
                    "half": half,
                    "about": fault.about,
                }
                print(json.dumps(entry))


def select(names: list[str]) -> tuple[str, list[Fault]]:
    """Return the format of the named faults, and the faults. A name starts with its format."""
    faults = []
    formats = set()
    for name in dict.fromkeys(names):
        format_name = name.partition("-")[0]
        faults.append(find(format_name, name))
        formats.add(format_name)
    if len(formats) != 1:
        raise PlantingError("the faults must be of one format")
    return formats.pop(), faults


def load(name: str, faults: list[Fault]) -> ModuleType:
    """Import a module of the Python adapter, with the patches that the faults have for it."""
    path = os.path.join(_SOURCES, f"{name}.py")
    with open(path, encoding="utf-8") as file:
        source = plant(name, file.read(), faults)
    # Tracebacks quote the patched lines. An entry with no time is never checked against its file.
    linecache.cache[path] = (len(source), None, source.splitlines(keepends=True), path)
    module = ModuleType(name)
    module.__file__ = path
    sys.modules[name] = module
    exec(compile(source, path, "exec"), module.__dict__)
    return module


def load_faulty_adapter(names: list[str]) -> ModuleType:
    format_name, faults = select(names)
    patched = {patch.module for fault in faults for patch in fault.patches}
    for name in sorted(patched, key=_IMPORT_ORDER.index):
        load(name, faults)
    adapter = load("adapter", [])
    for dialect in list(adapter.CODECS):
        if dialect.partition("@")[0] != format_name:
            del adapter.CODECS[dialect]
    return adapter


def forbid_core_files() -> None:
    """Some faults abort the process."""
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--list", action="store_true", help="print the faults as JSON Lines")
    mode.add_argument("--faults", metavar="LIST", help="the faults to plant, between commas")
    parser.add_argument("--ops", metavar="LIST", help="offer only these operations")
    args = parser.parse_args()
    if args.list:
        print_catalogue()
        return 0

    sys.path.insert(0, _SOURCES)
    try:
        if args.faults is None:
            adapter = load("adapter", [])
        else:
            adapter = load_faulty_adapter(args.faults.split(","))
    except PlantingError as error:
        print(error, file=sys.stderr)
        return _EXIT_USAGE
    forbid_core_files()
    status: int = adapter.main([] if args.ops is None else ["--ops", args.ops])
    return status


if __name__ == "__main__":
    sys.exit(main())
