"""Precedences, chains and time windows. Each is true as soon as an interval that it names is absent."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import pairwise
from typing import Any

from ..host.expressions import IntervalExpr
from ..problem import containers, ranges
from ..problem.model import Calendar, Difference
from . import inputs
from .calls import Rule, constraint
from .intervals import IntervalVar, interval, lacks_order
from .intervals import intervals as interval_list


def _lag(a: Any, source: str, b: Any, target: str, delay: Any, *, exact: bool = False) -> Rule:
    first, second = (source, interval(a).index), (target, interval(b).index)
    lag = inputs.time(delay, "the delay")
    return (
        [Difference(first, second, lag), Difference(second, first, -lag)] if exact else Difference(first, second, lag)
    )


@constraint(IntervalExpr)
def start_at_start(a: IntervalVar, b: IntervalVar, delay: int = 0) -> Rule:
    """start(b) = start(a) + delay."""
    return _lag(a, "start", b, "start", delay, exact=True)


@constraint(IntervalExpr)
def start_at_end(a: IntervalVar, b: IntervalVar, delay: int = 0) -> Rule:
    """start(b) = end(a) + delay."""
    return _lag(a, "end", b, "start", delay, exact=True)


@constraint(IntervalExpr)
def end_at_start(a: IntervalVar, b: IntervalVar, delay: int = 0) -> Rule:
    """end(a) = start(b) + delay: a positive delay means overlap."""
    return _lag(b, "start", a, "end", delay, exact=True)


@constraint(IntervalExpr)
def end_at_end(a: IntervalVar, b: IntervalVar, delay: int = 0) -> Rule:
    """end(b) = end(a) + delay."""
    return _lag(a, "end", b, "end", delay, exact=True)


@constraint(IntervalExpr)
def start_before_start(a: IntervalVar, b: IntervalVar, delay: int = 0) -> Rule:
    """start(a) + delay ≤ start(b)."""
    return _lag(a, "start", b, "start", delay)


@constraint(IntervalExpr)
def start_before_end(a: IntervalVar, b: IntervalVar, delay: int = 0) -> Rule:
    """start(a) + delay ≤ end(b)."""
    return _lag(a, "start", b, "end", delay)


@constraint(IntervalExpr)
def end_before_start(a: IntervalVar, b: IntervalVar, delay: int = 0) -> Rule:
    """end(a) + delay ≤ start(b)."""
    return _lag(a, "end", b, "start", delay)


@constraint(IntervalExpr)
def end_before_end(a: IntervalVar, b: IntervalVar, delay: int = 0) -> Rule:
    """end(a) + delay ≤ end(b)."""
    return _lag(a, "end", b, "end", delay)


def _links(members: Any, delays: Any, *, exact: bool) -> Rule:
    if lacks_order(members):
        raise containers.unordered_error("the intervals of a chain")
    links = list(pairwise(interval_list(members)))
    if inputs.is_collection(delays):
        gaps = containers.vector(delays, "the delays")
    else:
        gaps = [0 if delays is None else delays] * len(links)
    if len(gaps) != len(links):
        raise ValueError(f"a chain with {len(links)} links needs as many delays, not {len(gaps)}")
    return [_lag(a, "end", b, "start", gap, exact=exact) for (a, b), gap in zip(links, gaps, strict=True)]


@constraint()
def chain(intervals: Iterable[IntervalVar], delays: int | Iterable[int] | None = None) -> Rule:
    """end(x[i]) + delays[i] ≤ start(x[i+1]), link by link: an absent member is not bridged."""
    return _links(intervals, delays, exact=False)


@constraint()
def strict_chain(intervals: Iterable[IntervalVar], delays: int | Iterable[int] | None = None) -> Rule:
    """end(x[i]) + delays[i] = start(x[i+1]), link by link."""
    return _links(intervals, delays, exact=True)


def _release(task: Any, time: Any) -> Difference:
    return Difference(None, ("start", interval(task).index), inputs.time(time, "the release date"))


def _deadline(task: Any, time: Any) -> Difference:
    return Difference(("end", interval(task).index), None, -inputs.time(time, "the deadline"))


@constraint()
def release_date(interval: IntervalVar, time: int) -> Rule:
    """start ≥ time."""
    return _release(interval, time)


@constraint()
def deadline(interval: IntervalVar, time: int) -> Rule:
    """end ≤ time."""
    return _deadline(interval, time)


@constraint(earliest="earliest_start", latest="latest_end")
def time_window(interval: IntervalVar, earliest_start: int, latest_end: int) -> Rule:
    """earliest_start ≤ start and end ≤ latest_end."""
    bounds = _release(interval, earliest_start), _deadline(interval, latest_end)
    inputs.ordered(bounds[0].lag, -bounds[1].lag, f"the time window of {interval.label}")
    return list(bounds)


def _check_room(task: IntervalVar, kind: str, period: tuple[int, int]) -> None:
    """Refuses a period that ends beyond the range of times, when the task could only come after it."""
    record = task._record
    earliest = record.start[0] if kind == "start" else record.end[0] - 1
    if not task.optional and record.end[1] == ranges.INTERVAL_MAX and period[0] <= earliest:
        raise inputs.out_of_range(f"the end of the period that {task.label} must wait for", period[1])


def _calendar(task: Any, kind: Any, periods: Any) -> Rule:
    index = interval(task).index
    merged: list[tuple[int, int]] = []
    for u, v in sorted(inputs.period(period, "a period") for period in containers.group(periods, "the periods")):
        if u >= v:
            raise ValueError(f"a forbidden period of {task.label} must begin before it ends, unlike ({u}, {v})")
        if merged and u < merged[-1][1]:  # periods that only touch leave room for an interval of length 0
            merged[-1] = (merged[-1][0], max(v, merged[-1][1]))
        elif v >= 0 and u <= ranges.INTERVAL_MAX:
            merged.append((u, v))
    if merged and merged[-1][1] > ranges.INTERVAL_MAX:
        _check_room(task, kind, merged[-1])
    return Calendar(index, kind, task._model.shared(tuple(merged))) if merged else 1


@constraint(periods="forbidden_periods")
def forbid_start(interval: IntervalVar, forbidden_periods: Iterable[tuple[int, int]]) -> Rule:
    """No period (u, v) has u ≤ start < v."""
    return _calendar(interval, "start", forbidden_periods)


@constraint(periods="forbidden_periods")
def forbid_end(interval: IntervalVar, forbidden_periods: Iterable[tuple[int, int]]) -> Rule:
    """No period (u, v) has u < end ≤ v."""
    return _calendar(interval, "end", forbidden_periods)


@constraint(periods="forbidden_periods")
def forbid_extent(interval: IntervalVar, forbidden_periods: Iterable[tuple[int, int]]) -> Rule:
    """Each period (u, v) has end ≤ u or v ≤ start. Length 0 is banned strictly inside only."""
    return _calendar(interval, "extent", forbidden_periods)
