"""A catalog instance as one plain form, from which the peers' models are written."""

import math
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise

from bench import instances


@dataclass
class Task:
    modes: list  # (size, machine or None, demands)
    release: int = 0
    due: tuple | None = None  # the date, and the cost of each unit early and late


@dataclass
class Flat:
    """Tasks are in an order that agrees with the arcs. With no due date the objective is the makespan."""

    tasks: list
    arcs: list = field(default_factory=list)
    capacities: list = field(default_factory=list)
    renewable: list = field(default_factory=list)
    scale: int = 1

    @property
    def timed(self):
        return any(task.due for task in self.tasks)

    @property
    def horizon(self):
        dates = (max(task.release, task.due[0] if task.due else 0) for task in self.tasks)
        return max(dates) + sum(max(mode[0] for mode in task.modes) for task in self.tasks)

    @property
    def last(self):
        return sorted(set(range(len(self.tasks))) - {a for a, _ in self.arcs})

    @property
    def machines(self):
        """For each machine, its pairs (task, mode)."""
        found = {}
        for i, task in enumerate(self.tasks):
            for k, (_, machine, _) in enumerate(task.modes):
                found.setdefault(machine, []).append((i, k))
        return [pairs for machine, pairs in found.items() if machine is not None and len(pairs) > 1]


def read(file, case=""):
    problem, data, variant = instances.read(file, case)
    if problem.startswith("rcpsp"):
        tasks = [Task([(mode.duration, None, mode.demands) for mode in modes]) for modes in data.activities]
        return Flat(tasks, [(a, b) for a, b, _ in data.links], data.capacities, data.renewable)
    if isinstance(data, list):
        date = math.floor(variant.get("due_factor", 0) * sum(job.size for job in data))
        flat = Flat([Task([(job.size, 0, ())], job.release, (date, job.early, job.late)) for job in data])
    else:
        flat = Flat([])
        for j, job in enumerate(data.jobs):
            flat.arcs += pairwise(range(len(flat.tasks), len(flat.tasks) + len(job)))
            release = data.releases[j] if data.releases else 0
            flat.tasks += [Task([(size, m, ()) for m, size in step.options], release, step.due) for step in job]
    timed = [task for task in flat.tasks if task.due]
    while any(Fraction(rate * flat.scale).denominator > 1 for task in timed for rate in task.due[1:]):
        flat.scale *= 10
    for task in timed:
        task.due = (task.due[0], *(int(rate * flat.scale) for rate in task.due[1:]))
    return flat
