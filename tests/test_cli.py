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
    size = 3 if problem == "jit-jobshop" else 4  # ACE alone is slow to prove earliness and tardiness
    sizes = [f"--{name} {size}" for name in ("jobs", "machines", "activities", "planes") if name in sizes_of(problem)]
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


@pytest.fixture
def checked(run):
    """Solves a generated instance, lets `edit` change the stored plan, and checks that."""

    def check_edited(problem, edit):
        run(f"generate {problem} --seed 1 --jobs 3 --machines 2 -o data.txt")
        run(f"solve {problem} data.txt --json plan.json")
        plan = json.loads(Path("plan.json").read_text())
        edit(plan)
        Path("plan.json").write_text(json.dumps(plan))
        return run(f"check {problem} data.txt plan.json")

    return check_edited


def keeping(wanted):
    return lambda plan: plan.update(intervals=[row for row in plan["intervals"] if wanted(row)])


def delay(plan):
    for row in plan["intervals"]:
        row.update(start=row["start"] + 5, end=row["end"] + 5)


@pytest.mark.parametrize(
    ("problem", "edit", "status", "words"),
    [
        ("jobshop", keeping(lambda row: row["id"] < 2), 1, "has 2 of 6 operations, and leaves out J2.1, J2.2, J3.1"),
        ("jobshop", keeping(lambda row: row["id"] != 2), 1, "has 5 of 6 operations, and leaves out J2.1\n"),
        ("jobshop", keeping(lambda row: False), 1, "has 0 of 6 operations"),
        ("flexible-jobshop", keeping(lambda row: "@" not in row["name"]), 1, "leaves out the machine"),
        ("jobshop", lambda plan: plan.update(objective=7), 1, "the stored objective is 7, but the plan's own is"),
        ("jobshop", delay, 1, "the stored objective is"),
        ("jit-jobshop", lambda plan: plan.update(objective=plan["objective"] + 0.01), 1, "the stored objective is"),
        ("jobshop", lambda plan: plan.update(objective=[1, 2]), 1, "the stored objective is (1, 2)"),
        ("jobshop", lambda plan: plan.update(status="UNSAT"), 1, "the stored status is UNSAT"),
        ("jobshop", lambda plan: plan["intervals"][0].update(name="J9.9"), 2, "plan.json: the plan names 'J9.9'"),
        ("jobshop", lambda plan: plan["intervals"][0].update(name="J1.2"), 2, "has 'J1.2' more than once"),
    ],
)
def test_check_says_what_is_missing_or_misreported(checked, problem, edit, status, words):
    """Scenario 34: a bare "valid" is for a whole plan."""
    found, output, errors = checked(problem, edit)
    assert found == status and words in output + errors and "valid" not in output


@pytest.mark.parametrize(
    ("problem", "edit"),
    [
        ("jobshop", lambda plan: plan.update(objective=None, status=None)),
        ("jobshop", lambda plan: plan.update(intervals=[{**row, "id": 5 - row["id"]} for row in plan["intervals"]])),
        ("flexible-jobshop", keeping(lambda row: row["present"])),
        ("jit-jobshop", lambda plan: plan.update(objective=round(100 * plan["objective"]))),
    ],
    ids=["no claims", "another order", "only the chosen machines", "the model's units"],
)
def test_check_passes_a_whole_plan(checked, problem, edit):
    assert checked(problem, edit) == (0, "valid\n", "")


def test_check_reports_both_a_gap_and_a_breach(checked):
    def edit(plan):
        first, second = plan["intervals"] = plan["intervals"][:2]
        second.update(start=first["start"], end=first["start"] + second["end"] - second["start"])

    status, output, _ = checked("jobshop", edit)
    assert status == 1 and "invalid: 1 broken\nincomplete: the plan has 2 of 6" in output


def test_check_warns_of_an_optimum_that_it_can_beat(checked):
    status, output, errors = checked("jobshop", lambda plan: delay(plan) or plan.update(objective=None))
    assert (status, output) == (0, "valid\n") and "the stored status is OPTIMUM, but" in errors


def test_a_square_flow_shop_says_which_layout_was_taken(run):
    """Scenario 37: the rows, or the columns, are the jobs of the stored plan."""
    Path("square.txt").write_text("2 2\n1 2\n3 4\n")
    for flag, sizes in (("", [1, 3, 2, 4]), ("--rows machines", [1, 3, 2, 4]), ("--rows jobs", [1, 2, 3, 4])):
        status, _, errors = run(f"solve flowshop square.txt {flag} --json plan.json")
        plan = json.loads(Path("plan.json").read_text())
        assert status == 0 and [row["end"] - row["start"] for row in plan["intervals"]] == sizes
        assert ("Each row was taken as a machine" in errors and "--rows jobs" in errors) == (flag == "")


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
        ("solve jobshop good.txt --rows jobs", "jobshop does not take rows"),
        ("generate rcpsp --seed 1 --jobs 3 -o new.txt", "activities"),
    ],
)
def test_bad_input(run, line, words):
    Path("good.txt").write_text("2 1\n0 3\n0 4\n")
    Path("bad.txt").write_text("2 1\n0 3\n0 x\n")
    status, _, errors = run(line)
    assert status == 2 and words in errors
    assert sorted(os.listdir()) == ["bad.txt", "good.txt"]
