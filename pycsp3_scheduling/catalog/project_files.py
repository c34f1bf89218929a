"""Readers of the project problems: PSPLIB, Patterson and ProGen/max."""

from __future__ import annotations

import re

from ..problem.files import FilePath, InputError
from .collection import pick, read_one
from .data import Mode, Project
from .text import LARGEST, Numbers, Row, rows_of


def project(path: FilePath, instance: int | None) -> Project:
    rows = rows_of(path)
    if not any(re.match(r"jobs \(incl|precedence relations", row.text, re.I) for row in rows):
        return read_one(path, instance, _patterson, rows)
    headers = [k for k, row in enumerate(rows) if re.match(r"jobs \(incl", row.text, re.I)]
    starts = [0, *headers[1:], len(rows)]
    k = pick(path, len(starts) - 1, instance)
    return _psplib(path, rows[starts[k] : starts[k + 1]])


def _patterson(numbers: Numbers) -> Project:
    count, resources = numbers.count("activities"), numbers.count("resources", 0)
    numbers.end_of_line("the numbers of activities and resources")
    found = Project([numbers.whole("a capacity") for _ in range(resources)], [True] * resources)
    numbers.end_of_line("the capacities")
    for a in range(count):
        found.activities.append([_mode(numbers, a + 1, resources)])
        successors = numbers.whole(f"the number of successors of activity {a + 1}", 0, count)
        found.links += [(a, numbers.whole("a successor", 1, count) - 1, None) for _ in range(successors)]
        numbers.end_of_line(f"activity {a + 1}")
    return found


def _mode(numbers: Numbers, activity: int, resources: int) -> Mode:
    duration = numbers.whole(f"the duration of activity {activity}")
    return Mode(duration, tuple(numbers.whole(f"a demand of activity {activity}") for _ in range(resources)))


def _psplib(path: FilePath, rows: list[Row]) -> Project:
    def find(caption: str) -> int:
        for k, row in enumerate(rows):
            if "".join(row.words).lower().lstrip("-").startswith(caption.replace(" ", "").lower()):
                return k
        raise InputError(path, rows[-1].line, f"the line {caption!r} is missing: the file may be cut short")

    def stated(caption: str) -> Numbers:
        row = rows[find(caption)]
        numbers = Numbers(
            path,
            [Row(row.line, words) for words in [row.text.partition(":")[2].split()] if words],
            titled=False,
        )
        numbers.line = row.line
        return numbers

    def section(caption: str) -> Numbers:
        below = rows[find(caption) + 1 :]
        end = next((k for k, row in enumerate(below) if row.words[0].startswith("***")), len(below))
        return Numbers(path, below[:end])

    count = stated("jobs").count("activities")
    kinds = [stated(caption).count(f"{caption} resources", 0) for caption in ("renewable", "nonrenewable")]
    stated("doubly").whole("the number of doubly constrained resources, which are not supported,", 0, 0)
    found, mode_counts = Project([], [True] * kinds[0] + [False] * kinds[1]), []
    numbers = section("PRECEDENCE RELATIONS")
    for a in range(count):
        numbers.whole("the number of the activity", a + 1, a + 1)
        mode_counts.append(numbers.count(f"modes of activity {a + 1}"))
        successors = numbers.whole(f"the number of successors of activity {a + 1}", 0, count)
        found.links += [(a, numbers.whole("a successor", 1, count) - 1, None) for _ in range(successors)]
        numbers.end_of_line(f"the successors of activity {a + 1}")
    numbers.end()
    numbers = section("REQUESTS/DURATIONS")
    for a, modes in enumerate(mode_counts):
        numbers.whole("the number of the activity", a + 1, a + 1)
        found.activities.append([])
        for m in range(modes):
            numbers.row(f"mode {m + 1} of activity {a + 1}", 2 + sum(kinds))
            numbers.whole("the number of the mode", m + 1, m + 1)
            found.activities[-1].append(_mode(numbers, a + 1, sum(kinds)))
    numbers.end()
    numbers = section("RESOURCEAVAILABILITIES")
    found.capacities = [numbers.whole("a capacity") for _ in found.renewable]
    numbers.end()
    return found


def with_lags(path: FilePath, instance: int | None) -> Project:
    return read_one(path, instance, _progen)


def _progen(numbers: Numbers) -> Project:
    count, resources = numbers.count("activities") + 2, numbers.count("resources", 0)
    while numbers.rows_left and numbers.rows_left[0].line == numbers.line:
        numbers.whole("the number of resources of another kind, which are not supported,", 0, 0)
    found = Project([], [True] * resources, first=0)
    for a in range(count):
        numbers.whole("the number of the activity", a, a)
        numbers.whole("the number of modes", 1, 1)
        degree = numbers.whole(f"the number of successors of activity {a}", 0, count)
        successors = [numbers.whole("a successor", 0, count - 1) for _ in range(degree)]
        found.links += [(a, b, numbers.whole("a lag", -LARGEST)) for b in successors]
        numbers.end_of_line(f"the lags of activity {a}")
    for a in range(count):
        numbers.row(f"activity {a}", 3 + resources)
        numbers.whole("the number of the activity", a, a)
        numbers.whole("the number of the mode", 1, 1)
        found.activities.append([_mode(numbers, a, resources)])
    found.capacities = [numbers.whole("a capacity") for _ in range(resources)]
    return found
