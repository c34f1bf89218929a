"""The arrays of the kernels.

A kernel is a module whose first line is `# kernel`. `setup.py` compiles it with the C types that its
annotations name, and it runs as plain Python, with the same results, where no compiler was at hand.
Compiled, `int` has 64 bits, indices are not checked, and names that begin with `_` are C only.
A literal may have only 32 bits, so shift a variable to go further.
From outside, the cells of a kernel's array can be set, but the array cannot be replaced.
"""

from __future__ import annotations

from array import array
from collections.abc import MutableSequence
from typing import Any, TypeAlias

from .kernels import COMPILED as COMPILED

Ints: TypeAlias = MutableSequence[int]
Floats: TypeAlias = MutableSequence[float]


def ints(source: Any, fill: int = 0) -> Ints:
    """An array of these values, or of this many. It has one spare cell, so that none is empty."""
    if isinstance(source, int):
        return array("q", [fill]) * (source + 1)
    made = array("q", source)
    made.append(fill)
    return made


def floats(source: Any) -> Floats:
    if isinstance(source, int):
        return array("d", [0.0]) * (source + 1)
    return array("d", [*source, 0.0])


def grouped(groups: Any) -> tuple[Ints, Ints]:
    """Lists laid end to end: where each begins, with one more entry for the end, and their items."""
    first, items = [0], []
    for group in groups:
        items += group
        first.append(len(items))
    return ints(first), ints(items)
