"""Reads the terms of the cost that depend on neighbours alone."""

from __future__ import annotations

from collections import defaultdict
from operator import add
from typing import NamedTuple

from ..deadline import watched
from ..model import Problem
from .formulas import Sum
from .machines import by_sequence
from .neighbours import neighbour_in, table_of
from .parts import Machine, Travel


class _Charge(NamedTuple):
    side: str
    position: int
    optional: bool
    weight: int
    table: tuple[int, ...]


def read_travel(problem: Problem, cost: Sum, machines: list[Machine]) -> None:
    machine_of = by_sequence(machines)
    if not machine_of:
        return
    charges: dict[int, list[_Charge]] = defaultdict(list)
    for term, weight in watched(cost.weights.items()):
        neighbour = neighbour_in(term)
        if neighbour and neighbour.sequence in machine_of and (table := table_of(problem, term, neighbour)):
            position = machine_of[neighbour.sequence]
            optional = problem.intervals[machines[position].members[neighbour.position]].optional
            charges[position].append(_Charge(neighbour.side, neighbour.position, optional, weight, table))
    known: dict[tuple[_Charge, ...], Travel] = {}  # the vehicles of a fleet share one record
    for position, each in charges.items():
        if (travel := known.get(key := tuple(each))) is None:
            travel = known[key] = _travel(len(machines[position].members), each)
        machines[position] = machines[position]._replace(travel=travel)


def _travel(count: int, charges: list[_Charge]) -> Travel:
    nothing = [0] * (count + 1)
    rows = {"next": [nothing] * count, "prev": [nothing] * count}
    for side, position, optional, weight, table in watched(charges):
        absent = table[position] if optional else 0
        row = [known + weight * (value - absent) for known, value in zip(rows[side][position], table, strict=True)]
        row[position] = 0
        rows[side][position] = row
    *arriving, opening = zip(*rows["prev"], strict=True)
    between = tuple(tuple(map(add, *pair)) for pair in zip(rows["next"], arriving, strict=True))
    return Travel(between, opening, closing=tuple(row[count] for row in rows["next"]))
