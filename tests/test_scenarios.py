"""The parts of the first scenarios that the tests of the single layers leave out."""

import os
import sys
import warnings
from xml.etree import ElementTree

import pytest
from pycsp3 import *

from pycsp3_scheduling import *


def test_a_script_from_standard_input_in_an_awkward_folder(python, tmp_path):
    """Scenario 2: with preprocessing too. Scenario 4: unnamed tasks and no source text, on each solver."""
    folder = tmp_path / "My Plans é"
    folder.mkdir()
    source = (
        "from pycsp3 import *\nfrom pycsp3_scheduling import *\n"
        "minimize(makespan([IntervalVar(size=3), IntervalVar(size=1)]))\n"
        "for name in (ACE, CHOCO):\n"
        "    for level in ('off', 'auto'):\n"
        "        print(solve(solver=name, preprocess=level, search='solver').name, bound())\n"
    )
    done = python("-", input=source, cwd=folder, env={**os.environ, "TMPDIR": str(folder)})
    assert done.stdout.split() == ["OPTIMUM", "3"] * 4, done.stderr
    assert os.listdir(folder) == []


def test_under_pytest_nothing_is_disturbed(route, tmp_path, monkeypatch):
    """Scenario 3: no warning, the same arguments, and no stray file."""
    monkeypatch.chdir(tmp_path)
    arguments = list(sys.argv)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        minimize(makespan([IntervalVar(size=3)]))
        assert (solve(), bound()) == (OPTIMUM, 3)
    assert (sys.argv, os.listdir(tmp_path)) == (arguments, [])


def test_a_task_of_a_cleared_model_is_an_ordinary_error():
    """Scenario 5: no error is a `SystemExit`, and the name is free again."""
    old = IntervalVar("a", size=1)
    clear()
    new = IntervalVar("a", size=2)
    with pytest.raises(ValueError, match="cleared"):
        end_before_start(old, new)
    minimize(end_of(new))
    assert (solve(), bound()) == (OPTIMUM, 2)


def test_awkward_names_in_the_export_and_the_pictures(tmp_path):
    """Scenario 7: the ids are valid and distinct, and the pictures show each name as it is."""
    names = ["Cut #1", "焼成", "x[0]", "a<b&c", "=1+1", "$5", "add", "twin", "twin"]
    tasks = [IntervalVar(name, size=1) for name in names]
    satisfy(SeqNoOverlap(tasks))
    export(tmp_path / "model.xml", preprocess="off")
    ids = [variable.get("id") for variable in ElementTree.parse(tmp_path / "model.xml").find("variables")]
    assert len(set(ids)) == len(ids) >= len(names)
    assert all(name.isascii() and name.isidentifier() and name != "add" for name in ids)
    solve()
    last_result().gantt(tmp_path / "chart.svg")
    texts = [text.text for text in ElementTree.parse(tmp_path / "chart.svg").iter("{http://www.w3.org/2000/svg}text")]
    assert [texts.count(name) for name in names] == [names.count(name) for name in names]


def test_an_overlap_is_reported_on_each_route(route):
    """Scenario 17: the plan 0, 1 overlaps, and the search goes on without it."""
    a, b = IntervalVar(size=2), IntervalVar(size=3)
    satisfy(SeqNoOverlap([a, b]))
    minimize(makespan([a, b]))
    assert [set(violation.intervals) for violation in check({a: 0, b: 1})] == [{a, b}]
    with pytest.warns(UserWarning, match="overlap"):
        assert (solve(starting_point={a: 0, b: 1}), bound()) == (OPTIMUM, 5)
