"""The models of models/rich on the 57 public instances, with 10 s on one core, and on six large job shops.

Each schedule is judged by its set's own definition. `--only family=oven,vrptw` picks sets, `--only place=0,2`
picks files by their place in each set, and `--only large=False` leaves out the large job shops.
"""

import csv
import math
import statistics
from functools import cache

from bench import rich_sets
from bench.data import instance
from bench.runner import main
from bench.tables import group, markdown

LARGE = "large-jobshop"
PROMPT = 1  # seconds from the call, within which there should be a schedule


@cache
def known():
    """The rows of best-known.csv, by file."""
    with instance("rich/best-known.csv").open(newline="", encoding="utf-8") as stream:
        return {row["file"]: row for row in csv.DictReader(stream)}


def files():
    """The sets take turns, so that a part of the runs covers them evenly."""
    listed = [
        {"family": family, "file": row["file"], "place": place}
        for family, rows in group(known().values(), "set").items()
        for place, row in enumerate(rows)
    ]
    return sorted(listed, key=lambda case: (case["family"] == LARGE, case["place"]))


def cases(quick):
    chosen = [case for case in files() if case["place"] == 0 or not quick]
    return [{**case, "large": case["family"] == LARGE, "limit": 2 if quick else 10} for case in chosen]


def measure(family, file, limit, repetition, spelling=rich_sets.MODEL, **_):
    from pycsp3_scheduling import last_result, solve

    data = rich_sets.read(family, instance(f"rich/{file}"))
    stated = rich_sets.state(family, data, spelling)
    status = solve(time_limit=limit, seed=repetition).name
    result = last_result()
    cost = None if result.schedule is None else rich_sets.judged_cost(family, data, stated, result.schedule)
    _check_claims(known()[file], status, result, cost)
    return {"status": status, "cost": cost, "first": result.trace[0][0] if result.trace else None}


def _check_claims(published, status, result, cost):
    if status == "UNSAT" or (result.bound is not None and result.bound > int(published["upper"])):
        raise ValueError(f"{status} with the bound {result.bound}, and {published['upper']} is known")
    if cost is not None and not int(published["lower"] or 0) <= cost <= result.objective:
        raise ValueError(f"the judge finds {cost}, the model {result.objective}, and the bound is {published['lower']}")


def gap(row):
    """To the best known value, in percent; infinite without a schedule."""
    return math.inf if row["cost"] is None else 100 * (row["cost"] / int(known()[row["file"]]["upper"]) - 1)


def percent(value):
    return "no schedule" if value == math.inf else f"{value:+.2f} %"


SUMMARY = [
    "runs",
    "with a schedule",
    "median gap",
    "mean gap",
    f"first within {PROMPT} s",
    "latest first, s",
    "peak MB",
]


def summary(rows):
    """A run without a schedule counts as the worst in the median, and is left out of the mean."""
    found = [row for row in rows if row["cost"] is not None]
    return [
        len(rows),
        len(found),
        percent(statistics.median(map(gap, rows))),
        percent(statistics.mean(map(gap, found))) if found else None,
        sum(row["first"] <= PROMPT for row in found),
        max((row["first"] for row in found), default=None),
        round(max(row["peak_mb"] for row in rows)),
    ]


def by_instance(rows, *fields):
    table = [
        [*(row[field] for field in fields), known()[row["file"]]["upper"], row["cost"], percent(gap(row)), row["first"]]
        for row in sorted(rows, key=lambda row: (row["family"], row["place"]))
    ]
    return markdown([*fields, "best known", "ours", "gap", "first schedule, s"], table)


def report(rows):
    rich, large = [row for row in rows if not row["large"]], [row for row in rows if row["large"]]
    table = [[family, *summary(own)] for family, own in group(rich, "family").items()]
    if rich:
        table.append(["**all of these**", *summary(rich)])
    if large:
        table.append([LARGE, *summary(large)])
    coverage = f"These are {len(group(rows, 'file'))} of the {len(known())} files."
    return "\n\n".join([by_instance(rows, "file"), markdown(["set", *SUMMARY], table), coverage])


if __name__ == "__main__":
    main(cases, measure, report)
