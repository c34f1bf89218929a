"""The code that Windows runs, as far as it can be run here: with no process groups and no fork."""

import os
import subprocess
import sys
from pathlib import Path

import psutil
import pytest
from pycsp3 import *

from pycsp3_scheduling import *
from pycsp3_scheduling import catalog, solvers
from pycsp3_scheduling.problem.files import write_whole
from pycsp3_scheduling.solvers import process

from ..waiting import is_gone, wait_until

pytestmark = pytest.mark.own_process


@pytest.fixture(autouse=True)
def no_groups(monkeypatch):
    for module, name in ((os, "killpg"), (os, "fork"), (os, "getppid")):
        monkeypatch.delattr(module, name)


def test_choco_prints_its_best_solution_as_it_is_ended(tmp_path):
    (tmp_path / "shop.txt").write_text(catalog.generate("jobshop", 7, jobs=10, machines=10))
    catalog.build("jobshop", catalog.read("jobshop", tmp_path / "shop.txt"))
    export(tmp_path / "model.xml", solver="choco", preprocess="off")
    answer = solvers.run("choco", tmp_path / "model.xml", seconds=None, improved=lambda _: True)
    assert (answer.status, len(answer.solutions)) == ("SAT", 1)


def test_a_solver_that_ends_by_itself_is_believed():
    minimize(makespan([IntervalVar(size=3, start=(2, 9))]))
    assert (solve(solver="cosoco", search="solver", preprocess="off"), bound()) == (OPTIMUM, 5)


@pytest.mark.parametrize(("script", "status"), [("exit 3", 3), ("kill -9 $$", 128 + 9)])
def test_the_exit_status_is_that_of_the_program(script, status):
    with process.workspace() as space:
        assert space.complete(["/bin/sh", "-c", f"echo é >&2; {script}"], 60, lambda: False) == (status, "é\n")
    assert not space.folder.exists()


def test_a_killed_python_leaves_nothing_behind(tmp_path):
    script = """
import os
from pycsp3_scheduling.solvers import process
del os.killpg
with process.workspace() as space, space.start(["/bin/sleep", "100"]) as child:
    child.wait(100)
"""
    with subprocess.Popen([sys.executable, "-c", script], env={**os.environ, "TMPDIR": str(tmp_path)}) as run:
        python = psutil.Process(run.pid)
        wait_until(lambda: len(python.children(recursive=True)) == 3)  # the guard, the supervisor and the program
        family = python.children(recursive=True)
        os.kill(run.pid, 9)
    wait_until(lambda: all(map(is_gone, family)) and not os.listdir(tmp_path))


@pytest.mark.parametrize("refusals", [2, 99])
def test_a_file_that_another_program_holds_open(tmp_path, monkeypatch, refusals):
    (target := tmp_path / "plan.json").write_text("old")
    replace, tries = Path.replace, []

    def locked(draft, path):
        tries.append(path)
        if len(tries) <= refusals:
            raise PermissionError(13, "Access is denied")
        return replace(draft, path)

    monkeypatch.setattr(Path, "replace", locked)
    if refusals == 2:
        write_whole(target, "new")
    else:
        with pytest.raises(PermissionError, match="cannot write the file"):
            write_whole(target, "new")
    assert (os.listdir(tmp_path), target.read_text()) == (["plan.json"], "new" if refusals == 2 else "old")
