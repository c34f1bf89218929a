"""Searches that run beside the main one, as short tasks of a `concurrent.futures.Executor`.

Each task takes the best schedule and gives back its own, so a worker that dies loses one task and nothing else.
A worker keeps its search between tasks, and builds it anew if the executor sends the task elsewhere.
"""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
import time
import uuid
from collections.abc import Callable
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from typing import Any

from ..problem.deadline import Deadline
from ..problem.model import Problem
from ..problem.reduction import Reduction
from ..problem.solution import Outcome, Solution
from .tracker import Tracker

Builder = Callable[[Tracker, Reduction, Any, int], Callable[[float], None]]

_TASK_SECONDS = 1.0
_MARGIN = 0.1  # seconds before the deadline by which the last tasks are back
_kept: dict[tuple[str, int], tuple[Tracker, Callable[[float], None]]] = {}


def _task(
    job: tuple[str, Problem, Reduction, Any, Builder], slot: int, best: Solution | None, left: float | None
) -> Outcome:
    token, problem, reduction, settings, build = job
    deadline = Deadline.after(left)
    for key in [key for key in _kept if key[0] != token]:
        _kept.pop(key, None)
    if (token, slot) not in _kept:
        tracker = Tracker(problem, deadline)
        _kept[token, slot] = tracker, build(tracker, reduction, settings, slot)
    tracker, run = _kept[token, slot]
    tracker.deadline = deadline
    if best is not None:
        tracker.offer(best, checked=True)
    run(_TASK_SECONDS)
    return tracker.outcome()


def _watch_parent(parent: int) -> None:
    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


class Helpers:
    def __init__(
        self,
        tracker: Tracker,
        reduction: Reduction,
        settings: Any,
        build: Builder,
        workers: int,
        executor: Executor | None,
    ) -> None:
        """The main search is one of the `workers`, unless an executor is given: then that runs as many tasks."""
        self.tracker, self.executor = tracker, executor
        self.count = workers if executor else workers - 1
        self._job = (uuid.uuid4().hex, tracker.problem, reduction, settings, build)
        self._running: dict[int, Future[Outcome]] = {}
        self._failures = 0
        self._own: list[Any] = []

    def __enter__(self) -> Helpers:
        if self.count and self.executor is None:
            # A forked worker does not run the user's script again, as a spawned one would.
            forks = "fork" in multiprocessing.get_all_start_methods()
            context, others = (
                multiprocessing.get_context("fork" if forks else "spawn"),
                multiprocessing.active_children(),
            )
            self.executor = ProcessPoolExecutor(self.count, context, _watch_parent, (os.getpid(),))
            self.exchange()
            self._own = [child for child in multiprocessing.active_children() if child not in others]
        else:
            self.exchange()
        return self

    def exchange(self) -> None:
        """Takes in the tasks that are done, and starts the next ones."""
        tracker = self.tracker
        for slot in range(self.count if self.executor else 0):
            if slot in self._running and self._running[slot].done():
                self._take(self._running.pop(slot))
            left = tracker.remaining()
            ready = slot not in self._running and not tracker.stopped() and self._failures <= 3 * self.count
            if ready and self.executor and (left is None or left > 2 * _MARGIN):
                try:
                    self._running[slot] = self.executor.submit(
                        _task, self._job, slot, tracker.best, left and left - _MARGIN
                    )
                except RuntimeError:  # the executor is broken or shut down, and the main search goes on alone
                    self._failures += 1

    def _take(self, future: Future[Outcome]) -> None:
        if future.cancelled() or future.exception() is not None:
            self._failures += 1
            return
        outcome = future.result()
        if outcome.solution is not None:
            self.tracker.offer(outcome.solution)
        if outcome.proved:
            self.tracker.prove()

    def __exit__(self, *_: object) -> None:
        for future in self._running.values():
            if future.done():
                self._take(future)
            elif not self._own:
                future.cancel()
        for child in self._own:
            child.kill()
        if self._own and self.executor:
            self.executor.shutdown(cancel_futures=True)
