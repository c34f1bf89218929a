"""Preprocessing applies to models however they are written, and reaches the file."""

import shutil
from pathlib import Path

import pytest
from pycsp3 import *

import pycsp3_scheduling
from pycsp3_scheduling import *
from pycsp3_scheduling import catalog, solvers

SIZES, DUES = [3, 2, 4, 2], [5, 5, 6, 7]
FAR = 30


def by_variables(relation):
    def spell(x, due):
        early, late = (Var(dom=range(FAR), id=f"{side}_{x.name}") for side in ("early", "late"))
        gaps = due - end_of(x), end_of(x) - due
        for variable, gap in zip((early, late), gaps, strict=True):
            satisfy(variable == max(0, gap) if relation == "==" else variable >= gap)
        return early + late

    return spell


SPELLINGS = {
    "earliness": lambda x, due: earliness(x, due) + tardiness(x, due),
    "max": lambda x, due: max(0, due - end_of(x)) + max(0, end_of(x) - due),
    "Maximum": lambda x, due: Maximum(0, due - end_of(x)) + Maximum(0, end_of(x) - due),
    "expr_max": lambda x, due: expr_max(due - end_time(x), end_time(x) - due),
    "abs": lambda x, due: abs(end_time(x) - due),
    "end_eval": lambda x, due: end_eval(x, Piecewise([(due, 0)], -1, 1)),
    "==": by_variables("=="),
    ">=": by_variables(">="),
}


@pytest.mark.parametrize("sense", ["minimize", "maximize", "with another term"])
@pytest.mark.parametrize("spelling", SPELLINGS)
def test_the_just_in_time_filter_fires(spelling, sense):
    tasks = [IntervalVar(f"t{i}", end=(0, FAR), size=size) for i, size in enumerate(SIZES)]
    satisfy(chain(tasks))
    total = Sum(SPELLINGS[spelling](x, due) for x, due in zip(tasks, DUES, strict=True))
    other = Var(dom=range(1, 3), id="other")
    {"minimize": minimize, "maximize": lambda z: maximize(-z)}.get(sense, lambda z: minimize(z + other))(total)
    # The chain ends at 3, 5, 9 and 11 at best: 2 + 0 + 3 + 4. No single term tells of the first 2.
    report = preprocess("feasible", filters=["just-in-time"])
    bound = -report.upper_bound if sense == "maximize" else report.lower_bound
    assert "just-in-time" in report.filters
    assert bound == 9 + (sense == "with another term")


def test_a_plain_pycsp3_model_is_preprocessed(route):
    s = VarArray(size=4, dom=range(100), id="s")
    satisfy(
        NoOverlap(origins=s[:3], lengths=SIZES[:3]),
        Cumulative(origins=s[1:], lengths=SIZES[1:], heights=[1, 2, 1]) <= 2,
        s[0] + 3 <= s[3],
    )
    minimize(Maximum(s[i] + SIZES[i] for i in range(4)))
    report = preprocess("optimal")
    assert (report.lower_bound, report.upper_bound) == (9, 9)
    assert solve() is OPTIMUM
    assert bound() == max(start + size for start, size in zip(values(s), SIZES, strict=True)) == 9


def test_the_report_tells_gains_and_reasons():
    a, b, c = (IntervalVar(name, end=(0, due), size=3) for name, due in (("a", 5), ("b", 20), ("c", 20)))
    satisfy(SeqNoOverlap([a, b, c]), end_before_start(b, c), start_of(b) * start_of(c) != 18)
    report = preprocess()
    assert report.starts(b) == [(3, 14)]
    assert report.precedes(a, c) and not report.precedes(c, a)
    assert report.filters["temporal"].values == 6
    assert "no cost" in report.skipped["completion"]
    assert "leave out 1 of" in str(report)


def build(problem, folder, **sizes):
    (folder / "instance.txt").write_text(catalog.generate(problem, 3, **sizes))
    catalog.build(problem, catalog.read(problem, folder / "instance.txt"))


@pytest.mark.own_process
@pytest.mark.parametrize("problem", ["jit-jobshop", "flexible-jobshop"])
def test_the_incumbent_travels_with_the_file(problem, tmp_path):
    build(problem, tmp_path, jobs=15, machines=5)
    report = export(tmp_path / "model.xml", effort=0.1)
    costs = []
    answer = solvers.run("ace", tmp_path / "model.xml", seconds=60, improved=costs.append, solutions=1)
    assert answer.solutions and costs[0] <= report.upper_bound


@pytest.mark.parametrize("problem", ["jobshop", "rcpsp-multimode", "jit-jobshop", "weighted-completion"])
def test_the_same_bytes_compiled_and_interpreted(problem, python, tmp_path):
    source = Path(pycsp3_scheduling.__file__).parent
    shutil.copytree(source, tmp_path / "plain" / source.name, ignore=shutil.ignore_patterns("*.so", "*.pyd", "*.c"))
    build(problem, tmp_path, **({"activities": 8} if problem.startswith("rcpsp") else {"jobs": 5}))
    export(tmp_path / "compiled.xml", effort=0.005)
    arguments = ["export", problem, "../instance.txt", "--effort", 0.005, "-o", "../interpreted.xml"]
    done = python("-m", "pycsp3_scheduling", *arguments, cwd=tmp_path / "plain")
    assert done.stderr.count("not compiled") == 1
    assert (tmp_path / "interpreted.xml").read_bytes() == (tmp_path / "compiled.xml").read_bytes()
