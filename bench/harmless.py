"""What a constraint costs that no good schedule breaks: 10 s on one core, with it and without.

`--only addition=nothing,calendar` or `--only file=NAME` runs a part.
"""

import statistics

from bench import instances, rich_sets
from bench.data import instance
from bench.runner import main
from bench.tables import group, markdown

FILES = [
    "jobshop/standard/abz7.txt", "flexible-jobshop/Mk10.fjs", "rcpsp/j12011_1.sm",
    "jit-jobshop/loose-equal/test1_20x10.txt", "weighted-completion seed=1 jobs=150 release_range=0.6",
    "rich/tardiness-setups/wt_sds_41.instance", "rich/vrptw/RC105.txt", "rich/blocking-jobshop/la21.txt",
]  # fmt: skip
ADDITIONS = ["calendar", "raw-line", "state-function"]
TOLERANCE = 2  # percent


def cases(quick):
    files, limit = (FILES[:2], 1) if quick else (FILES, 10)
    return [
        {"file": file, "addition": addition, "limit": limit} for file in files for addition in ("nothing", *ADDITIONS)
    ]


def _declare(file):
    """States the model afresh, and returns its mandatory intervals."""
    from pycsp3_scheduling import clear
    from pycsp3_scheduling.host import live

    clear()
    if file.startswith("rich/"):
        family = file.split("/")[1]
        rich_sets.state(family, rich_sets.read(family, instance(file)))
    else:
        instances.declare(file)
    return [x for x in live.model().handles if not x.optional and not x.is_fixed_start]


def _too_late(file, limit):
    """A time that no good schedule reaches: twice the end of the first one that is found."""
    from pycsp3_scheduling import last_result, solve

    _declare(file)
    solve(time_limit=limit, on_solution=lambda *_: True)
    return 2 * max(value.end for value in last_result().schedule.values() if value)


def measure(file, addition, limit, repetition):
    from pycsp3 import satisfy

    import pycsp3_scheduling as scheduling

    late, tasks = _too_late(file, limit), _declare(file)
    if addition == "calendar":
        satisfy(scheduling.forbid_extent(x, [(late, late + 1)]) for x in tasks)
    elif addition == "raw-line":
        satisfy(scheduling.start_time(tasks[1]) + scheduling.start_time(tasks[-2]) <= 2 * late)
    elif addition == "state-function":
        satisfy(scheduling.always_equal(scheduling.StateFunction("idle"), tasks[1], 0))
    scheduling.solve(time_limit=limit, seed=repetition)
    return {"cost": scheduling.last_result().objective}


def report(rows):
    table, losses = [], []
    for (file, _), runs in group(rows, "file", "repetition").items():
        costs = {run["addition"]: run["cost"] for run in runs}
        plain, cells = costs.get("nothing"), []
        for addition in ADDITIONS:
            if plain and addition in costs:
                losses.append(float("inf") if costs[addition] is None else 100 * (costs[addition] / plain - 1))
                cells.append(f"{losses[-1]:+.2f} %")
            else:
                cells.append(None)
        table.append([file, plain, *cells])
    text = markdown(["instance", "cost without", *ADDITIONS], table)
    if not losses:
        return text
    return (
        f"{text}\n\nOf {len(losses)} additions, {sum(loss <= TOLERANCE for loss in losses)} cost at most "
        f"{TOLERANCE} %. The median is {statistics.median(losses):+.2f} %, and the worst {max(losses):+.2f} %."
    )


if __name__ == "__main__":
    main(cases, measure, report)
