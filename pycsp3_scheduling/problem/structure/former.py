"""Facts about the shape of a problem that several layers ask for."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from .. import ranges
from ..deadline import watched
from ..expression import Expr, linear
from ..model import Alternative, CumulBound, Difference, Problem, Span, Term
from .activities import alternative_members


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


def followers(problem: Problem) -> dict[int, int]:
    """The optional intervals that `synchronize` gives the start and the end of a mandatory one, each with that one."""
    ties = {(r.source, r.target): None for r in problem.constraints if isinstance(r, Difference) and r.lag == 0}
    modes = alternative_members(problem)
    grouped = {i: None for main, members in modes.items() for i in (main, *members)}
    found = {}
    for source, target in ties:
        if source and target and source[0] == "start" and target[1] not in grouped:
            a, b = source[1], target[1]
            tied = all(((kind, x), (kind, y)) in ties for kind in ("start", "end") for x, y in ((a, b), (b, a)))
            if tied and problem.intervals[b].optional and not problem.intervals[a].optional:
                found[b] = a
    return found


def end_read_by(expr: Expr) -> int | None:
    """The interval whose end this is, also as `end_of` gives it for an optional one."""
    if isinstance(expr, tuple) and expr[0] == "if" and expr[3] == 0 and not isinstance(expr[2], int):
        return int(expr[1][1]) if expr[1:3] == (("presence", expr[2][1]), ("end", expr[2][1])) else None
    return int(expr[1]) if isinstance(expr, tuple) and expr[0] == "end" else None


def makespan_members(problem: Problem) -> list[int]:
    """The intervals that end by the cost in every schedule, when that is a greatest end or one time."""
    if problem.objective is None or problem.objective.maximize:
        return []
    cost, last = problem.objective.expr, []
    for item in cost[1:] if isinstance(cost, tuple) and cost[0] == "max" else [cost]:
        terms, offset = linear(item)
        if (i := end_read_by(item)) is not None:
            last.append(i)
        elif len(terms) == 1 and next(iter(terms.values())) == 1:
            (term,) = terms
            if term[0] == "start" and offset >= problem.intervals[term[1]].length[1]:
                last.append(term[1])
    return ending_before(problem, last)


def ending_before(problem: Problem, last: Iterable[int]) -> list[int]:
    """These intervals, and those that surely end no later than a present one of them."""
    earlier: dict[int, list[int]] = defaultdict(list)
    for rule in problem.constraints:
        if isinstance(rule, Difference) and rule.source and rule.target:
            source, target = rule.source[1], rule.target[1]
            slack = rule.lag - (problem.intervals[source].length[1] if rule.source[0] == "start" else 0)
            if slack >= 0 and not problem.intervals[target].optional:
                earlier[target].append(source)
        elif isinstance(rule, (Alternative, Span)):
            earlier[rule.main] += rule.members
    reached = dict.fromkeys(last)
    stack = list(reached)
    while stack:
        for i in earlier[stack.pop()]:
            if i not in reached:
                reached[i] = None
                stack.append(i)
    return list(reached)
