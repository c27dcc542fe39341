#!/usr/bin/env python3
"""The Python archiver with one planted fault, to measure how many faults are found.

usage: faulty_archiver.py --list                            print the faults as JSON Lines
       faulty_archiver.py FAULT FORMAT extract ARCHIVE
       faulty_archiver.py FAULT FORMAT create OUT PATH...

A fault belongs to one format and one operation. The other operation stays correct. The faults are
only for measuring, so do not read archiver_faults.py if you tune the cases. Some write wherever a
member's name leads, so give them only archives whose names you know.
"""

import json
import sys

from adapter import load
from archiver_faults import FAULTS
from fault import Fault, PlantingError

_EXIT_USAGE = 2


def scope(fault: Fault) -> tuple[str, str]:
    """Return the format and the operation of a fault, with which its name starts."""
    format_name, op, _ = fault.name.split("-", 2)
    return format_name, op


def print_catalogue() -> None:
    for fault in FAULTS:
        format_name, op = scope(fault)
        entry = {"name": fault.name, "format": format_name, "op": op, "about": fault.about}
        print(json.dumps(entry))


def select(name: str, format_name: str, op: str) -> list[Fault]:
    for fault in FAULTS:
        if fault.name == name and scope(fault)[0] == format_name:
            return [fault] if scope(fault)[1] == op else []
    raise PlantingError(f"unknown fault {name!r} for {format_name!r}")


def main(args: list[str]) -> int:
    if args == ["--list"]:
        print_catalogue()
        return 0
    if len(args) < 4:
        print(__doc__, end="", file=sys.stderr)
        return _EXIT_USAGE

    name, format_name, op = args[:3]
    try:
        faults = select(name, format_name, op)
        load("common", faults)
        load(format_name, faults)
        archiver = load("archiver", faults)
    except PlantingError as error:
        print(error, file=sys.stderr)
        return _EXIT_USAGE
    status: int = archiver.main(args[1:])
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
