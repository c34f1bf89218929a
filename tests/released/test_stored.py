"""Schedules and benchmark results that release 0.1.0 wrote still open, whole. Never write these files again."""

import json
import shutil
from pathlib import Path

import pytest

from bench import runner, store
from pycsp3_scheduling import Schedule, check, cli, last_result, solve
from tests.bench import toy

from . import workshop

FILES = Path(__file__).parent / "files"


def test_a_schedule_with_every_kind_of_decision():
    schedule = Schedule.from_json(FILES / "workshop-makespan.json")
    assert [(row["name"], row["start"], row["end"], row["present"]) for row in schedule.to_records()] == [
        ("cut", 3, 6, True),
        ("cut", 1, 3, True),
        (None, 0, 1, True),
        ("=焼成 <1>", 5, 9, True),
        ("polish", None, None, False),
    ]
    assert schedule.sizes == (3, 2, 1, 2, None)
    assert (schedule.values, schedule.heights, schedule.orders) == ({"shift": 1}, (2,), ((2, 1, 0),))
    assert schedule.states == (((1, 3, 0), (5, 9, 1)),)
    assert (schedule.status, schedule.objective) == ("OPTIMUM", 9)


@pytest.mark.parametrize("file", ["workshop-makespan", "workshop-ranked", "workshop-none", "orders"])
def test_nothing_is_lost_in_reading_and_writing_a_schedule(file):
    stored = json.loads((FILES / f"{file}.json").read_text())
    written = json.loads(Schedule.from_json(FILES / f"{file}.json").to_json())
    for key in stored.keys() - {"format"}:
        assert written[key] == stored[key]


@pytest.mark.parametrize(("objective", "best"), [("makespan", 9), ("ranked", (9, 19)), ("none", None)])
def test_a_schedule_still_fits_its_model(objective, best):
    workshop.declare(objective)
    schedule = Schedule.from_json(FILES / f"workshop-{objective}.json")
    assert check(schedule) == []
    solve(starting_point=schedule)
    assert last_result().objective == schedule.objective == best


def test_a_schedule_of_the_command_line_still_fits_its_instance(capsys):
    assert cli.main(["check", "jit-jobshop", str(FILES / "orders.txt"), str(FILES / "orders.json")]) == 0
    assert capsys.readouterr().out == "valid\n"


def test_benchmark_results_open_and_are_not_measured_again(tmp_path):
    results = Path(shutil.copy(FILES / "toy.jsonl", tmp_path))
    stored = [json.loads(line) for line in results.read_text().splitlines()[1:]]
    assert list(store.load(results).values()) == stored and len(stored) == 6
    runner.main(toy.cases, toy.measure, toy.report, repetitions=2, argv=["--results", str(results)])
    assert list(store.load(results).values()) == stored
    assert results.with_suffix(".md").read_text().splitlines()[2:] == [
        "| 2 | 6 |",
        "| 3 | 4 |",
        "| 2 | 7 |",
        "| 3 | 5 |",
    ]
