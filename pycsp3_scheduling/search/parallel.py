"""Searches that run beside the main one, as short tasks of local workers or of the user's executor.

The main search never waits for them, so a worker that fails loses one task and nothing else.
"""

from __future__ import annotations

import pickle
import time
import uuid
import warnings
from concurrent.futures import Executor, Future
from typing import Any

from ..problem.deadline import Deadline, StoppedError, obeyed
from ..problem.reduction import Reduction
from ..problem.solution import Outcome
from .task import Builder, Job, Task, calls, forget, perform
from .tracker import Tracker
from .worker import Worker

_MARGIN = 0.1  # seconds before the deadline by which the last tasks are back
#: Seconds for the running tasks to stop in, and then for killed workers to vanish. A call may be half a second late.
_GRACE, _GRACE_AFTER_KILL = 0.15, 0.1
_POLL = 0.005
#: We cannot stop a task in a process of the user's. So it lasts at most these seconds, or as long as the call has.
_LONGEST_EARLY_TASK = 5.0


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
        self.count = workers - 1 if executor is None else workers
        self._job = Job(tracker.problem, reduction, settings, build)
        self._pickled = b""
        self._call, self._began = uuid.uuid4().hex, time.monotonic()
        self._ending = Deadline()
        self._slots = list(range(self.count))  # those that have not failed
        self._running: dict[int, Future[Outcome]] = {}
        self._workers: dict[int, Worker] = {}
        self._warned = False

    def __enter__(self) -> Helpers:
        if not self.count:
            return self
        try:
            self._pickled = _pickled(self._job, self.tracker.deadline)
        except StoppedError:
            self._slots.clear()
        except Exception as error:
            self._slots.clear()
            self._warn(error)
        calls[self._call] = self._ending
        try:
            self.exchange()
        except BaseException:
            self._end()
            raise
        return self

    def exchange(self) -> None:
        """Takes in the tasks that are done, and starts the next ones."""
        errors = self._collect()
        for slot in self._slots.copy():
            left = self.tracker.remaining()
            if slot in self._running or self.tracker.stopped() or (left is not None and left < 2 * _MARGIN):
                continue
            longest = None if self.executor is None else max(_LONGEST_EARLY_TASK, time.monotonic() - self._began)
            task = Task(self._call, slot, self._pickled, self.tracker.best, left and left - _MARGIN, longest)
            try:
                self._running[slot] = self._submit(task)
            except Exception as error:  # the executor is broken or shut down, or no thread can be started
                self._slots.remove(slot)
                errors.append(error)
        if errors:
            self._warn(errors[0])

    def _submit(self, task: Task) -> Future[Outcome]:
        if self.executor is not None:
            return self.executor.submit(perform, task)
        if task.slot not in self._workers:
            self._workers[task.slot] = Worker()
        return self._workers[task.slot].submit(task)

    def _collect(self) -> list[BaseException]:
        """Gives the tracker what the finished tasks have found, and returns the errors of those that failed."""
        errors: list[BaseException] = []
        for slot, future in self._running.copy().items():
            if not future.done():
                continue
            del self._running[slot]
            error = RuntimeError("its task was cancelled") if future.cancelled() else future.exception()
            if error is not None:
                self._slots.remove(slot)
                errors.append(error)
                continue
            outcome = future.result()
            if outcome.solution is not None:
                self.tracker.offer(outcome.solution)
            if outcome.proved:
                self.tracker.prove()
        return errors

    def _warn(self, error: BaseException) -> None:
        # Ctrl-C at a terminal also reaches the processes of the user's executor, which is no failure.
        if self._warned or (self.tracker.interrupted and self.executor is not None):
            return
        self._warned = True
        company = "without it" if self._slots else "alone"
        text = f"A parallel worker failed, and the solve goes on {company}. {type(error).__name__}: {error}"
        warnings.warn(text, stacklevel=2)

    def __exit__(self, raised: type[BaseException] | None, *_: object) -> None:
        self._end()
        # The last schedules are of no use after an error, and `on_solution` wants no more once it has said stop.
        if (raised is None or issubclass(raised, StoppedError)) and not self.tracker.interrupted:
            with obeyed(None):
                errors = self._collect()
            if errors:
                self._warn(errors[0])

    def _end(self) -> None:
        """Stops the tasks. Those that answer in time stay among the running ones, to be collected."""
        try:
            self._ending.interrupt()
            for worker in self._workers.values():
                worker.ask_to_end()
            for slot, future in self._running.copy().items():
                starting = slot in self._workers and not self._workers[slot].ready
                if not future.done() and (starting or future.cancel()):
                    del self._running[slot]
            grace = Deadline.after(_GRACE)
            while not grace.passed() and not all(future.done() for future in self._running.values()):
                time.sleep(_POLL)
            self._running = {slot: future for slot, future in self._running.items() if future.done()}
        finally:
            for worker in self._workers.values():
                worker.kill()
            grace = Deadline.after(_GRACE_AFTER_KILL)
            for worker in self._workers.values():
                worker.join(grace.remaining() or 0)
            forget(self._call)


def _pickled(job: Job, deadline: Deadline) -> bytes:
    """Raises `StoppedError` if the deadline passes first: a large model takes seconds."""
    pieces: list[bytes] = []

    class Sink:
        def write(self, piece: bytes) -> None:
            if deadline.passed():
                raise StoppedError
            pieces.append(bytes(piece))

    pickle.dump(job, Sink(), pickle.HIGHEST_PROTOCOL)
    return b"".join(pieces)
