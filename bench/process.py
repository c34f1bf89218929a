"""One run in a fresh process, with its wall time, CPU time and peak memory."""

import contextlib
import importlib
import json
import os
import resource
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

_ROOT = Path(__file__).resolve().parent.parent
_LAUNCHED = "BENCH_LAUNCHED"


def elapsed() -> float:
    """Inside a run: the seconds since its process was launched, the interpreter's start included."""
    return time.time() - float(os.environ[_LAUNCHED])


def run_fresh(
    target: str,
    arguments: dict[str, Any],
    timeout: float,
    cores: Sequence[int] = (),
    cancelled: Callable[[], bool] = lambda: False,
) -> dict[str, Any]:
    """Calls "module:function" in a new interpreter and an empty folder, pinned to `cores` if any.

    Returns `seconds`, `cpu_seconds`, `peak_mb` and the function's `result`; or else `error`.
    """
    with tempfile.TemporaryDirectory(prefix="bench-") as folder:
        answer, log, work = Path(folder, "answer.json"), Path(folder, "log"), Path(folder, "work")
        work.mkdir()
        order = {"target": target, "arguments": arguments, "cores": list(cores), "answer": str(answer)}
        search_path = os.pathsep.join(filter(None, [str(_ROOT), os.environ.get("PYTHONPATH")]))
        with log.open("wb") as output:
            child = subprocess.Popen(
                [sys.executable, "-m", "bench.process", json.dumps(order)],
                cwd=work,
                env={
                    **os.environ,
                    "PYTHONDONTWRITEBYTECODE": "",
                    "PYTHONPATH": search_path,
                    _LAUNCHED: repr(time.time()),
                },
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                start_new_session=True,
            )
        try:
            ended = _wait(child, timeout, cancelled)
        finally:
            _end(child)
        if not ended:
            return {"error": f"no answer within {timeout:g} s"}
        if not answer.exists():
            tail = log.read_text(errors="replace")[-1500:].replace(f"{_ROOT}{os.sep}", "")
            return {"error": tail.strip() or f"exit status {child.returncode}"}
        return dict(json.loads(answer.read_text()))


def _wait(child: "subprocess.Popen[bytes]", timeout: float, cancelled: Callable[[], bool]) -> bool:
    deadline = time.monotonic() + timeout
    while child.poll() is None:
        if cancelled() or time.monotonic() > deadline:
            return False
        time.sleep(0.02)
    return True


def _end(child: "subprocess.Popen[bytes]") -> None:
    """Interrupts first, so that a run can stop the solver that it started; then kills the run's group."""
    if child.poll() is None:
        os.killpg(child.pid, signal.SIGINT)
        with contextlib.suppress(subprocess.TimeoutExpired):
            child.wait(3)
    with contextlib.suppress(ProcessLookupError, PermissionError):
        os.killpg(child.pid, signal.SIGKILL)
    child.wait()


def _peak_mb() -> float:
    """The peak resident size of this process or of its largest child."""
    unit = 1 if sys.platform == "darwin" else 1024
    own = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit
    with contextlib.suppress(OSError, IndexError):  # on Linux ru_maxrss starts at the launcher's size
        own = int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) * 1024
    return max(own, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * unit) / 1e6


def _serve(order: dict[str, Any]) -> None:
    if order["cores"]:
        os.sched_setaffinity(0, order["cores"])
    sys.argv = ["run.py"]  # PyCSP3 reads the command line when imported
    module, function = order["target"].split(":")
    result = getattr(importlib.import_module(module), function)(**order["arguments"])
    measures = {"seconds": elapsed(), "cpu_seconds": sum(os.times()[:4]), "peak_mb": _peak_mb()}
    answer = {name: round(value, 3) for name, value in measures.items()} | {"result": dict(result or {})}
    Path(order["answer"]).write_text(json.dumps(answer))
    os._exit(0)  # or PyCSP3 would compile the model once more at exit


if __name__ == "__main__":
    _serve(json.loads(sys.argv[1]))
