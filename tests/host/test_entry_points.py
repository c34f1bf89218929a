"""The ways in which a model gets run, each in a process of its own."""

import os

import pytest

HEAD = "from pycsp3 import *\nfrom pycsp3_scheduling import *\n"
MODEL = "a = IntervalVar(size=2); b = IntervalVar(size=3)\nsatisfy(SeqNoOverlap([a, b]))\nminimize(makespan([a, b]))\n"
REPORT = "print(solve().name, bound(), interval_value(b).length)\n"


@pytest.mark.parametrize("way", ["file", "-c", "stdin", "prompt"])
def test_unnamed_tasks_without_source_text(python, tmp_path, way):
    source = HEAD + MODEL + REPORT
    (tmp_path / "model.py").write_text(source)
    arguments = {"file": ["model.py"], "-c": ["-c", source], "stdin": ["-"], "prompt": ["-i"]}[way]
    assert "OPTIMUM 5 3" in python(*arguments, input=source).stdout
    assert os.listdir(tmp_path) == ["model.py"]


def test_an_argparse_script_keeps_its_arguments(python, tmp_path):
    (tmp_path / "tool.py").write_text(
        "import sys\nfrom pycsp3_scheduling import *\n" + HEAD + MODEL + "solve()\nprint(sys.argv)"
    )
    done = python("tool.py", "-f", "x.json", "--data", "y")
    assert (done.stdout.strip(), done.stderr) == ("['tool.py', '-f', 'x.json', '--data', 'y']", "")
    assert os.listdir(tmp_path) == ["tool.py"]


@pytest.mark.parametrize("solver", ["ACE", "CHOCO"])
def test_pycsp3s_own_solve_and_compile(python, tmp_path, solver):
    tail = (
        f"import pycsp3\nprint(pycsp3.solve(solver={solver}).name, bound(), interval_value(a).length)\ncompile('m.xml')"
    )
    (tmp_path / "model.py").write_text(HEAD + MODEL + tail)
    done = python("model.py")
    assert "OPTIMUM 5 2" in done.stdout, done.stderr
    assert "<noOverlap>" in (tmp_path / "m.xml").read_text()


def test_running_a_model_with_data(python, tmp_path):
    (tmp_path / "sizes.json").write_text('{"sizes": [2, 3, 4], "gap": 1}')
    body = "x = [IntervalVar(size=p) for p in data.sizes]\nsatisfy(chain(x, data.gap))\nminimize(makespan(x))"
    (tmp_path / "model.py").write_text(HEAD + body)
    done = python("model.py", "-data=sizes.json", "-solve")
    assert "OPTIMUM" in done.stdout and "Objective: 11" in done.stdout, done.stderr
    assert sorted(os.listdir(tmp_path)) == ["model-sizes.xml", "model.py", "sizes.json"]


def test_a_model_that_cannot_be_compiled_fails_the_script(python, tmp_path):
    (tmp_path / "model.py").write_text(HEAD + "maximize(start_of(IntervalVar(size=1)))")
    done = python("model.py")
    assert done.returncode == 1 and "for ever" in done.stderr
    assert os.listdir(tmp_path) == ["model.py"]


def test_a_plain_model_compiles_as_pycsp3_would(python, tmp_path):
    body = "x = VarArray(size=3, dom=range(3))\nsatisfy(AllDifferent(x), x[0] + 1 < x[2])\nminimize(Sum(x))"
    for name, head in (("ours", HEAD), ("theirs", HEAD.splitlines(keepends=True)[0])):
        (tmp_path / f"{name}.py").write_text(head + body)
        python(f"{name}.py")
    assert (tmp_path / "ours.xml").read_text() == (tmp_path / "theirs.xml").read_text()


@pytest.mark.parametrize("level", ["off", "auto"])
def test_or_tools_through_pycsp3_solvers_extra(python, tmp_path, level):
    more = """
modes = IntervalVarArray(2, size_range=2, optional=True)
satisfy(alternative(c := IntervalVar(), modes), SeqNoOverlap([a, *modes]), pulse(b, 2) + pulse(c, 1) <= 2, a >= 2)
satisfy(end_before_start(c, a))
from pycsp3_solvers_extra import solve
print(solve(solver="ortools").name, bound(), interval_value(a).end > interval_value(c).end)
"""
    (tmp_path / "model.py").write_text(f"{HEAD}configure(preprocess={level!r})\n{MODEL}{more}")
    done = python("model.py")
    assert "OPTIMUM 7 True" in done.stdout, done.stdout + done.stderr


def test_the_import_loads_no_heavy_library(python):
    done = python("-c", "import sys, pycsp3_scheduling; print(*sys.modules)")
    assert done.returncode == 0 and {"numpy", "matplotlib", "plotly", "rich"}.isdisjoint(done.stdout.split())
