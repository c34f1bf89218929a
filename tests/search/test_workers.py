"""Scenario 35: local workers and users' executors, when all goes well and when it does not."""

import os
import pickle
import shutil
import signal
import subprocess
import sys
import threading
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

import psutil
import pytest
from pycsp3 import *

from pycsp3_scheduling import *
from pycsp3_scheduling import catalog, solvers
from pycsp3_scheduling.problem.deadline import Deadline, StoppedError
from pycsp3_scheduling.search import parallel, worker

from ..waiting import is_gone, wait_until

SHOP = catalog.generate("jit-jobshop", 1, jobs=15, machines=6)
#: The call ends as soon as a worker has sent a schedule, so no test rests on how fast the machine is.
SCRIPT = """
from pycsp3_scheduling import catalog, solve
from pycsp3_scheduling.search.parallel import Helpers

collect = Helpers._collect

def collect_and_stop(self):
    if any(future.done() and future.result().solution for future in self._running.values()):
        print("helped", flush=True)
        self.tracker.interrupt()
    return collect(self)

Helpers._collect = collect_and_stop

def plan(**options):
    catalog.build("jit-jobshop", catalog.read("jit-jobshop", "shop.txt"))
    return solve(time_limit=100, effort=0, **options).name
"""


@pytest.fixture
def hard(tmp_path):
    (tmp_path / "shop.txt").write_text(SHOP)
    catalog.build("jit-jobshop", catalog.read("jit-jobshop", tmp_path / "shop.txt"))


@pytest.fixture
def until_the_warning(monkeypatch):
    """Ends the search once a failure has been told."""
    warn = parallel.Helpers._warn

    def warn_and_stop(self, error):
        warn(self, error)
        self.tracker.interrupt()

    monkeypatch.setattr(parallel.Helpers, "_warn", warn_and_stop)


def workers_of(process):
    found = []
    for child in process.children():
        try:
            if "import serve" in " ".join(child.cmdline()):
                found.append(child)
        except psutil.Error:
            continue
    return found


def solve_with_one_warning(words, **options):
    with pytest.warns(UserWarning, match=words) as caught:
        assert solve(**{"time_limit": 100, "effort": 0, **options}) is SAT
    assert len(caught) == 1
    assert check(last_result().schedule) == []
    assert last_result().objective == min(cost for _, cost in last_result().trace)
    wait_until(lambda: not workers_of(psutil.Process()))


@pytest.mark.parametrize(
    "ending",
    [
        "del os.fork; multiprocessing.set_start_method('spawn'); print(plan(workers=2))",
        "with multiprocessing.get_context('fork').Pool(1) as pool: print(pool.apply(plan, (), {'workers': 2}))",
    ],
    ids=["no guard and no fork", "inside a pool"],
)
def test_a_script_runs_once_and_is_helped(python, tmp_path, ending):
    (tmp_path / "shop.txt").write_text(SHOP)
    (tmp_path / "run.py").write_text(f"import multiprocessing, os\nprint('begun', flush=True)\n{SCRIPT}\n{ending}\n")
    done = python("run.py")
    assert (done.stdout.split(), done.stderr) == (["begun", "helped", "SAT"], "")
    assert sorted(os.listdir(tmp_path)) == ["run.py", "shop.txt"]


def test_an_executor_of_spawned_processes(python, tmp_path):
    (tmp_path / "shop.txt").write_text(SHOP)
    (tmp_path / "run.py").write_text(f"""{SCRIPT}
if __name__ == "__main__":
    import concurrent.futures, multiprocessing
    with concurrent.futures.ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as executor:
        print(plan(executor=executor))
""")
    done = python("run.py")
    assert (done.stdout.split(), done.stderr) == (["helped", "SAT"], "")
    assert sorted(os.listdir(tmp_path)) == ["run.py", "shop.txt"]


def test_a_dask_cluster(python, tmp_path):
    (tmp_path / "shop.txt").write_text(SHOP)
    (tmp_path / "run.py").write_text(f"""{SCRIPT}
if __name__ == "__main__":
    from dask.distributed import Client, LocalCluster
    with LocalCluster(1, host="127.0.0.1", dashboard_address=None) as cluster, Client(cluster) as client:
        print(plan(executor=client.get_executor(pure=False)))
""")
    done = python("run.py")
    assert done.stdout.split() == ["helped", "SAT"], done.stderr


def stop_once(monkeypatch, condition):
    """Ends the search at the first exchange with the workers after which the condition holds."""
    exchange = parallel.Helpers.exchange

    def exchange_and_stop(self):
        exchange(self)
        if condition():
            self.tracker.interrupt()

    monkeypatch.setattr(parallel.Helpers, "exchange", exchange_and_stop)


def test_the_end_of_a_call_stops_its_tasks_in_threads(hard, monkeypatch):
    monkeypatch.setattr("pycsp3_scheduling.search.task._TASK_SECONDS", 1000)
    monkeypatch.setattr(parallel, "_LONGEST_EARLY_TASK", 1000)
    with ThreadPoolExecutor(1) as executor:
        futures, submit = [], executor.submit
        executor.submit = lambda *arguments: futures.append(submit(*arguments)) or futures[-1]
        stop_once(monkeypatch, lambda: futures[0].running())
        assert solve(effort=0, executor=executor) is SAT
        assert not futures[0].result(timeout=60).proved


@pytest.mark.parametrize(
    ("sabotage", "words"),
    [
        ("import pycsp3_scheduling.search.worker as w; w.perform = lambda task: 1 / 0", "ZeroDivisionError"),
        ("import pycsp3_scheduling.search.worker as w; w.perform = lambda task: sys.exit('no way')", "no way"),
        ("import no_such_module", "(?s)status 1.*no_such_module"),
    ],
)
def test_a_local_worker_that_raises(hard, until_the_warning, monkeypatch, sabotage, words):
    program = worker._PROGRAM.replace("serve(parent)", f"{sabotage}\nserve(parent)")
    monkeypatch.setattr(worker, "_PROGRAM", program)
    solve_with_one_warning(words, workers=2)


def test_a_killed_local_worker_loses_no_incumbent(hard, until_the_warning):
    killer = threading.Thread(target=lambda: wait_until(lambda: workers_of(psutil.Process()))[0].kill())
    killer.start()
    solve_with_one_warning("goes on alone.*killed by signal 9", workers=2)
    killer.join()


def test_workers_that_cannot_start(hard, until_the_warning, monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "missing"))
    solve_with_one_warning("cannot be started", workers=3)


class Failing(Executor):
    def submit(self, *_):
        future = Future()
        future.set_exception(ConnectionError("the worker is gone"))
        return future


def test_an_executor_whose_tasks_fail(hard, until_the_warning):
    solve_with_one_warning("alone. ConnectionError: the worker is gone", executor=Failing(), workers=3)


def test_an_executor_that_is_shut_down(hard, until_the_warning):
    executor = ThreadPoolExecutor(1)
    executor.shutdown()
    solve_with_one_warning("alone.*after shutdown", executor=executor)


def test_a_worker_that_never_reads_its_task_holds_nothing_up(hard, monkeypatch):
    monkeypatch.setattr(worker, "_PROGRAM", "import time; time.sleep(100)  # import serve")
    monkeypatch.setattr(parallel, "_pickled", lambda *_: bytes(10**7))  # more than a pipe holds
    stop_once(monkeypatch, lambda: workers_of(psutil.Process()))
    assert solve(workers=2, effort=0) is SAT
    assert last_result().seconds < 50
    wait_until(lambda: not workers_of(psutil.Process()))


def test_pickling_a_large_model_stops_at_the_deadline():
    reduced, deadline = [], Deadline()

    class Part:
        def __reduce__(self):
            reduced.append(self)
            deadline.interrupt()
            return str, (f"{len(reduced):1000}",)

    assert pickle.loads(parallel._pickled([1, 2], deadline)) == [1, 2]
    with pytest.raises(StoppedError):
        parallel._pickled([Part() for _ in range(10_000)], deadline)
    assert len(reduced) < 200


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL], ids=lambda number: number.name)
def test_no_worker_solver_or_folder_outlives_python(tmp_path, ending):
    """The worker is left with none of our searches, so it runs a solver."""
    (scratch := tmp_path / "scratch").mkdir()
    (tmp_path / "run.py").write_text("""
from pycsp3 import *
from pycsp3_scheduling import *
from pycsp3_scheduling.search import worker
emptied = "import pycsp3_scheduling.search.registry as r; r.SEARCHES = (); serve(parent)"
worker._PROGRAM = worker._PROGRAM.replace("serve(parent)", emptied)
tasks = [IntervalVar(end=(0, 2000), size=5 + k * k % 17) for k in range(40)]
satisfy(SeqNoOverlap(tasks))
minimize(Sum((1 + k % 7) * abs(end_of(x) - 200) for k, x in enumerate(tasks)))
solve(solver="cosoco", workers=2, preprocess="off", time_limit=100)
""")
    environment = {**os.environ, "TMPDIR": str(scratch)}
    with subprocess.Popen([sys.executable, "run.py"], cwd=tmp_path, env=environment, stderr=subprocess.PIPE) as run:
        python = psutil.Process(run.pid)
        (helper,) = wait_until(lambda: workers_of(python))
        wait_until(lambda: len(helper.children()) >= 2)
        family = python.children(recursive=True)
        run.send_signal(ending)
        errors = run.communicate()[1]
    assert (run.returncode, errors) == (0 if ending == signal.SIGINT else -ending, b"")
    wait_until(lambda: all(map(is_gone, family)) and not os.listdir(scratch))


@pytest.mark.parametrize(("search", "threads"), [("solver", 3), ("auto", 1), ("lns", 1)])
def test_the_solvers_threads_and_the_workers_share_the_cores(monkeypatch, search, threads):
    tasks = [IntervalVar(end=(0, 30), size=size) for size in (4, 1, 3, 2)]
    satisfy(SeqNoOverlap(tasks))
    minimize(Sum(end_of(x) for x in tasks))
    monkeypatch.setattr("pycsp3_scheduling.search.registry.SEARCHES", ())  # so that the solver is needed
    asked, run = [], solvers.run
    monkeypatch.setattr(solvers, "run", lambda *args, **more: asked.append(more["workers"]) or run(*args, **more))
    with ThreadPoolExecutor(3) as executor:  # in threads, the workers' runs are seen here too
        solve(
            solver="cosoco", search=search, preprocess="off", workers=3, executor=executor, on_solution=lambda *_: asked
        )
    assert set(asked) == {threads}


@pytest.mark.parametrize("missing", ["search/learning/trail", "filters/_runtime"])
def test_only_some_kernels_were_compiled(python, tmp_path, missing):
    package = Path(catalog.__file__).parents[1]
    shutil.copytree(package, tmp_path / package.name, ignore=shutil.ignore_patterns("*.c", "*.pxd"))
    for suffix in EXTENSION_SUFFIXES:
        (tmp_path / package.name / f"{missing}{suffix}").unlink(missing_ok=True)
    model = "x = [IntervalVar(size=k) for k in (2, 3, 4)]; satisfy(SeqNoOverlap(x)); minimize(Sum(map(end_of, x)))"
    done = python("-c", f"from pycsp3 import *; from pycsp3_scheduling import *; {model}; print(solve().name, bound())")
    assert done.stdout.split() == ["OPTIMUM", "16"], done.stderr
    assert "far more slowly" in done.stderr
