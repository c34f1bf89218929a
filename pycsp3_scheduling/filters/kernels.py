"""Finds out whether the kernels are compiled, and runs them all as Python unless all of them are.

A compiled kernel calls the C functions of those that it imports, so it cannot be loaded without them.
This module must be imported before any kernel.
"""

from __future__ import annotations

import sys
from importlib.abc import MetaPathFinder
from importlib.machinery import EXTENSION_SUFFIXES, ModuleSpec
from importlib.util import spec_from_file_location
from pathlib import Path

_PACKAGE = Path(__file__).parent.parent
_MARK = b"# kernel"
_SHARED_RUNTIME = _PACKAGE / "filters" / "_runtime"  # Cython's own helpers, which every compiled kernel loads


def _kernel_sources() -> dict[str, Path]:
    """The source file of each kernel, by the name of its module."""
    found = {}
    for folder in ("filters", "preprocessing", "search"):
        for path in (_PACKAGE / folder).rglob("*.py"):
            with path.open("rb") as source:
                if source.read(len(_MARK)) == _MARK:
                    found[".".join(path.relative_to(_PACKAGE.parent).with_suffix("").parts)] = path
    return found


def _is_compiled(path: Path) -> bool:
    return any(path.with_name(path.stem + suffix).exists() for suffix in EXTENSION_SUFFIXES)


class _SourceFinder(MetaPathFinder):
    """Has a kernel imported from its source, although a compiled file may lie beside it."""

    def find_spec(self, name: str, *_: object, **__: object) -> ModuleSpec | None:
        return spec_from_file_location(name, _SOURCES[name]) if name in _SOURCES else None


_SOURCES = _kernel_sources()

COMPILED = all(_is_compiled(path) for path in (_SHARED_RUNTIME, *_SOURCES.values()))

if not COMPILED:
    sys.meta_path.insert(0, _SourceFinder())
