"""Keeps threads from mixing their models, or reading each other's answers.

PyCSP3 has one model per process, so threads cannot build side by side. Each thread or asyncio task therefore holds
a claim on the model that it last worked on. When that model is gone because another thread called `clear()`, the
claim tells a hand-over, which goes on, from a collision, which raises.
"""

from __future__ import annotations

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from types import FrameType
from typing import Any, Generic, TypeVar

T = TypeVar("T")

REMEDY = (
    "The threads of a process share one model: let each hold a lock from its clear() until its solve() returns, "
    "or give each model a process of its own."
)
_RUNNERS = {"threading": 0, "concurrent.futures.thread": 0, "multiprocessing.pool": 0}


class Job:
    """What a thread is doing now: its asyncio task, or its outermost call. A pool's thread does many in turn."""

    def __init__(self) -> None:
        self.thread = threading.current_thread()
        self.task = _running_task()
        self.frame = _outermost(sys._getframe())

    def is_running(self) -> bool:
        if self.task is not None:
            return not self.task.done()
        return _outermost(sys._current_frames().get(self.thread.ident or 0)) is self.frame

    @property
    def is_main(self) -> bool:
        """Whether it is the main program, which commonly hands work to others."""
        return self.task is None and self.thread is threading.main_thread()


def _running_task() -> Any:
    if "asyncio" not in sys.modules:
        return None
    try:
        return sys.modules["asyncio"].current_task()
    except RuntimeError:
        return None


def _outermost(frame: FrameType | None) -> FrameType | None:
    found = None
    while frame is not None:
        if frame.f_globals.get("__name__") not in _RUNNERS:
            found = frame
        frame = frame.f_back
    return found


@dataclass(eq=False)
class Turn:
    """The life of one model, from a `clear()` to the next."""

    author: Claim | None = None  # who last added to it
    additions: int = 0
    used: bool = False  # solved, exported or checked, by anyone
    contested: bool = False  # it displaced a model that a side thread had built for someone else to solve
    left: dict[str, Any] = field(default_factory=dict)


@dataclass(eq=False)
class Claim:
    """What one job has done with one model. `asyncio.to_thread` passes it on."""

    turn: Turn
    job: Job = field(default_factory=Job)
    built: bool = False
    used: bool = False
    additions: int = 0  # those of the turn that it has read or made
    left: dict[str, Any] = field(default_factory=dict)
    earlier: dict[str, Any] = field(default_factory=dict)  # what the job could recall before this claim


_turn = Turn()
_latest: dict[str, Any] = {}
_claim: ContextVar[Claim | None] = ContextVar("claim", default=None)
_lock = threading.RLock()


def _renew_lock() -> None:
    global _lock
    _lock = threading.RLock()


if hasattr(os, "register_at_fork"):  # the thread that holds the lock does not exist in the child
    os.register_at_fork(after_in_child=_renew_lock)


def _stake() -> Claim:
    claim = Claim(_turn, earlier={kind: recall(kind) for kind in _latest})
    _claim.set(claim)
    return claim


def _standing_claim() -> Claim | None:
    """The caller's claim, unless it is left over from work that has ended."""
    claim = _claim.get()
    if claim is None or not claim.job.is_running():
        return None
    author = _turn.author
    if author and author.job.task and not claim.job.task and author.job.thread is claim.job.thread:
        return None  # the caller itself ran the event loop in which the model was built
    return claim


def _may_move_on(claim: Claim, declaring: bool) -> bool:
    """Whether a job whose own model is gone can only mean the present one."""
    author = _turn.author
    if claim.built and claim.used:
        return author is not None and not author.used and not author.job.is_running()
    if claim.built:
        return claim.turn.used  # it was built for another thread, which has solved it
    return claim.used or not declaring or author is None


def _join(declaring: bool) -> Claim:
    global _turn
    claim = _claim.get()
    if claim is not None and claim.turn is _turn:
        return claim
    claim = _standing_claim()
    if claim is not None and not _may_move_on(claim, declaring):
        raise RuntimeError(f"another thread or task called clear() while this one was at work on its model. {REMEDY}")
    if claim is not None and _turn.author is None and declaring:
        _turn = Turn()  # both have cleared, and the first to declare something keeps the model
    elif _turn.contested:
        raise RuntimeError(f"two threads have built models, and it is not known which one is meant here. {REMEDY}")
    return _stake()


@contextmanager
def clearing() -> Iterator[None]:
    global _turn
    with _lock:
        yield
        author, job = _turn.author, Job()
        if job.thread is threading.main_thread():
            contested = False
        elif author is None:
            contested = _turn.contested
        else:
            on_the_side = author.job.thread is not threading.main_thread()
            contested = on_the_side and not _turn.used and author.job.frame is not job.frame
        _turn = Turn(contested=contested)
        _stake()


@contextmanager
def adding(*, declaring: bool = False) -> Iterator[None]:
    """For adding to the model: a declaration, or else a constraint or an objective."""
    with _lock:
        claim = _turn.author = _join(declaring)
        claim.built = True
        claim.additions += 1
        _turn.additions += 1
        yield


@contextmanager
def undisturbed() -> Iterator[None]:
    """For work that changes nothing in the model, but must not run beside another thread's."""
    with _lock:
        _join(declaring=False)
        yield


@contextmanager
def reading() -> Iterator[None]:
    """For reading the whole model, which no other thread changes meanwhile."""
    with _lock:
        if _standing_claim() is None:
            _claim.set(None)
        claim = _join(declaring=False)
        claim.used = _turn.used = True
        claim.additions = _turn.additions
        yield


def check_unchanged() -> None:
    """Raises if another thread has added to the model since the caller read it, which may have been half built."""
    claim = _claim.get()
    if claim is not None and claim.used and claim.additions != claim.turn.additions:
        raise RuntimeError(f"another thread added to the model while it was being solved. {REMEDY}")


def leave(kind: str, value: Any) -> None:
    """Keeps an outcome of the model that the caller last read, such as its answer, for `recall`."""
    claim = _claim.get()
    with _lock:
        _latest[kind] = value
        if claim is not None:
            claim.left[kind] = claim.turn.left[kind] = value


def recall(kind: str) -> Any:
    """The latest outcome of the caller's own model; for a caller with no model, the latest of all."""
    claim = _standing_claim()
    if claim is None:
        return _latest.get(kind)
    if not claim.built and claim.job.is_main:
        return _latest.get(kind)
    if not claim.built and kind in claim.left:
        return claim.left[kind]
    return claim.turn.left.get(kind, claim.earlier.get(kind))


class Setting(Generic[T]):
    """A value for the whole process. A job that has set it keeps its own while other jobs set theirs."""

    def __init__(self, value: T) -> None:
        self._latest: tuple[T, Job | None] = value, None
        self._own: ContextVar[tuple[T, Job] | None] = ContextVar("setting", default=None)

    def get(self) -> T:
        own, (value, setter) = self._own.get(), self._latest
        if own is None or setter is None or own[1] is setter or not own[1].is_running():
            return value
        if own[1].is_main and not setter.is_running():
            return value  # the main program had another thread set it
        return own[0]

    def set(self, value: T) -> None:
        self._latest = own = value, Job()
        self._own.set(own)
