"""A small process that cleans up when its parent is killed.

Run as a script, with a folder and the parent's process id. Standard input brings the id of the solver process
that is running, and 0 when it has ended. A parent that finishes normally ends the guard first. It must start
in a few milliseconds, so it imports next to nothing until it has work to do.
"""

import os
import sys


def _orders(parent: int) -> bytes:
    """All that the parent writes until it dies. Its forked children may keep the pipe open for longer."""
    import select

    orders = b""
    while os.name != "posix" or os.getppid() == parent:
        if os.name == "posix" and not select.select([0], [], [], 0.2)[0]:
            continue
        if not (chunk := os.read(0, 4096)):
            break
        orders += chunk
    return orders


def _clean_up(folder: str, solver: int) -> None:
    import contextlib
    import shutil
    import signal

    if solver:
        with contextlib.suppress(OSError):
            if os.name == "posix":
                os.killpg(solver, signal.SIGKILL)
            else:
                os.kill(solver, signal.SIGTERM)
    shutil.rmtree(folder, ignore_errors=True)


if __name__ == "__main__":
    _clean_up(sys.argv[1], int((b"0 " + _orders(int(sys.argv[2]))).split()[-1]))
