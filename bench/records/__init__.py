"""Schedules of the just-in-time job shops that cost less than the best in the papers, which end in 2021."""

import json
from dataclasses import replace
from itertools import combinations, pairwise
from pathlib import Path

from bench.data import instance

FOLDER = Path(__file__).parent


def keep(file, schedule, cost):
    path = FOLDER / file.replace("/", "--").replace(".txt", ".json")
    if not path.exists() or cost < json.loads(path.read_text())["objective"]:
        replace(schedule, objective=cost, orders=()).to_json(path)


def verified():
    """Each file with the cost of its record, worked out here from the instance, without the package."""
    for path in sorted(FOLDER.glob("*.json")):
        file = path.name.replace("--", "/").replace(".json", ".txt")
        _, machines, *numbers = map(float, instance(f"jit-jobshop/{file}").read_text().split())
        starts = [row["start"] for row in json.loads(path.read_text())["intervals"]]
        tasks = [(start, *numbers[5 * k : 5 * k + 5]) for k, start in enumerate(starts)]
        spans = [(start, start + size, machine) for start, machine, size, *_ in tasks]
        in_order = all(a[1] <= b[0] or (k + 1) % machines == 0 for k, (a, b) in enumerate(pairwise(spans)))
        apart = all(a[2] != b[2] or a[1] <= b[0] or b[1] <= a[0] for a, b in combinations(spans, 2))
        if not (in_order and apart and min(starts) >= 0 and 5 * len(starts) == len(numbers)):
            raise ValueError(f"{path.name} is not a schedule of {file}")
        costs = (max(early * (due - s - size), late * (s + size - due)) for s, _, size, due, early, late in tasks)
        yield file, round(sum(costs), 2)
