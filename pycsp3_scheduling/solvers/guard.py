"""A small process that cleans up when its parent is killed.

Run as a script, with a folder and the parent's process id. Standard input brings the id of the solver process
that is running, and 0 when it has ended; on Windows `supervisor.py` ends the solver, and the guard has only the
folder to remove. A parent that finishes normally ends the guard first. It must start in a few
milliseconds, so it imports next to nothing until it has work to do.
"""

import os
import sys


def _orders(parent: int) -> bytes:
    """All that is written until the parent dies. Its forked children may keep the pipe open for longer."""
    import select

    orders = b""
    while True:
        if os.name == "posix":
            orphan = os.getppid() != parent  # asked first, so that the pipe is emptied after the death
            if not select.select([0], [], [], 0 if orphan else 0.2)[0]:
                if orphan:
                    return orders
                continue
        if not (chunk := os.read(0, 4096)):
            return orders
        orders += chunk


def _clean_up(folder: str, solver: int) -> None:
    import contextlib
    import shutil
    import signal
    import time

    if solver:
        with contextlib.suppress(OSError):
            os.killpg(solver, signal.SIGKILL)
    for _ in range(40):  # a solver that is dying may still make a file, or on Windows hold one
        shutil.rmtree(folder, ignore_errors=True)
        if not os.path.lexists(folder):
            return
        time.sleep(0.05)


if __name__ == "__main__":
    _clean_up(sys.argv[1], int((b"0 " + _orders(int(sys.argv[2]))).split()[-1]))
