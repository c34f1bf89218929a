"""Costs of time, and ranked objectives."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import pairwise
from typing import Any

from ..host import posting
from ..problem import containers
from ..problem.expression import Expr, extremum, minus
from ..problem.piecewise import PiecewiseLinear
from ..problem.ranges import INTERVAL_MAX
from . import inputs
from .accessors import when_present
from .calls import expression
from .intervals import IntervalVar
from .intervals import interval as checked


class Piecewise(PiecewiseLinear):
    """Linear between integer points (x, y), rounded down. Of two points with one x, the later holds at x."""

    def __init__(self, points: Iterable[tuple[int, int]], slope_before: int = 0, slope_after: int = 0) -> None:
        given = [inputs.pair(point, "a point of a Piecewise") for point in containers.group(points, "the points")]
        if containers.is_unordered(points):
            given.sort()
            if any(a[0] == b[0] for a, b in pairwise(given)):
                raise containers.unordered_error("two points with one x")
        if not given or any(a[0] > b[0] for a, b in pairwise(given)):
            raise ValueError("a Piecewise needs one point or more, in order of x")
        super().__init__(
            tuple(given), inputs.integer(slope_before, "slope_before"), inputs.integer(slope_after, "slope_after")
        )


@expression()
def earliness(interval: IntervalVar, due: Any) -> Expr:
    """max(0, due − end); 0 when the interval is absent."""
    date = inputs.expression(due, "the due date")
    if isinstance(date, int) and date > INTERVAL_MAX:  # the best end would lie beyond the range
        raise inputs.out_of_range(f"the due date of {checked(interval).label}", date)
    early = minus(date, checked(interval).attribute("end"))
    return when_present(interval, extremum("max", [early, 0]), 0)


@expression()
def tardiness(interval: IntervalVar, due: Any) -> Expr:
    """max(0, end − due); 0 when the interval is absent."""
    late = minus(checked(interval).attribute("end"), inputs.expression(due, "the due date"))
    return when_present(interval, extremum("max", [late, 0]), 0)


def _check_reach(task: IntervalVar, kind: str, f: PiecewiseLinear) -> None:
    """Refuses a cost that is least beyond the range of times, for a task that has no latest end to keep it nearer."""
    beyond = [(y, x) for x, y in f.points if x > INTERVAL_MAX]
    if beyond and task._record.end[1] == INTERVAL_MAX and (kind == "start" or kind == "end"):
        cost, date = min(beyond)
        if cost < f.bounds(0, INTERVAL_MAX)[0]:
            raise inputs.out_of_range(f"the {kind} of {task.label} at which the Piecewise is least", date)


def _evaluated(task: Any, kind: str, f: Any, absent_value: Any) -> Expr:
    if not isinstance(f, PiecewiseLinear):
        raise TypeError(f"f must be a Piecewise, not {f!r}")
    x = checked(task).attribute(kind)
    _check_reach(task, kind, f)
    plain = PiecewiseLinear(f.points, f.slope_before, f.slope_after)
    return when_present(task, f(x) if isinstance(x, int) else ("piecewise", x, plain), absent_value)


@expression()
def start_eval(interval: IntervalVar, f: Piecewise, absent_value: int = 0) -> Expr:
    """f(start); `absent_value` when the interval is absent."""
    return _evaluated(interval, "start", f, absent_value)


@expression()
def end_eval(interval: IntervalVar, f: Piecewise, absent_value: int = 0) -> Expr:
    """f(end); `absent_value` when the interval is absent."""
    return _evaluated(interval, "end", f, absent_value)


@expression()
def size_eval(interval: IntervalVar, f: Piecewise, absent_value: int = 0) -> Expr:
    """f(size); `absent_value` when the interval is absent."""
    return _evaluated(interval, "size", f, absent_value)


@expression()
def length_eval(interval: IntervalVar, f: Piecewise, absent_value: int = 0) -> Expr:
    """f(length); `absent_value` when the interval is absent."""
    return _evaluated(interval, "length", f, absent_value)


def minimize_ranked(*objectives: Any) -> Any:
    """Minimises the first objective, then the second among its optima, and so on."""
    ranked = list(objectives)
    if len(objectives) == 1 and inputs.is_collection(objectives[0]):
        ranked = containers.vector(objectives[0], "the objectives")
    if not ranked:
        raise ValueError("minimize_ranked needs one objective or more")
    return posting.optimize(ranked[0], True, ranked[1:], ranked=True)
