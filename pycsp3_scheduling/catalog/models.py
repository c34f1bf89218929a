"""The models of the standard problems. Each returns the scale of its objective, which makes the costs whole."""

from __future__ import annotations

import math
from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise
from typing import Any

from pycsp3 import Sum, minimize, satisfy

from .. import (
    CumulFunction,
    IntervalVar,
    SeqNoOverlap,
    SequenceVar,
    alternative,
    chain,
    end_before_start,
    end_of,
    expr_max,
    makespan,
    presence_of,
    prev_arg,
    pulse,
    release_date,
    same_sequence,
    start_before_start,
    start_of,
)
from .data import Due, Job, Mode, Plane, Project, Shop


def _minimize_deviations(dues: Iterable[tuple[Any, Due]]) -> int:
    listed = list(dues)
    scale = 1
    while any((rate * scale).denominator > 1 for _, due in listed for rate in due[1:]):
        scale *= 10
    early = [int(due.early * scale) * expr_max(0, due.date - time) for time, due in listed]
    minimize(Sum(early + [int(due.late * scale) * expr_max(0, time - due.date) for time, due in listed]))
    return scale


def _operations(shop: Shop) -> tuple[list[list[IntervalVar]], list[SequenceVar]]:
    jobs: list[list[IntervalVar]] = []
    on_machine: dict[int, list[tuple[IntervalVar, int]]] = {}
    choices = []
    for j, operations in enumerate(shop.jobs):
        jobs.append([])
        for k, (options, _, family) in enumerate(operations):
            name, sizes = f"J{j + 1}.{k + 1}", [size for _, size in options]
            modes = [task := IntervalVar(name, size=(min(sizes), max(sizes)))]
            if len(options) > 1:
                modes = [IntervalVar(f"{name}@M{m + 1}", size=size, optional=True) for m, size in options]
                choices.append(alternative(task, modes))
            for mode, (machine, _) in zip(modes, options, strict=True):
                on_machine.setdefault(machine, []).append((mode, family))
            jobs[-1].append(task)
    machines = [
        SequenceVar([x for x, _ in tasks], [family for _, family in tasks] if shop.setups else None, f"M{m + 1}")
        for m, tasks in sorted(on_machine.items(), key=lambda item: item[0])
    ]
    satisfy(choices, [SeqNoOverlap(machine, shop.setups) for machine in machines])
    return jobs, machines


def _first_setups(first: list[int], setups: list[list[int]], machines: list[SequenceVar]) -> None:
    """Where no other family is a way round the first setup, it is a plain release date."""
    for machine in machines:
        for task, family in zip(machine, machine.types, strict=True):
            ready = release_date(task, first[family])
            plain = all(first[family] <= first[other] + row[family] for other, row in enumerate(setups))
            satisfy(ready if plain else (prev_arg(machine, task, first_value=-1) >= 0) | ready)


def shop(data: Shop, permutation: bool = False) -> int:
    """Each job runs its operations in order. With `permutation`, all machines take the jobs in one order."""
    jobs, machines = _operations(data)
    satisfy(
        [chain(job) for job in jobs],
        [release_date(job[0], date) for job, date in zip(jobs, data.releases or (), strict=False)],
        [same_sequence(a, b, a.intervals, b.intervals) for a, b in pairwise(machines) if permutation],
    )
    if data.first_setups and data.setups:
        _first_setups(data.first_setups, data.setups, machines)
    pairs = [pair for job, given in zip(jobs, data.jobs, strict=True) for pair in zip(job, given, strict=True)]
    if dues := [(end_of(task), operation.due) for task, operation in pairs if operation.due]:
        return _minimize_deviations(dues)
    minimize(makespan(job[-1] for job in jobs))
    return 1


def open_shop(data: Shop) -> int:
    jobs, _ = _operations(data)
    satisfy(SeqNoOverlap(SequenceVar(job, name=f"J{j + 1}")) for j, job in enumerate(jobs))
    minimize(makespan(task for job in jobs for task in job))
    return 1


def project(data: Project) -> int:
    tasks: list[IntervalVar] = []
    uses: list[tuple[IntervalVar, Mode]] = []
    for a, modes in enumerate(data.activities, data.first):
        sizes = [mode.duration for mode in modes]
        chosen = [task := IntervalVar(f"A{a}", size=(min(sizes), max(sizes)))]
        if len(modes) > 1:
            chosen = [IntervalVar(f"A{a}/{m + 1}", size=size, optional=True) for m, size in enumerate(sizes)]
            satisfy(alternative(task, chosen))
        tasks.append(task)
        uses += zip(chosen, modes, strict=True)
    satisfy(
        end_before_start(tasks[a], tasks[b]) if lag is None else start_before_start(tasks[a], tasks[b], lag)
        for a, b, lag in data.links
    )
    for r, (capacity, renewable) in enumerate(zip(data.capacities, data.renewable, strict=True)):
        demands = [(task, mode.demands[r]) for task, mode in uses if mode.demands[r]]
        if renewable:
            satisfy(CumulFunction([pulse(*demand) for demand in demands], name=f"R{r + 1}") <= capacity)
        else:
            satisfy(Sum(amount * presence_of(task) for task, amount in demands) <= capacity)
    followed = {a: None for a, b, lag in data.links if lag is None and a != b}
    minimize(makespan(task for a, task in enumerate(tasks) if a not in followed))
    return 1


def _one_machine(jobs: list[Job], date: int) -> int:
    tasks = [IntervalVar(f"J{j + 1}", size=job.size) for j, job in enumerate(jobs)]
    releases = [release_date(task, job.release) for task, job in zip(tasks, jobs, strict=True) if job.release]
    satisfy(SeqNoOverlap(SequenceVar(tasks, name="M1")), releases)
    return _minimize_deviations((end_of(x), Due(date, job.early, job.late)) for x, job in zip(tasks, jobs, strict=True))


def common_due_date(jobs: list[Job], due_factor: float | Fraction | None = None) -> int:
    """The due date is ⌊due_factor · total size⌋."""
    if due_factor is None or not 0 <= due_factor < 1000:
        raise ValueError("common-due-date needs a due factor of 0 or more, such as --due-factor 0.4")
    return _one_machine(jobs, math.floor(Fraction(str(due_factor)) * sum(job.size for job in jobs)))


def weighted_completion(jobs: list[Job]) -> int:
    return _one_machine(jobs, 0)


def aircraft_landing(planes: list[Plane]) -> int:
    """A landing takes the shortest separation, and the transitions hold the rest."""
    gaps = [gap for i, plane in enumerate(planes) for j, gap in enumerate(plane.separations) if i != j]
    size = min(gaps, default=1)
    landings = [IntervalVar(f"P{i + 1}", start=(x.earliest, x.latest), size=size) for i, x in enumerate(planes)]
    rest = [[(gap - size) * (i != j) for j, gap in enumerate(x.separations)] for i, x in enumerate(planes)]
    satisfy(SeqNoOverlap(SequenceVar(landings, name="runway"), rest))
    return _minimize_deviations((start_of(x), plane.due) for x, plane in zip(landings, planes, strict=True))
