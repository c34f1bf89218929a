"""Costs of time, and ranked objectives."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import pairwise
from typing import Any

from ..host import posting
from ..problem.expression import Expr, extremum, minus
from ..problem.piecewise import PiecewiseLinear
from . import inputs
from .accessors import when_present
from .calls import expression
from .intervals import IntervalVar
from .intervals import interval as checked


class Piecewise(PiecewiseLinear):
    """Linear between integer points (x, y), rounded down. Of two points with one x, the later holds at x."""

    def __init__(self, points: Iterable[tuple[int, int]], slope_before: int = 0, slope_after: int = 0) -> None:
        given = tuple(inputs.pair(point, "a point of a Piecewise") for point in inputs.items(points, "the points"))
        if not given or any(a[0] > b[0] for a, b in pairwise(given)):
            raise ValueError("a Piecewise needs one point or more, in order of x")
        super().__init__(
            given, inputs.integer(slope_before, "slope_before"), inputs.integer(slope_after, "slope_after")
        )


@expression()
def earliness(interval: IntervalVar, due: Any) -> Expr:
    """max(0, due − end); 0 when the interval is absent."""
    early = minus(inputs.expression(due, "the due date"), checked(interval).attribute("end"))
    return when_present(interval, extremum("max", [early, 0]), 0)


@expression()
def tardiness(interval: IntervalVar, due: Any) -> Expr:
    """max(0, end − due); 0 when the interval is absent."""
    late = minus(checked(interval).attribute("end"), inputs.expression(due, "the due date"))
    return when_present(interval, extremum("max", [late, 0]), 0)


def _evaluated(task: Any, kind: str, f: Any, absent_value: Any) -> Expr:
    if not isinstance(f, PiecewiseLinear):
        raise TypeError(f"f must be a Piecewise, not {f!r}")
    x = checked(task).attribute(kind)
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
    ranked = list(objectives[0]) if len(objectives) == 1 and inputs.is_collection(objectives[0]) else objectives
    if not ranked:
        raise ValueError("minimize_ranked needs one objective or more")
    return posting.optimize(ranked[0], True, ranked[1:], ranked=True)
