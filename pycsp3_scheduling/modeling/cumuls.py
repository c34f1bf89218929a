"""Cumulative functions: sums of pulses and steps over the times t ≥ 0."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from ..host import live
from ..host.algebra import apply
from ..host.expressions import ComparesItself, IntervalExpr, whole
from ..problem import containers, wording
from ..problem.expression import Expr, all_of, choice, plus, times, total
from ..problem.model import CumulBound, Term, Variable
from ..problem.ranges import INTERVAL_MAX
from . import inputs
from .accessors import when_present
from .calls import Rule, as_tree, constraint, describe, expression, keywords, origin_of
from .constraint_lists import ConstraintList
from .intervals import IntervalVar, paired
from .intervals import interval as checked
from .intervals import intervals as interval_list
from .states import StateConstraint, StateFunction, state_rule

_CALLS = {"pulse": "pulse", "start": "step_at_start", "end": "step_at_end", "time": "step_at"}


class CumulConstraint(IntervalExpr):
    """A bound on a cumul function."""


class _CumulConstraints(ConstraintList, CumulConstraint):
    """What `SeqCumulative` gives."""


class CumulHeightExpr(IntervalExpr):
    """The value of a cumul function at one time."""


class CumulFunction(ComparesItself):
    """A sum of terms. `+` and `-` give a new function; the terms of an absent interval are 0.

    `f <= c` and `f < c` also keep f at 0 or more. `f >= c` and `f > c` hold at every time from 0 on.
    """

    __array_ufunc__ = None

    def __init__(self, expressions: Iterable[CumulFunction] = (), name: str | None = None) -> None:
        self.name = inputs.label(name, "the name of a cumul function")
        self._model = live.model().activate()
        parts = containers.group(expressions, "the terms of a cumul function")
        self._terms: tuple[Term, ...] = tuple(term for part in parts for term in terms_of(part))
        self._lineage: object = object()  # a function and those that `+=` makes of it count as one
        self._model.cumul_functions[self._lineage] = None

    @classmethod
    def _of(cls, terms: tuple[Term, ...], parent: CumulFunction | None = None) -> Any:
        made = cls.__new__(cls)
        made._terms, made._model = terms, live.model().activate()
        made.name, made._lineage = (parent.name, parent._lineage) if parent else (None, None)
        return made

    @property
    def expressions(self) -> list[CumulExpr]:
        return [CumulExpr._of((term,)) for term in self._terms]

    def get_intervals(self) -> list[IntervalVar]:
        return [self._model.handles[i] for i in dict.fromkeys(t.at for t in self._terms if t.kind != "time")]

    def __add__(self, other: Any) -> CumulFunction:
        total: CumulFunction = CumulFunction._of(terms_of(self) + terms_of(other), self)
        return total

    __radd__ = __add__

    def __neg__(self) -> Any:
        return self._of(tuple(replace(term, height=apply("neg", term.height)) for term in terms_of(self)))

    def __sub__(self, other: Any) -> CumulFunction:
        return self.__add__(-CumulFunction._of(terms_of(other)))

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def _bound(self, symbol: str, limit: Any) -> CumulConstraint:
        origin = origin_of(f"{self!r} {symbol} {describe(limit)}")
        value, strict = inputs.expression(limit, "the bound of a cumul function"), len(symbol) == 1
        bounds = (0, plus(value, -strict)) if symbol[0] == "<" else (plus(value, int(strict)), None)
        return CumulConstraint(as_tree(_bounded(self, *bounds), origin), origin)

    def __le__(self, limit: Any) -> CumulConstraint:
        return self._bound("<=", limit)

    def __lt__(self, limit: Any) -> CumulConstraint:
        return self._bound("<", limit)

    def __ge__(self, limit: Any) -> CumulConstraint:
        return self._bound(">=", limit)

    def __gt__(self, limit: Any) -> CumulConstraint:
        return self._bound(">", limit)

    def __eq__(self, other: object) -> bool:
        if whole(other) is not None or isinstance(other, IntervalExpr):
            raise TypeError("a cumul function takes <=, <, >= and >; for equality use cumul_range or always_in")
        return self is other

    __hash__ = object.__hash__

    def __repr__(self) -> str:
        view = self._model.view()

        def word(term: Term) -> str:
            at = term.at if term.kind == "time" else view.label(term.at)
            return f"{_CALLS[term.kind]}({at}, {wording.expression(view, term.height)})"

        return self.name or wording.listing(map(word, self._terms), " + ") or "0"


class CumulExpr(CumulFunction):
    """One term, which is a function too."""


def terms_of(function: Any) -> tuple[Term, ...]:
    if whole(function) == 0:  # Python's sum of no terms
        return ()
    if not isinstance(function, CumulFunction):
        raise TypeError(f"a cumul function is expected, such as a sum of pulses, not {function!r}")
    if function._model is not live.model():
        raise ValueError(f"the cumul function {function!r} {live.STALE}")
    return function._terms


def _bounded(function: Any, lower: Expr | None, upper: Expr | None, during: Any = None) -> CumulBound:
    terms = terms_of(function)
    live.model().cumul_functions[getattr(function, "_lineage", None) or terms] = None
    return CumulBound(terms, lower, upper, during, getattr(function, "name", None))


def _term(kind: Any, task: Any, height: Any, height_min: Any, height_max: Any) -> CumulExpr:
    what = f"the height of {_CALLS[kind]}({checked(task).label})"
    if height_min is None and height_max is None and inputs.is_collection(height):
        height, (height_min, height_max) = None, inputs.bounds(height, what)
    if (height is None) == (height_min is None) or (height_min is None) != (height_max is None):
        raise ValueError(f"{what} must be given either as height, or as both height_min and height_max")
    if height is not None:
        made: CumulExpr = CumulExpr._of((Term(kind, task.index, inputs.expression(height, what)),))
        return made
    lo, hi = inputs.ordered(inputs.integer(height_min, what), inputs.integer(height_max, what), what)
    leaf = live.model().own_variable(Variable(f"height_of({task.label})", ((lo, hi),), "height"))
    decided: CumulExpr = CumulExpr._of((Term(kind, task.index, leaf),))
    live.model().heights[leaf] = decided
    return decided


def pulse(interval: IntervalVar, height: Any = None, height_min: Any = None, height_max: Any = None) -> CumulExpr:
    """`height` on [start, end). With `height_min` and `height_max` the height is a decision."""
    return _term("pulse", interval, height, height_min, height_max)


def step_at_start(
    interval: IntervalVar, height: Any = None, height_min: Any = None, height_max: Any = None
) -> CumulExpr:
    """`height` from the start on. It counts at length 0 too."""
    return _term("start", interval, height, height_min, height_max)


def step_at_end(interval: IntervalVar, height: Any = None, height_min: Any = None, height_max: Any = None) -> CumulExpr:
    """`height` from the end on. It counts at length 0 too."""
    return _term("end", interval, height, height_min, height_max)


def step_at(time: int, height: Any) -> CumulExpr:
    """`height` from a fixed time on."""
    term = Term("time", inputs.time(time, "the time of a step"), inputs.expression(height, "the height of a step"))
    made: CumulExpr = CumulExpr._of((term,))
    return made


def _limits(lower: Any, upper: Any) -> tuple[Expr, Expr]:
    lo, hi = inputs.expression(lower, "min_val"), inputs.expression(upper, "max_val")
    return inputs.ordered(lo, hi, "the range") if isinstance(lo, int) and isinstance(hi, int) else (lo, hi)


@constraint(CumulConstraint, min="min_val", max="max_val")
def cumul_range(cumul: CumulFunction, min_val: Any, max_val: Any) -> Rule:
    """min_val ≤ f(t) ≤ max_val at every time t ≥ 0."""
    return _bounded(cumul, *_limits(min_val, max_val))


def _always_in(
    resource: Any,
    interval_or_range: Any,
    min_val: Any,
    max_val: Any,
    is_start_aligned: bool = False,
    is_end_aligned: bool = False,
) -> Rule:
    if isinstance(resource, StateFunction):
        states = inputs.ordered(inputs.integer(min_val, "min_val"), inputs.integer(max_val, "max_val"), "the range")
        return state_rule(resource, interval_or_range, "within", states)
    if inputs.is_collection(interval_or_range):
        window = inputs.ordered(*inputs.period(interval_or_range, "the range of times"), "the range of times")
        lower, upper = _limits(min_val, max_val)
        needs_a_task = isinstance(lower, int) and lower > 0 and all(t.kind == "pulse" for t in terms_of(resource))
        if needs_a_task and window[0] < window[1] and window[1] > INTERVAL_MAX:
            raise inputs.out_of_range("the period that tasks must cover", window)
        return _bounded(resource, lower, upper, window)
    return _bounded(resource, *_limits(min_val, max_val), checked(interval_or_range).index)


_always_in.__name__ = "always_in"
_LEVEL_IN, _STATE_IN = constraint(CumulConstraint)(_always_in), constraint(StateConstraint)(_always_in)


@keywords(
    cumul="resource", func="resource", state_func="resource", range="interval_or_range",
    interval="interval_or_range", min="min_val", max="max_val",
)  # fmt: skip
def always_in(
    resource: CumulFunction | StateFunction,
    interval_or_range: IntervalVar | tuple[int, int],
    min_val: Any,
    max_val: Any,
    is_start_aligned: bool = False,
    is_end_aligned: bool = False,
) -> IntervalExpr:
    """The level of a cumul function, or each state that is met, is in the range during the interval.

    For a cumul function a pair (u, v) may stand for the times [u, v). True when the interval is absent
    or has length 0. The flags do nothing.
    """
    return (_STATE_IN if isinstance(resource, StateFunction) else _LEVEL_IN)(
        resource, interval_or_range, min_val, max_val
    )


@constraint(_CumulConstraints)
def SeqCumulative(intervals: Iterable[IntervalVar], heights: Iterable[Any], capacity: Any) -> Rule:
    """The sum of `pulse(interval, height)` is at most `capacity`."""
    tasks = interval_list(intervals)
    given = paired(intervals, tasks, heights, "the heights")
    if len(tasks) != len(given):
        raise ValueError(f"SeqCumulative got {len(tasks)} intervals and {len(given)} heights")
    terms = [
        Term("pulse", x.index, inputs.expression(h, f"the height of {x.label}"))
        for x, h in zip(tasks, given, strict=True)
    ]
    return _bounded(CumulFunction._of(tuple(terms)), 0, inputs.expression(capacity, "the capacity"))


def _level(task: Any, point: str, function: Any, absent_value: Any) -> Expr:
    now, handles = checked(task).attribute(point), live.model().handles
    shares = []
    for term in terms_of(function):
        if term.kind == "time":
            shares.append(times(("le", term.at, now), term.height))
            continue
        other = handles[term.at]
        rise = other.attribute("end" if term.kind == "end" else "start")
        tests = [other.presence, 1 if rise == now else ("le", rise, now)]
        if term.kind == "pulse":
            tests.append(0 if other.attribute("end") == now else ("lt", now, other.attribute("end")))
        shares.append(times(all_of(tests), term.height))
    return when_present(task, total(shares), absent_value)


@expression(CumulHeightExpr)
def height_at_start(interval: IntervalVar, cumul: CumulFunction, absent_value: int = 0) -> Expr:
    """The whole function's value at the start, after all changes at that instant."""
    return _level(interval, "start", cumul, absent_value)


@expression(CumulHeightExpr)
def height_at_end(interval: IntervalVar, cumul: CumulFunction, absent_value: int = 0) -> Expr:
    """The whole function's value at the end, after all changes at that instant."""
    return _level(interval, "end", cumul, absent_value)


@expression()
def height_of(term: CumulExpr) -> Expr:
    """The height of one term; 0 when its interval is absent."""
    terms = terms_of(term)
    if len(terms) != 1:
        raise TypeError(f"height_of takes one term, such as a pulse, not {term!r}")
    presence = 1 if terms[0].kind == "time" else live.model().handles[terms[0].at].presence
    return choice(presence, terms[0].height, 0)
