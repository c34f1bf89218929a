"""The runner of every benchmark: cases in, stored runs and a report out.

A benchmark is a module that ends with `main(cases, measure, report)`:

- `cases(quick)` lists dicts of JSON values. A case with a field `workers` gets that many cores.
- `measure(**case, repetition=k)` runs in a fresh process and returns a dict of JSON values.
- `report(rows)` returns Markdown. A row merges the case, `repetition`, `seconds`, `cpu_seconds`, `peak_mb`
  and what `measure` returned, which wins where names clash.
"""

import argparse
import json
import os
import platform
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Generator, Iterable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import closing
from datetime import date
from pathlib import Path
from typing import Any

from bench import store
from bench.data import ROOT
from bench.process import run_fresh

RESULTS = ROOT / "bench" / "results"
Case = dict[str, Any]
Job = tuple[Case, int]


def main(
    cases: Callable[[bool], Iterable[Case]],
    measure: Callable[..., dict[str, Any]],
    report: Callable[[list[dict[str, Any]]], str],
    *,
    repetitions: int = 1,
    timeout: float = 600,
    plot: Callable[[list[dict[str, Any]], Path], object] | None = None,
    argv: Sequence[str] | None = None,
) -> None:
    """Runs what the results file lacks, then prints the report and writes it beside that file.

    `timeout` is the wall time after which a run is killed; `plot(rows, path)` draws a PNG.
    """
    module = sys.modules[measure.__module__]
    module_name = module.__spec__.name if module.__spec__ else module.__name__
    name = module_name.rpartition(".")[2]
    options = _parser(module_name, module.__doc__).parse_args(argv)
    path = options.results or RESULTS / f"{name}{'-quick' if options.quick else ''}.jsonl"
    try:
        listed = json.loads(json.dumps(list(cases(options.quick))))
        runs = store.load(path)
    except (OSError, ValueError) as error:
        sys.exit(str(error))
    count = options.repetitions or (1 if options.quick else repetitions)
    jobs = [(case, k) for k in range(count) for case in listed]

    if not options.report:
        chosen = [job for job in jobs if _selected(job, options.only)]
        if not chosen:
            sys.exit(f"no case has {' '.join(options.only)}")
        for job in chosen:
            if options.fresh or "error" in runs.get(store.key(*job), {}):
                runs.pop(store.key(*job), None)
        store.save(path, name, runs.values())
        missing = [job for job in chosen if store.key(*job) not in runs]
        _run(f"{module_name}:{measure.__name__}", missing, timeout, options, path)
        runs = store.load(path)

    stored = [runs[store.key(*job)] for job in jobs if store.key(*job) in runs]
    rows = [as_row(run) for run in stored if "error" not in run]
    failed = len(stored) - len(rows)
    _say(f"{len(rows)} of {len(jobs)} runs are in {path}; {failed} failed")
    if rows:
        text = report(rows)
        path.with_suffix(".md").write_text(text + "\n", encoding="utf-8")
        print(text)
        if plot:
            plot(rows, path.with_suffix(".png"))
    if failed:
        sys.exit(1)


def _parser(module: str, description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        f"python -m {module}", description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("--quick", action="store_true", help="the short form, once, in a results file of its own")
    add("--repetitions", type=_positive, metavar="N", help="runs of each case")
    add("--only", nargs="+", default=[], metavar="FIELD=A,B", help="run only the cases with these values")
    add("--fresh", action="store_true", help="forget the stored runs of the chosen cases first")
    add("--report", action="store_true", help="run nothing; report what is stored")
    add("--budget", type=float, metavar="SECONDS", help="start no run after this long; call again to go on")
    add("--jobs", type=_positive, default=1, metavar="N", help="cores to use, each run pinned to its own")
    add("--dask", metavar="ADDRESS", help="run on this Dask scheduler's workers, which need the checkout")
    add("--results", type=Path, metavar="FILE", help="the results file (default: bench/results/NAME.jsonl)")
    return parser


def _positive(text: str) -> int:
    if not text.isdigit() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"{text} is not a positive whole number")
    return int(text)


def _selected(job: Job, conditions: Sequence[str]) -> bool:
    fields = {**job[0], "repetition": job[1]}
    pairs = (condition.partition("=") for condition in conditions)
    return all(str(fields.get(field)) in values.split(",") for field, _, values in pairs)


def as_row(run: store.Run) -> dict[str, Any]:
    measures = {field: run[field] for field in ("repetition", "seconds", "cpu_seconds", "peak_mb")}
    return {**run["case"], **measures, **run["result"]}


def _run(target: str, jobs: list[Job], timeout: float, options: argparse.Namespace, path: Path) -> None:
    """Stores each run as it ends, so that an interruption loses only those under way."""
    deadline = time.monotonic() + (float("inf") if options.budget is None else options.budget)
    context = {"date": date.today().isoformat(), "commit": _commit()}
    if options.dask:
        outcomes = _on_cluster(target, jobs, timeout, deadline, options.dask)
    else:
        outcomes = _on_cores(target, jobs, timeout, deadline, options.jobs)
    try:
        with closing(outcomes):
            for done, ((case, repetition), outcome) in enumerate(outcomes, 1):
                store.append(path, {"case": case, "repetition": repetition, **outcome, **context})
                state = f"FAILED\n{outcome['error']}" if "error" in outcome else f"{outcome['seconds']:.1f} s"
                _say(f"[{done}/{len(jobs)}] {' '.join(map(str, case.values()))} #{repetition}: {state}")
    except KeyboardInterrupt:
        _say("interrupted; the same command goes on from here")
        sys.exit(130)


def _on_cores(
    target: str, jobs: list[Job], timeout: float, deadline: float, count: int
) -> Generator[tuple[Job, dict[str, Any]], None, None]:
    """Keeps `count` cores busy; a case that asks for more runs alone."""
    pinned = hasattr(os, "sched_getaffinity")
    free = sorted(os.sched_getaffinity(0)) if pinned else list(range(os.cpu_count() or 1))
    if count > len(free):
        sys.exit(f"--jobs {count} needs {count} cores, and {len(free)} are available")
    total, waiting, cancel = len(free), jobs[::-1], threading.Event()
    running: dict[Future[dict[str, Any]], tuple[Job, list[int]]] = {}
    with ThreadPoolExecutor(count) as pool:
        try:
            while True:
                while waiting and time.monotonic() < deadline:
                    need = min(max(waiting[-1][0].get("workers", 1), 1), total)
                    if running and total - len(free) + need > count:
                        break
                    job, cores = waiting.pop(), [free.pop() for _ in range(need)]
                    future = pool.submit(_work, target, job, timeout, cores if pinned else [], cancel.is_set)
                    running[future] = job, cores
                if not running:
                    return
                for future in wait(running, return_when=FIRST_COMPLETED).done:
                    job, cores = running.pop(future)
                    free += cores
                    yield job, future.result()
        finally:
            cancel.set()


def _on_cluster(
    target: str, jobs: list[Job], timeout: float, deadline: float, address: str
) -> Generator[tuple[Job, dict[str, Any]], None, None]:
    """Keeps one run on each thread of the cluster."""
    from dask.distributed import Client, as_completed

    with Client(address) as client:
        client.wait_for_workers(1)
        waiting, running, ended = jobs[::-1], {}, as_completed()
        while True:
            while waiting and time.monotonic() < deadline and len(running) < sum(client.nthreads().values()):
                job = waiting.pop()
                future = client.submit(_work, target, job, timeout, pure=False)
                running[future] = job
                ended.add(future)
            if not running:
                return
            future = next(ended)
            yield running.pop(future), future.result()


def _work(target: str, job: Job, timeout: float, *placement: Any) -> dict[str, Any]:
    outcome = run_fresh(target, {**job[0], "repetition": job[1]}, timeout, *placement)
    return {**outcome, "machine": _machine()}


def _machine() -> str:
    processor = platform.machine()
    if (info := Path("/proc/cpuinfo")).exists():
        names = [line for line in info.read_text().splitlines() if line.startswith("model name")]
        processor = names[0].partition(":")[2].strip() if names else processor
    return f"{processor}, {os.cpu_count()} cores, Python {platform.python_version()}"


def _commit() -> str | None:
    try:
        git = subprocess.run(["git", "rev-parse", "--short", "HEAD"], cwd=ROOT, capture_output=True, text=True)
    except OSError:
        return None
    return git.stdout.strip() or None


def _say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)
