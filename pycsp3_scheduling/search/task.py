"""A short turn of a search that runs beside the main one, in any thread, process or machine.

A task takes the best schedule and gives back its own. The search is kept from one task to the next, and is built
anew if the executor sends the next task elsewhere.
"""

from __future__ import annotations

import contextlib
import pickle
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..problem.deadline import Deadline, StoppedError, obeyed
from ..problem.model import Problem
from ..problem.reduction import Reduction
from ..problem.solution import Outcome, Solution
from .tracker import Tracker

#: From a tracker, a reduction, the settings and a slot, it makes a search that runs for some seconds when called.
#: That is also given the end of the whole call, to plan for.
Builder = Callable[[Tracker, Reduction, Any, int], Callable[[float, Deadline], None]]

_TASK_SECONDS = 1.0
#: A search that has had no task for so many seconds is taken to belong to a call that is over.
_IDLE_SECONDS = 10.0

#: The deadline of each call that this process knows of. Through it, the end of a call stops its tasks at once.
calls: dict[str, Deadline] = {}


class Job(NamedTuple):
    """What all the tasks of one call share."""

    problem: Problem
    reduction: Reduction
    settings: Any
    build: Builder


@dataclass(frozen=True)
class Task:
    call: str
    slot: int  # which of the call's searches
    job: bytes  # pickled once, and read only where the search is not yet built
    best: Solution | None
    seconds_left: float | None  # of the call
    longest: float | None  # seconds after which even a run of an XCSP3 solver is ended


class _Kept(NamedTuple):
    tracker: Tracker
    run: Callable[[float, Deadline], None]
    since: float


_kept: dict[tuple[str, int], _Kept] = {}


def perform(task: Task) -> Outcome:
    deadline = Deadline.after(task.seconds_left, calls.get(task.call))
    kept = _kept.pop((task.call, task.slot), None)
    for key, other in _kept.copy().items():
        if key[0] != task.call and time.monotonic() > other.since + _IDLE_SECONDS:
            _kept.pop(key, None)
    with contextlib.suppress(StoppedError), obeyed(deadline):
        kept = kept or _built(task, deadline)
        kept.tracker.deadline = Deadline.after(task.longest, deadline)
        if task.best is not None:
            kept.tracker.offer(task.best, checked=True)
        kept.run(_TASK_SECONDS, deadline)
        if not kept.tracker.deadline.passed():  # else a kernel may have been stopped halfway
            _kept[task.call, task.slot] = kept._replace(since=time.monotonic())
    return kept.tracker.outcome() if kept else Outcome()


def _built(task: Task, deadline: Deadline) -> _Kept:
    job: Job = pickle.loads(task.job)
    tracker = Tracker(job.problem, deadline)
    return _Kept(tracker, job.build(tracker, job.reduction, job.settings, task.slot), time.monotonic())


def forget(call: str) -> None:
    """Frees what this process holds for a call that is over."""
    calls.pop(call, None)
    for key in _kept.copy():
        if key[0] == call:
            _kept.pop(key, None)
