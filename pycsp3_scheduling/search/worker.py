"""A local worker: a fresh Python that performs the tasks that come on its standard input.

It is neither forked, which is unsafe beside threads, nor started by `multiprocessing`, which would run the user's
script again and refuses to work inside a pool. `Worker` is the parent's side, and `serve` the child's.
"""

from __future__ import annotations

import contextlib
import os
import pickle
import queue
import subprocess
import sys
import tempfile
import threading
import time
import traceback
from concurrent.futures import Future
from pathlib import Path
from typing import IO, NoReturn

from ..problem.deadline import Deadline
from ..problem.solution import Outcome
from .task import Task, calls, perform

# The arguments are the parent's process id and its search path. PyCSP3 would take them for its own.
_PROGRAM = f"""import sys
parent, sys.path[:], sys.argv[1:] = int(sys.argv[1]), sys.argv[2:], []
from {__name__} import serve
serve(parent)"""
_READY = b"the worker is ready"
#: Seconds between two looks at the parent, and those that a task gets to stop in once the parent is gone.
_WATCH_SECONDS = 0.2
_SHOWN_BYTES = 2000  # of the output of a worker that has died


class WorkerError(RuntimeError):
    """A local worker could not start, raised an exception or died."""


class Worker:
    """A thread of its own starts the process and talks to it, so that no method here waits for either."""

    def __init__(self) -> None:
        self.ready = False  # the process has loaded the package, and so may have something to lose
        self._tasks: queue.SimpleQueue[tuple[Task, Future[Outcome]] | None] = queue.SimpleQueue()
        self._process: subprocess.Popen[bytes] | None = None
        self._killed = False
        self._thread = threading.Thread(target=self._attend, name="pycsp3-scheduling worker", daemon=True)
        self._thread.start()

    def submit(self, task: Task) -> Future[Outcome]:
        """One task at a time, and none after a task has failed."""
        future: Future[Outcome] = Future()
        future.set_running_or_notify_cancel()
        self._tasks.put((task, future))
        return future

    def ask_to_end(self) -> None:
        """The task that is running stops soon, and gives back what it has."""
        self._tasks.put(None)

    def kill(self) -> None:
        self._killed = True
        self._tasks.put(None)
        if self._process is not None:
            self._process.kill()

    def join(self, seconds: float) -> None:
        self._thread.join(seconds)

    def _attend(self) -> None:
        """Sends the tasks. A second thread takes the answers, so that the end can be sent during a task."""
        order = self._tasks.get()
        if order is None:
            return
        waiting: queue.SimpleQueue[Future[Outcome]] = queue.SimpleQueue()
        with contextlib.ExitStack() as stack:
            try:
                log = stack.enter_context(tempfile.TemporaryFile())
                self._process = process = _start(log)
            except (OSError, WorkerError) as error:
                order[1].set_exception(WorkerError(f"it cannot be started: {error}"))
                return
            assert process.stdin is not None
            waiting.put(order[1])
            listener = threading.Thread(target=self._listen, args=(process, log, waiting), daemon=True)
            listener.start()
            if self._killed:  # while it was starting
                process.kill()
            with contextlib.suppress(OSError), process.stdin:  # the listener tells of a death
                while order is not None:
                    pickle.dump(order[0], process.stdin)
                    process.stdin.flush()
                    if (order := self._tasks.get()) is not None:
                        waiting.put(order[1])
                pickle.dump(None, process.stdin)
            waiting.put(Future())  # the listener needs someone to tell of the end
            listener.join()

    def _listen(
        self, process: subprocess.Popen[bytes], log: IO[bytes], waiting: queue.SimpleQueue[Future[Outcome]]
    ) -> None:
        assert process.stdout is not None
        with process.stdout, contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):
            while (line := process.stdout.readline()) and not line.rstrip().endswith(_READY):
                pass  # a customised Python may print as it starts
            self.ready = True
            while True:
                answer = pickle.load(process.stdout)
                if isinstance(answer, Outcome):
                    waiting.get().set_result(answer)
                else:
                    waiting.get().set_exception(WorkerError(answer))
        status = process.wait()
        log.seek(max(0, log.seek(0, os.SEEK_END) - _SHOWN_BYTES))
        ending = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
        waiting.get().set_exception(WorkerError(f"its process {ending}\n{log.read().decode(errors='replace')}".strip()))


def _start(log: IO[bytes]) -> subprocess.Popen[bytes]:
    if getattr(sys, "frozen", False) or not sys.executable:
        raise WorkerError("this program has no Python interpreter to run")
    path = [os.path.abspath(entry) for entry in sys.path if isinstance(entry, str)]
    home = str(Path(__file__).absolute().parents[2])
    if home not in path:  # the folder or the path has changed since the import
        path.insert(0, home)
    return subprocess.Popen(
        [sys.executable, "-c", _PROGRAM, str(os.getpid()), *path],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=log,
        # Out of reach of the terminal's Ctrl-C, on POSIX and on Windows: the parent decides what it means.
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def serve(parent: int) -> NoReturn:
    """Never returns, so that no exit handler of PyCSP3 writes a file or a message."""
    orders, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # what is printed must not mix with the answers
    tasks: queue.SimpleQueue[Task | None] = queue.SimpleQueue()
    ending = Deadline()
    threading.Thread(target=_take_orders, args=(orders, tasks, ending), daemon=True).start()
    threading.Thread(target=_watch, args=(parent, ending), daemon=True).start()
    try:
        answers.write(_READY + b"\n")
        answers.flush()
        while (task := tasks.get()) is not None:
            calls[task.call] = ending
            answer: Outcome | str
            try:
                answer = perform(task)
            except BaseException:  # PyCSP3 reports its errors by SystemExit
                answer = traceback.format_exc(limit=-3).strip()
            pickle.dump(answer, answers)
            answers.flush()
    except BaseException:
        traceback.print_exc()  # the parent shows it
        os._exit(1)
    os._exit(0)


def _take_orders(orders: IO[bytes], tasks: queue.SimpleQueue[Task | None], ending: Deadline) -> None:
    try:
        with contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):  # the parent has died
            while (task := pickle.load(orders)) is not None:
                tasks.put(task)
    finally:
        ending.interrupt()
        tasks.put(None)


def _watch(parent: int, ending: Deadline) -> None:
    """Ends the process after its parent, whatever the task is doing.

    The end of standard input tells of the parent's death, except where a fork of the parent keeps the pipe open.
    """
    while not ending.interrupted and (os.name != "posix" or os.getppid() == parent):
        time.sleep(_WATCH_SECONDS)
    ending.interrupt()
    time.sleep(_WATCH_SECONDS)
    os._exit(0)
