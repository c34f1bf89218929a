"""The tests' resident Java, under a time limit.

The package ends a solver by a signal, which cannot stop one run within a resident Java. So here the solver
gets a limit of its own, and one that reaches it is shown to the package as still running, for it to end.
"""

import threading
import time

from ..resident import Finished, Server
from .cases import TIME_LIMIT

LIMITS = {"ace": f"-t={TIME_LIMIT}s", "choco": f"-limit=[{TIME_LIMIT}s]"}
PATIENCE = TIME_LIMIT + 3  # a solver does not look at its clock while it propagates
PATIENCE_AT_START = 30


class LimitedServer(Server):
    def run(self, folder, solver, options):
        began = time.monotonic()
        patience = PATIENCE if solver in self.processes else PATIENCE_AT_START
        watchdog = threading.Timer(patience, lambda: self.processes[solver].kill())
        watchdog.start()
        try:
            run = super().run(folder, solver, [*options, LIMITS[solver]])
        finally:
            watchdog.cancel()
        has_proof = "s OPTIMUM" in run.output or "s UNSATISFIABLE" in run.output
        seconds = time.monotonic() - began
        has_crashed = run.status != 0 and seconds < patience
        if has_proof or has_crashed or seconds < TIME_LIMIT:
            return run
        return Finished(None, run.output)
