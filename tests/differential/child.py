"""Judges cases in another process, so that a hang or a crash is a finding and not the end of the run."""

import contextlib
import faulthandler
import os
import pickle
import re
import select
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from .cases import TIME_LIMIT, Verdict

ROOT = Path(__file__).parents[2]
CPU_SECONDS = TIME_LIMIT + 1.5  # for one call of the package; the machine's load does not count against these
WALL_SECONDS = 45  # for a whole case, which may also be stuck waiting


class Child:
    """One process serves case after case. If it dies, the next case starts another."""

    def __init__(self):
        self.process = self.log = None

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.end()

    def start(self):
        self.log = tempfile.TemporaryFile("w+")  # noqa: SIM115
        command = [sys.executable, "-c", "from tests.differential.child import serve; serve()"]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": self.log}
        self.process = subprocess.Popen(command, cwd=ROOT, start_new_session=True, **pipes)

    def end(self):
        """Ends the process and its Java, and returns what they wrote to standard error."""
        if self.process is None:
            return ""
        with contextlib.suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        with self.process, self.log:
            self.log.seek(0)
            output = self.log.read()
        self.process = None
        return output

    def judge(self, case):
        if self.process is None:
            self.start()
        process = self.process
        pickle.dump(case, process.stdin)
        process.stdin.flush()
        if not select.select([process.stdout], [], [], WALL_SECONDS)[0]:
            process.send_signal(signal.SIGPROF)
        with contextlib.suppress(EOFError):
            return pickle.load(process.stdout)
        status, output = process.wait(), self.end()
        stack = output[output.rfind("(most recent call") :]
        if "/ortools/" in stack:
            return Verdict(inconclusive="CP-SAT crashed")
        place = re.search(r'pycsp3_scheduling/(\S+)\.py", line', stack)
        kind = "hang" if status == -signal.SIGPROF else "crash"
        return Verdict(finding=f"{kind} in {place[1]}" if place else kind, detail=stack[:2000] or output[-2000:])


@contextlib.contextmanager
def _watched():
    """The timer's signal ends the process, even inside a kernel."""
    signal.setitimer(signal.ITIMER_PROF, CPU_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def serve():
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    faulthandler.enable(all_threads=False)
    faulthandler.register(signal.SIGPROF, all_threads=False, chain=True)

    import pytest

    from .java import LimitedServer
    from .judging import judge

    with contextlib.closing(LimitedServer()) as java, pytest.MonkeyPatch.context() as patches:
        java.serve(patches)
        while sys.stdin.buffer.peek(1):
            began = time.process_time()
            verdict = judge(pickle.load(sys.stdin.buffer), _watched)
            verdict.seconds = time.process_time() - began
            pickle.dump(verdict, replies)
            replies.flush()
