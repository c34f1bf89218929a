"""Turns each cumul function into pools and sides of stocks."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from ....problem.deadline import watched
from ....problem.expression import Expr, plus, times
from ....problem.model import CumulBound
from ....problem.ranges import Range
from ....problem.structure.parts import Level
from ..wiring import Wiring
from .pools import PoolTimeline
from .stocks import StockTimeline

_UNLIMITED = 2**55  # the margin at a time that no limit covers


class _Bound(NamedTuple):
    """sign * level + allowance >= 0"""

    allowance: Expr
    during: int | Range | None


class Side(NamedTuple):
    """What `StockTimeline` is made from. The watchers come last in `during`, and are not in `after`."""

    steps: dict[int, int]
    offset: int
    bounded: bool
    during: list[int]
    after: list[int]


def wire_levels(wiring: Wiring) -> None:
    for level in watched(wiring.structure.levels):
        if any(term.kind == "time" and term.at > 0 and not isinstance(term.height, int) for term in level.terms):
            wiring.leftovers += [CumulBound(level.terms, *limit) for limit in level.limits]
            continue
        uppers = [_Bound(limit.upper, limit.during) for limit in level.limits if limit.upper is not None]
        lowers = [_Bound(times(x.lower, -1), x.during) for x in level.limits if x.lower is not None]
        for sign, bounds in ((-1, uppers), (1, lowers)):
            for group in _groups(bounds):
                _wire_side(wiring, level, sign, group)


def _groups(bounds: list[_Bound]) -> list[list[_Bound]]:
    """The bounds that can share a timeline: the constant ones, those of one expression, and the watchers."""
    groups: dict[object, list[_Bound]] = {}
    for bound in bounds:
        key = (
            "watchers" if isinstance(bound.during, int) else 0 if isinstance(bound.allowance, int) else bound.allowance
        )
        groups.setdefault(key, []).append(bound)
    return list(groups.values())


def _wire_side(wiring: Wiring, level: Level, sign: int, bounds: list[_Bound]) -> None:
    watchers = [(bound.during, bound.allowance) for bound in bounds if isinstance(bound.during, int)]
    offset = 0 if watchers or isinstance(bounds[0].allowance, int) else bounds[0].allowance
    fixed_changes: Counter[int] = Counter()
    during: dict[int, Expr] = {}
    after: dict[int, Expr] = {}
    for term in watched(level.terms):
        change = times(term.height, sign)
        if term.kind != "time":
            during[term.at] = plus(during.get(term.at, 0), 0 if term.kind == "end" else change)
            after[term.at] = plus(after.get(term.at, 0), 0 if term.kind == "pulse" else change)
        elif isinstance(change, int):
            fixed_changes[max(term.at, 0)] += change
        else:
            offset = plus(offset, change)
    intervals = [i for i in during if during[i] != 0 or after[i] != 0]
    steps = _steps(fixed_changes, [_Bound(0, None)] if watchers else bounds)
    offset_parameter = wiring.parameter(offset, during)
    if level.pool and min(steps.values()) >= 0:
        heights = [wiring.parameter(times(during[i], -1), [i]) for i in intervals]
        wiring.add(PoolTimeline(steps, offset_parameter, heights, wiring.values), intervals)
        if not isinstance(offset, int):  # with no task at some time, no claim would notice a negative capacity
            wiring.leftovers += [CumulBound((), None, bound.allowance, bound.during) for bound in bounds]
        return
    changes = [wiring.parameter(during[i], [i]) for i in intervals]
    changes += [wiring.parameter(times(allowance, -1), [i]) for i, allowance in watchers]
    side = Side(steps, offset_parameter, not watchers, changes, [wiring.parameter(after[i], [i]) for i in intervals])
    constants = {i: change for i in intervals if isinstance(change := during[i], int)}
    wiring.supplies[len(wiring.timelines)] = [i for i, change in constants.items() if change > 0 and after[i] == 0]
    if not watchers and sign > 0:
        wiring.consumers.update(i for i, change in constants.items() if change < 0)
    wiring.add(StockTimeline(side, wiring.values), [*intervals, *(i for i, _ in watchers)])


def _steps(fixed_changes: Counter[int], bounds: list[_Bound]) -> dict[int, int]:
    """The margin before any interval is placed, without the allowance if that is an expression."""
    opening: dict[int, list[int]] = {}
    closing: dict[int, list[int]] = {}
    for bound in bounds:
        allowance = bound.allowance if isinstance(bound.allowance, int) else 0
        begin, end = bound.during if isinstance(bound.during, tuple) else (0, None)
        if end is None or max(begin, 0) < end:
            opening.setdefault(max(begin, 0), []).append(allowance)
            if end is not None:
                closing.setdefault(end, []).append(allowance)
    steps: dict[int, int] = {}
    in_force: Counter[int] = Counter()
    level, last = 0, None
    for time in watched(sorted({0, *fixed_changes, *opening, *closing})):
        level += fixed_changes[time]
        in_force = in_force + Counter(opening.get(time, ())) - Counter(closing.get(time, ()))
        margin = level + min(in_force, default=_UNLIMITED)
        if margin != last:
            steps[time] = last = margin
    return steps
