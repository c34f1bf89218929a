"""Turns Ctrl-C into the end of a deadline."""

from __future__ import annotations

import contextlib
import signal
import threading
from collections.abc import Iterator

from ..problem.deadline import Deadline


@contextlib.contextmanager
def interruptible(deadline: Deadline) -> Iterator[None]:
    """The first Ctrl-C ends the search with the best schedule so far; a second one raises."""
    on_main_thread = threading.current_thread() is threading.main_thread()
    if not on_main_thread or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return

    def interrupt(*_: object) -> None:
        if deadline.interrupted:
            raise KeyboardInterrupt
        deadline.interrupt()

    signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
