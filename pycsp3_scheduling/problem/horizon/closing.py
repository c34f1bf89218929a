"""Gives the open intervals of a problem a latest end."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache

from .. import deadline
from ..arithmetic import bounds
from ..expression import negation
from ..garbage import uncollected
from ..model import Constraint, Difference, Formula, Interval, Origin, Problem, Variable
from ..ranges import INTERVAL_MAX, Range

#: An open bound is INTERVAL_MAX less the sizes and dates that narrowed it. Above this, a bound counts as open.
FAR = INTERVAL_MAX // 2


def narrowed(interval: Interval, horizon: int | None = None) -> Interval | None:
    """The interval with each bound narrowed by the others; None when they cannot hold together.

    A `horizon` takes the place of its latest end.
    """
    end = interval.end if horizon is None else (interval.end[0], horizon)
    fastest = None if interval.intensity is None else max((value for _, value in interval.intensity), default=0)
    found = _narrowed_bounds(interval.start, end, interval.size, interval.length, fastest, interval.granularity)
    if found is None:
        return None
    return Interval(
        interval.name, *found, interval.optional, interval.intensity, interval.granularity, interval.hidden,
        interval.origin,
    )  # fmt: skip


@lru_cache(maxsize=1024)  # the modes of a task mostly have the same bounds
def _narrowed_bounds(
    start: Range, end: Range, size: Range, length: Range, fastest: int | None, granularity: int
) -> tuple[Range, Range, Range, Range] | None:
    """`fastest` is the greatest intensity, or None without one."""
    (s0, s1), (e0, e1), (z0, z1), (n0, n1) = start, end, size, length
    s0, z0, n0 = max(s0, 0), max(z0, 0), max(n0, 0)
    if fastest is None:
        n0, n1 = max(n0, z0), min(n1, z1)
    elif fastest:
        n0 = max(n0, -(-z0 * granularity // fastest))
    n0, n1 = max(n0, e0 - s1), min(n1, e1 - s0)
    s0, s1, e0, e1 = max(s0, e0 - n1), min(s1, e1 - n0), max(e0, s0 + n0), min(e1, s1 + n1)
    z0, z1 = (n0, n1) if fastest is None else (z0, min(z1, n1 * fastest // granularity))
    if s0 > s1 or e0 > e1 or z0 > z1 or n0 > n1:
        return None
    return (s0, s1), (e0, e1), (z0, z1), (n0, n1)


def placeholder(interval: Interval) -> Interval:
    """Stands for an interval that cannot be present. A constraint must say so.

    Its bounds are not single values, so that no expression takes them for constants.
    """
    return replace(interval, start=(0, 1), end=(0, 2), size=(0, 1), length=(0, 1), intensity=None)


def is_open(interval: Interval) -> bool:
    """Whether no latest end was declared. The task of a raw constraint is as open as the times that it follows."""
    if interval.hidden:
        return interval.end[1] >= FAR
    return interval.end[1] == INTERVAL_MAX and interval.end[0] < INTERVAL_MAX


def is_open_time(variable: Variable) -> bool:
    """Whether this is the `start_time` or the `end_time` of an open optional interval."""
    is_time = variable.role == "auxiliary" and variable.name.startswith(("start_time(", "end_time("))
    return is_time and variable.domain[-1][1] >= FAR


@uncollected()
def close(problem: Problem, horizon: int) -> Problem:
    """The problem with every open end at most `horizon`."""
    opened = [i for i, interval in enumerate(problem.intervals) if is_open(interval) and not interval.hidden]
    if not opened:
        return problem
    intervals, variables = list(problem.intervals), list(problem.variables)
    constraints = list(problem.constraints)
    for i in deadline.watched(opened):
        interval = intervals[i]
        closed = narrowed(interval, horizon)
        intervals[i] = closed or placeholder(interval)
        if closed is None:
            origin = replace(interval.origin, text=f"{interval.origin.text} with horizon={horizon}")
            constraints.append(Formula(negation(problem.presence(i)), origin=origin))

    view = replace(problem, intervals=intervals, variables=variables)  # type: ignore[arg-type]  # follows the lists
    last_end = max([horizon, *(x.end[1] for x in intervals if not x.hidden and x.end[1] >= FAR)])
    for v, variable in enumerate(variables):
        if is_open_time(variable):
            variables[v] = replace(variable, domain=((min(variable.domain[0][0], last_end), last_end),))
        elif variable.equals is not None:
            variables[v] = replace(variable, domain=(bounds(variable.equals, view.leaf_bounds),))
    _close_raw_tasks(view, intervals, variables)
    return replace(problem, intervals=tuple(intervals), variables=tuple(variables), constraints=tuple(constraints))


def _close_raw_tasks(view: Problem, intervals: list[Interval], variables: list[Variable]) -> None:
    """Narrows each open task of a raw constraint by the closed bounds of the expressions that it follows."""
    tasks = [i for i, interval in enumerate(intervals) if interval.hidden and is_open(interval)]
    if not tasks:
        return
    latest = {x.alias: x.domain[-1][1] for x in variables if x.alias}
    origins: dict[Origin, None] = {intervals[i].origin: None for i in tasks}
    ties: dict[int, list[Constraint]] = {i: [] for i in tasks}
    for rule in view.constraints:
        if rule.origin not in origins:
            continue
        if isinstance(rule, Difference) and rule.source and rule.source[1] in ties:
            ties[rule.source[1]].append(rule)
        elif isinstance(rule, Formula) and isinstance(rule.expr, tuple) and rule.expr[0] == "eq":
            left = rule.expr[1]
            if isinstance(left, tuple) and left[0] in ("start", "length") and left[1] in ties:
                ties[left[1]].append(rule)

    for i in tasks:
        task = intervals[i]
        most = {kind: latest.get((kind, i), getattr(task, kind)[1]) for kind in ("start", "length")}
        for rule in ties[i]:
            if isinstance(rule, Formula) and isinstance(rule.expr, tuple):
                kind = rule.expr[1][0]
                most[kind] = min(most[kind], bounds(rule.expr[2], view.leaf_bounds)[1])
            elif isinstance(rule, Difference):
                most["start"] = min(most["start"], bounds(rule.target or 0, view.leaf_bounds)[1] - rule.lag)
        start = (task.start[0], max(task.start[0], most["start"]))
        length = (task.length[0], max(task.length[0], most["length"]))
        intervals[i] = replace(task, start=start, length=length, size=length, end=(task.end[0], start[1] + length[1]))
