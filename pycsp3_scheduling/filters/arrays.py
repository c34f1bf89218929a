"""The arrays of the kernels, and the dialect in which kernels are written.

A kernel is a module whose first line is `# kernel`. `setup.py` compiles it with the C types that its
annotations name, and it runs as plain Python, with the same results, where no compiler was at hand.

- Types. `int` has 64 bits and wraps, `float` is a double, and `bool` is a C truth value. `Ints` and `Floats` are
  arrays, whose indices are not checked and must not be negative. `list[K]` holds instances of a kernel class K, and is
  not checked either. Any other annotation is a Python object, at Python's speed.
- Classes. A class declares all its fields. It may extend one kernel class, from any kernel, and override its methods.
  From outside, the cells of an array can be set, but the array cannot be replaced.
- Functions. Functions and methods are C functions, and those whose name begins with `_` are C only. They may hold no
  generator, lambda or inner function. `__init__` and properties stay Python, and are the place for such things.
- Locals. A local is an `int` unless it is annotated, as in `share: float = 0.5`, or is first assigned a field, an
  argument, an item of a `list[K]` or what a method returns. A name has one type in a function.
- Constants. `NAME: int = ...` and `NAME: float = ...` at the top of a kernel are folded into the code.
  A literal may have only 32 bits, so give a name to a larger one.
- Imports. Classes, functions and constants keep their speed when they are imported by name from their own kernel.
  Kernels cannot import each other in a circle.
- Speed. `//` and `%` round as in Python, and cost one machine division. An array that is passed to a function or given
  a local name costs a copy of 200 bytes, so the hottest loops use `self.cells[k]`, or pass a `Vector`.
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
