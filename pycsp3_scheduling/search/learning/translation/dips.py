"""Gathers the capacities that a pool has in fixed periods, so that they make one resource and not one each."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from ....problem import ranges
from ....problem.deadline import watched
from ....problem.model import CumulBound, Problem, Term


class Dip(NamedTuple):
    """During [start, end), the capacity is lower by `depth`."""

    start: int
    end: int
    depth: int


class Pool(NamedTuple):
    """Pulses of fixed heights under a capacity with disjoint dips. It says just what its `rules` say together."""

    terms: tuple[Term, ...]
    capacity: int
    dips: list[Dip]
    rules: list[int]  # positions in `Problem.constraints`


def dipping_pools(problem: Problem) -> dict[int, Pool]:
    """The functions that have a capacity for some fixed period, by the position of each rule that gives them one."""
    capacities = {}
    for position, rule in enumerate(problem.constraints):
        if isinstance(rule, CumulBound) and isinstance(rule.upper, int) and not isinstance(rule.during, int):
            no_floor = rule.lower is None or (isinstance(rule.lower, int) and rule.lower <= 0)
            if no_floor and rule.upper >= 0:
                capacities[position] = (rule.terms, rule.during, rule.upper)
    by_terms: dict[tuple[Term, ...], dict[int, tuple[ranges.Range | None, int]]] = defaultdict(dict)
    if any(during for _, during, _ in capacities.values()):
        for position, (terms, during, upper) in watched(capacities.items()):
            by_terms[terms][position] = (during, upper)
    pools = {}
    for terms, limits in by_terms.items():
        heights = [t.height for t in terms if t.kind == "pulse" and isinstance(t.height, int) and t.height >= 0]
        periods = [(during, upper) for during, upper in limits.values() if during]
        if periods and len(heights) == len(terms):
            capacity = min([sum(heights), *(upper for during, upper in limits.values() if not during)])
            pools.update(dict.fromkeys(limits, Pool(terms, capacity, _dips(capacity, periods), list(limits))))
    return pools


def _dips(capacity: int, periods: list[tuple[ranges.Range, int]]) -> list[Dip]:
    """Where periods overlap, the least of their capacities holds."""
    times_at: dict[int, list[ranges.Range]] = defaultdict(list)
    for (start, end), upper in periods:
        if upper < capacity:
            times_at[upper].append((max(start, 0), end - 1))
    dips: list[Dip] = []
    covered: ranges.Ranges = ()
    for upper in watched(sorted(times_at)):
        times = ranges.subtract(ranges.union(times_at[upper]), covered)
        dips += [Dip(first, last + 1, capacity - upper) for first, last in times]
        covered = ranges.union([*covered, *times])
    return sorted(dips)
