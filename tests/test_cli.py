"""The command line, with its files and exit statuses."""

import json
import os
from pathlib import Path

import pytest

from pycsp3_scheduling import catalog
from pycsp3_scheduling.catalog.problems import sizes_of
from pycsp3_scheduling.cli import main


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda line: (main(line.split()), *capsys.readouterr())


@pytest.mark.parametrize("problem", catalog.PROBLEMS)
def test_generate_solve_check_and_export(run, problem):
    sizes = [f"--{name} 4" for name in ("jobs", "machines", "activities", "planes") if name in sizes_of(problem)]
    assert run(f"generate {problem} --seed 2 {' '.join(sizes)} -o data.txt")[0] == 0
    given = f"{problem} data.txt" + {"common-due-date": " --due-factor 0.4", "flowshop": " --permutation"}.get(
        problem, ""
    )
    status, output, _ = run(f"solve {given} --json plan.json --csv plan.csv")
    plan = json.loads(Path("plan.json").read_text())
    assert (status, plan["status"]) == (0, "OPTIMUM") and f"objective: {plan['objective']}\n" in output
    assert run(f"check {given} plan.json")[:2] == (0, "valid\n")
    assert f"objective: {plan['objective']}\n" in run(f"solve {given} --search solver --preprocess off")[1]
    assert f"..{plan['objective']}." in run(f"export {given} -o model.xml --starting-point plan.json")[1]
    for row in plan["intervals"]:
        row.update({"start": 0, "end": row["end"] - row["start"]} if row["present"] else {})
    Path("plan.json").write_text(json.dumps(plan))
    status, output, _ = run(f"check {given} plan.json")
    assert status == 1 and "invalid" in output


def test_no_schedule_is_explained(run):
    Path("tight.txt").write_text("1 2\n0 3 1 4\n")
    status, output, _ = run("solve jobshop tight.txt --cutoff 6")
    assert status == 1 and "UNSAT" in output and "chain([J1.1, J1.2])" in output and "cutoff=6" in output


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("solve jobshop bad.txt", "bad.txt:3: a duration of job 2 must be a whole number, not 'x'"),
        ("solve jobshop missing.txt", "missing.txt: No such file"),
        ("solve jobshop good.txt --json nowhere/plan.json", "nowhere/plan.json: cannot write"),
        ("solve jobshop good.txt --gantt chart.doc", ".png, .svg, .pdf or .html"),
        ("export jobshop good.txt -o good.txt", "the instance itself"),
        ("check jobshop good.txt bad.txt", "bad.txt:1: not valid JSON"),
        ("generate rcpsp --seed 1 --jobs 3 -o new.txt", "activities"),
    ],
)
def test_bad_input(run, line, words):
    Path("good.txt").write_text("2 1\n0 3\n0 4\n")
    Path("bad.txt").write_text("2 1\n0 3\n0 x\n")
    status, _, errors = run(line)
    assert status == 2 and words in errors
    assert sorted(os.listdir()) == ["bad.txt", "good.txt"]
