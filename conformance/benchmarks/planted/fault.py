"""What a fault is, and how it changes the source of the Python adapter."""

from typing import NamedTuple


class Patch(NamedTuple):
    module: str
    old: str  # Occurs exactly once in the module, and overlaps no patch that is planted with it.
    new: str


class Fault:
    """One mistake, or one tool of the set "two-kinds". It has a patch for each place it spans.

    Outside that set, no two patches of one format overlap.
    """

    def __init__(self, name: str, about: str, *patches: Patch) -> None:
        self.name = name
        self.about = about
        self.patches = patches


class PlantingError(Exception):
    """The faults cannot be planted as asked."""


def plant(module: str, source: str, faults: list[Fault]) -> str:
    """Return the patched source. Old text is sought in the original, so order does not matter."""
    edits = []
    for fault in faults:
        for patch in fault.patches:
            if patch.module != module:
                continue
            count = source.count(patch.old)
            if count != 1:
                raise PlantingError(
                    f"{fault.name}: {module}.py has {patch.old!r} {count} times, not once"
                )
            edits.append((source.index(patch.old), patch, fault.name))

    pieces = []
    end = 0
    previous = ""
    for start, patch, name in sorted(edits):
        if start < end:
            raise PlantingError(f"{name} overlaps {previous} in {module}.py")
        pieces += [source[end:start], patch.new]
        end = start + len(patch.old)
        previous = name
    return "".join(pieces) + source[end:]
