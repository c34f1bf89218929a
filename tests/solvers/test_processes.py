"""Real solver processes: missing, failing, slow and interrupted ones."""

import os
import random
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from pycsp3 import *

from pycsp3_scheduling import *
from pycsp3_scheduling import catalog, solvers
from pycsp3_scheduling.solvers import commands, java
from pycsp3_scheduling.solvers.transcript import Transcript

from ..waiting import wait_until

pytestmark = pytest.mark.own_process
PLAIN = {"search": "solver", "preprocess": "off"}


@pytest.fixture
def two_tasks():
    tasks = [IntervalVar("a", size=2), IntervalVar("b", size=3)]
    satisfy(SeqNoOverlap(tasks))
    minimize(makespan(tasks))


@pytest.fixture
def broken_java(tmp_path):
    (tmp_path / "java").write_text("#!/bin/sh\necho 'no heap today'\nexit 1\n")
    (tmp_path / "java").chmod(0o755)
    return tmp_path


@pytest.mark.parametrize("solver", ["ace", "choco"])
def test_the_bundled_runtime_serves(two_tasks, broken_java, monkeypatch, solver):
    """Scenario 1."""
    for folder in (broken_java / "nothing", broken_java):
        monkeypatch.setenv("PATH", str(folder))
        assert (solve(solver=solver, time_limit=19, **PLAIN), bound()) == (OPTIMUM, 5)


def test_with_no_runtime_the_error_names_java(two_tasks, broken_java, monkeypatch):
    monkeypatch.setenv("PATH", str(broken_java))
    monkeypatch.setattr(java, "package_file", lambda *_: None)
    with pytest.raises(SolverError, match=r"(?s)need Java.*no heap today"):
        solve(**PLAIN)


OVERLAP = "v <instantiation><list>start_a start_b</list><values>0 1</values></instantiation>\ns OPTIMUM FOUND"


@pytest.mark.parametrize(
    ("script", "words"),
    [
        (f"print({OVERLAP!r})", "invalid schedule"),
        ("print('java.lang.NullPointerException\\n\\tat a.B.c(B.java:1)\\ns UNKNOWN')", "NullPointerException"),
        ("print('s UNKNOWN')", "gave up"),
        ("print('s OPTIMUM FOUND')", "without printing"),
        ("import os; os.kill(os.getpid(), 9)", "killed by signal 9"),
    ],
)
def test_a_stand_in_solver_that_misbehaves(two_tasks, monkeypatch, script, words):
    """Scenario 14."""
    monkeypatch.setitem(commands.SOLVERS, "ace", commands.Solver("ACE", lambda _: [sys.executable, "-c", script], True))
    with pytest.raises(SolverError, match=words):
        solve(**PLAIN)
    assert last_result() is None


def test_paths_with_spaces_and_accents(python, tmp_path):
    folder = tmp_path / "My Plans é"
    folder.mkdir()
    (folder / "site").symlink_to(Path(sys.modules["pycsp3"].__file__).parents[1])
    (folder / "model.py").write_text(
        "from pycsp3 import *\nfrom pycsp3_scheduling import *\nminimize(makespan([IntervalVar(size=3)]))\n"
        "for name, limit in ((ACE, 19), (CHOCO, None)):\n"  # with no limit, a class archive is made first
        "    print(solve(solver=name, preprocess='off', search='solver', time_limit=limit).name, bound())"
    )
    places = {"TMPDIR": folder, "PYTHONPATH": folder / "site", "XDG_CACHE_HOME": tmp_path / "My Cache é"}
    done = python("model.py", cwd=folder, env={**os.environ, **places})
    assert done.stdout.split() == ["OPTIMUM", "3"] * 2, done.stderr
    assert sorted(os.listdir(folder)) == ["model.py", "site"]


def working_in(folder):
    found = []
    for link in Path("/proc").glob("[0-9]*/cwd"):
        try:
            found += [link] * os.readlink(link).startswith(f"{folder}/")
        except OSError:
            continue
    return found


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
@pytest.mark.parametrize("ending", ["time limit", "SIGINT", "SIGTERM"])
@pytest.mark.parametrize("solver", ["ace", "choco", "cosoco"])
def test_an_early_end_leaves_nothing_behind(tmp_path, solver, ending):
    """Scenario 11."""
    (tmp_path / "shop.txt").write_text(catalog.generate("jobshop", 7, jobs=20, machines=20))
    (scratch := tmp_path / "scratch").mkdir()
    command = [sys.executable, "-m", "pycsp3_scheduling", "solve", "jobshop", "shop.txt", "--search", "solver"]
    command += ["--solver", solver, "--effort", "0.05", "--time-limit", "3" if ending == "time limit" else "19"]
    environment = {**os.environ, "TMPDIR": str(scratch)}
    with subprocess.Popen(command, cwd=tmp_path, env=environment, stdout=subprocess.PIPE, text=True) as run:
        if ending != "time limit":
            wait_until(lambda: working_in(scratch) and list(scratch.glob("*/model.xml")))
            run.send_signal(getattr(signal, ending))
        output = run.communicate()[0]
    assert ending == "SIGTERM" or ("status: SAT" in output and run.returncode == 0)
    wait_until(lambda: not working_in(scratch) and not os.listdir(scratch))


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
@pytest.mark.parametrize("workers", ["alone", "fork"])
def test_a_kill_at_any_line_leaves_nothing_behind(python, tmp_path, workers):
    (scratch := tmp_path / "scratch").mkdir()
    done = python(Path(__file__).with_name("killed_run.py"), workers, env={**os.environ, "TMPDIR": str(scratch)})
    assert done.returncode == 0 and int(done.stdout) > 50, done.stderr
    wait_until(lambda: not working_in(scratch) and not os.listdir(scratch))


def test_a_solver_that_cannot_be_started_is_named(two_tasks, monkeypatch, tmp_path):
    (program := tmp_path / "solver").touch()
    monkeypatch.setitem(commands.SOLVERS, "ace", commands.Solver("ACE", lambda _: [str(program)], True))
    with pytest.raises(SolverError, match="solver cannot be started: Permission denied"):
        solve(**PLAIN)


def test_damaged_solver_output_gives_values_or_our_error():
    log = "o 5\nv <instantiation id='s'>\nv <list> x[][] y z[0..1] </list>\n"
    log += "v <values> 1x3 * -2 0 7 </values>\nv </instantiation>\n"
    shapes, rng, outcomes = {"x": (2, 2), "z": (3,)}, random.Random(0), set()
    assert solvers.read_instantiations(log, shapes)[0]["y"] == -2
    for _ in range(3000):
        at = rng.randrange(len(log))
        text = (
            log[:at] + rng.choice(["", "9" * 30, "<", "&e;", "[]", "x", "\0", "\n", "é"]) + log[at + rng.randrange(4) :]
        )
        Transcript().feed(text)
        try:
            outcomes.add(len(solvers.read_instantiations(text, shapes)))
        except ValueError as error:
            outcomes.add("instantiation" in str(error) and "refused")
    assert outcomes == {0, 1, "refused"}


def test_an_entity_is_never_resolved(tmp_path):
    (tmp_path / "secret").write_text("7")
    head = f'<!DOCTYPE i [<!ENTITY e SYSTEM "{(tmp_path / "secret").as_uri()}">]>'
    with pytest.raises(ValueError, match="well-formed"):
        solvers.read_instantiations(head + "<instantiation><list>x</list><values>&e;</values></instantiation>", {})
