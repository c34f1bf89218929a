"""Starts a program that never ends in a workspace, again and again, and is killed one line later each time.

Prints how many runs were killed. With the argument "fork", a forked worker outlives each run for a while.
"""

import itertools
import os
import shutil
import signal
import sys
import time

WITH_WORKER = sys.argv.pop() == "fork"

from pycsp3_scheduling.solvers import process  # noqa: E402  (PyCSP3 reads the arguments on import)


def die_at(step):
    steps = itertools.count()

    def trace(frame, event, _):
        if frame.f_code.co_filename != process.__file__:
            return None
        if next(steps) == step:
            os.kill(os.getpid(), signal.SIGKILL)
        return trace

    sys.settrace(trace)


def run():
    with process.workspace() as space:
        if WITH_WORKER and os.fork() == 0:
            sys.settrace(None)
            time.sleep(1)
            os._exit(0)
        with space.start([shutil.which("sleep"), "100"]) as child:
            child.wait(0.05)


for step in itertools.count():
    if (pid := os.fork()) == 0:
        die_at(step)
        run()
        os._exit(0)
    if os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]) != -signal.SIGKILL:
        break
print(step)
