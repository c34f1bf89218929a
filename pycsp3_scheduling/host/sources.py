"""Finds the line of the user's program that is running."""

from __future__ import annotations

import os
import sys
import warnings
from types import FrameType

import pycsp3

Place = tuple[str, int]

_OURS = os.path.dirname(os.path.dirname(__file__)) + os.sep
_THEIRS = os.path.dirname(pycsp3.__file__) + os.sep
_CATALOG = _OURS + "catalog" + os.sep  # its models are written as a user writes them
_internal: dict[str, bool] = {}


def _users_frame() -> tuple[FrameType | None, int]:
    frame: FrameType | None = sys._getframe(2)
    depth = 2
    while frame is not None:
        file = frame.f_code.co_filename
        if file not in _internal:
            ours = file.startswith((_OURS, _THEIRS)) and not file.startswith(_CATALOG)
            _internal[file] = ours or file.endswith("contextlib.py")
        if not _internal[file]:
            break
        frame, depth = frame.f_back, depth + 1
    return frame, depth


def where() -> Place:
    frame, _ = _users_frame()
    return (frame.f_code.co_filename, frame.f_lineno) if frame else ("", 0)


def warn(message: str) -> None:
    """A warning that points at the user's line."""
    frame, depth = _users_frame()
    warnings.warn(message, stacklevel=depth if frame else 1)


def called_by_pycsp3() -> bool:
    """Whether PyCSP3 called the function that asks."""
    return sys._getframe(2).f_code.co_filename.startswith(_THEIRS)
