"""The one clock of a call: its time limit, and Ctrl-C.

An entry point runs inside `with obeyed(deadline)`. Any loop below it that can run long calls `check()`, which
raises `StoppedError` once the deadline has passed. The entry point catches that, and answers with what it has.
"""

from __future__ import annotations

import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")


class StoppedError(Exception):
    """The time ran out, or the user interrupted, before this piece of work was done."""


class Deadline:
    """A moment on the clock of `time.monotonic`, or None for never. It passes no later than its `outer` one."""

    def __init__(self, moment: float | None = None, outer: Deadline | None = None) -> None:
        self.moment, self.outer = moment, outer
        self._interrupted = False

    @classmethod
    def after(cls, seconds: float | None, outer: Deadline | None = None) -> Deadline:
        return cls(None if seconds is None else time.monotonic() + seconds, outer)

    def interrupt(self) -> None:
        self._interrupted = True

    @property
    def interrupted(self) -> bool:
        return self._interrupted or (self.outer is not None and self.outer.interrupted)

    def remaining(self) -> float | None:
        """The seconds that are left; None without a limit."""
        outer = None if self.outer is None else self.outer.remaining()
        if self.moment is None:
            return outer
        own = max(0.0, self.moment - time.monotonic())
        return own if outer is None else min(own, outer)

    def passed(self) -> bool:
        if self._interrupted or (self.moment is not None and time.monotonic() >= self.moment):
            return True
        return self.outer is not None and self.outer.passed()


_current: ContextVar[Deadline | None] = ContextVar("deadline", default=None)


@contextmanager
def obeyed(deadline: Deadline | None) -> Iterator[None]:
    """Makes `check` look at this deadline, in this thread. With None, the work inside runs to its end."""
    token = _current.set(deadline)
    try:
        yield
    finally:
        _current.reset(token)


def current() -> Deadline | None:
    """The deadline that `check` looks at."""
    return _current.get()


def check() -> None:
    deadline = _current.get()
    if deadline is not None and deadline.passed():
        raise StoppedError


def watched(items: Iterable[T]) -> Iterator[T]:
    """The items, with a `check` before each."""
    for item in items:
        check()
        yield item
