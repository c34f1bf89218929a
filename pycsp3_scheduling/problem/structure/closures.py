"""Reads calendars, and the formulas that keep one interval out of fixed periods."""

from __future__ import annotations

from collections import defaultdict
from typing import Literal

from .. import ranges
from ..deadline import watched
from ..expression import Expr, Tree
from ..model import Calendar, Problem
from ..ranges import Range
from .draft import Draft
from .formulas import ON_INTERVALS, excesses, guards_and_tests, guards_just, is_a, reads_only
from .parts import Closure

_Kind = Literal["start", "end", "extent"]


def read_closures(draft: Draft) -> tuple[Closure, ...]:
    avoiding: dict[tuple[_Kind, tuple[Range, ...]], dict[int, None]] = defaultdict(dict)
    for key, rule in draft.each(Calendar):
        avoiding[rule.kind, rule.periods][rule.interval] = None
        draft.take([key], "closures")
    spelled: dict[tuple[int, _Kind], list[Range]] = defaultdict(list)
    for key, expr in watched(draft.formulas()):
        if reads_only(expr, ON_INTERVALS) and (calendar := _calendar(draft.problem, expr)):
            spelled[calendar.interval, calendar.kind] += calendar.periods
            draft.take([key], "closures")
    for (interval, kind), periods in spelled.items():
        if periods:
            avoiding[kind, _merged(periods)][interval] = None
    return tuple(Closure(kind, periods, tuple(intervals)) for (kind, periods), intervals in avoiding.items())


def _merged(periods: list[Range]) -> tuple[Range, ...]:
    """Periods that only touch stay apart, for an interval of length 0 fits between them."""
    merged: list[Range] = []
    for u, v in sorted(periods):
        if merged and u < merged[-1][1]:
            merged[-1] = (merged[-1][0], max(v, merged[-1][1]))
        else:
            merged.append((u, v))
    return tuple(merged)


def _calendar(problem: Problem, expr: Tree) -> Calendar | None:
    guards, tests = guards_and_tests(expr)
    calendar = _holes(problem, tests[0]) if len(tests) == 1 else _extent(problem, *tests) if len(tests) == 2 else None
    if calendar and guards_just(problem, guards, [calendar.interval]):
        return calendar
    return None


def _holes(problem: Problem, test: Expr) -> Calendar | None:
    """Reads `start in values` and `start != value`, and the same of an end."""
    if isinstance(test, int) or len(test) != 3 or not (is_a("start", test[1]) or is_a("end", test[1])):
        return None
    relation, point, other = test
    if relation == "in":
        holes = ranges.subtract((problem.leaf_bounds(point),), other.ranges)
    elif relation == "ne" and isinstance(other, int):
        holes = ((other, other),)
    else:
        return None
    periods = ((lo, hi + 1) if point[0] == "start" else (lo - 1, hi) for lo, hi in holes)
    return Calendar(point[1], point[0], tuple(periods))


def _extent(problem: Problem, *tests: Expr) -> Calendar | None:
    """Reads `end <= u or start >= v`."""
    sides: dict[int, tuple[Tree, int]] = {}  # by the weight of the point: that point, and the date
    for sums in map(excesses, tests):
        if len(sums) == 1 and len(sums[0].weights) == 1:
            ((point, weight),) = sums[0].weights.items()
            if point[0] == "start" or point[0] == "end":
                sides[weight] = point, -weight * sums[0].constant
    if sides.keys() != {1, -1}:
        return None
    (early, u), (late, v) = sides[1], sides[-1]
    shortest, longest = problem.intervals[early[1]].length
    if early[1] != late[1] or (shortest < longest and (early[0], late[0]) != ("end", "start")):
        return None
    u += shortest if early[0] == "start" else 0
    v -= shortest if late[0] == "end" else 0
    return Calendar(early[1], "extent", ((u, v),)) if u < v else None
