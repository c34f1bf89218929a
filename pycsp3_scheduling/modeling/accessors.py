"""Expressions on the attributes of intervals. Comparisons of them are not guarded: they see `absent_value`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ..host import live
from ..host.algebra import apply
from ..host.expressions import IntervalExpr, number
from ..problem import containers
from ..problem.expression import BEYOND, Expr, all_of, any_of, choice, extremum, minus, plus
from ..problem.model import Formula, Variable
from ..problem.ranges import INTERVAL_MAX
from . import inputs
from .calls import expression
from .intervals import IntervalVar, guarded
from .intervals import interval as checked
from .intervals import intervals as interval_list


def when_present(task: Any, then: Expr, absent_value: Any) -> Expr:
    return choice(checked(task).presence, then, inputs.expression(absent_value, "absent_value"))


def _attribute(task: Any, kind: str, absent_value: Any) -> Expr:
    return when_present(task, checked(task).attribute(kind), absent_value)


@expression()
def start_of(interval: IntervalVar, absent_value: int = 0) -> Expr:
    """The start; `absent_value` when the interval is absent."""
    return _attribute(interval, "start", absent_value)


@expression()
def end_of(interval: IntervalVar, absent_value: int = 0) -> Expr:
    """The end; `absent_value` when the interval is absent."""
    return _attribute(interval, "end", absent_value)


@expression()
def size_of(interval: IntervalVar, absent_value: int = 0) -> Expr:
    """The size; `absent_value` when the interval is absent."""
    return _attribute(interval, "size", absent_value)


@expression()
def length_of(interval: IntervalVar, absent_value: int = 0) -> Expr:
    """end − start; `absent_value` when the interval is absent."""
    return _attribute(interval, "length", absent_value)


@expression()
def presence_of(interval: IntervalVar) -> Expr:
    """1 when the interval is present, else 0."""
    return checked(interval).presence


@expression(a="interval1", b="interval2")
def overlap_length(interval1: IntervalVar, interval2: IntervalVar, absent_value: int = 0) -> Expr:
    """max(0, min(ends) − max(starts)); `absent_value` when either is absent."""
    both = checked(interval1), checked(interval2)
    shared = minus(
        *(extremum(op, (x.attribute(kind) for x in both)) for op, kind in (("min", "end"), ("max", "start")))
    )
    absent = inputs.expression(absent_value, "absent_value")
    return choice(all_of(x.presence for x in both), extremum("max", [shared, 0]), absent)


def _extremum(operator: str, args: tuple[Any, ...]) -> Expr:
    terms = list(args)
    if len(args) == 1 and inputs.is_collection(args[0]):
        terms = containers.group(args[0], f"the argument of expr_{operator}")
    if not terms:
        raise ValueError(f"expr_{operator} needs one argument or more")
    return apply(operator, *(inputs.expression(term, f"an argument of expr_{operator}") for term in terms))


@expression()
def expr_min(*args: Any) -> Expr:
    """The least of one or more expressions or ints."""
    return _extremum("min", args)


@expression()
def expr_max(*args: Any) -> Expr:
    """The greatest of one or more expressions or ints."""
    return _extremum("max", args)


def _first_start(tasks: list[IntervalVar]) -> Expr:
    return extremum("min", [choice(x.presence, x.attribute("start"), BEYOND) for x in tasks] or [0])


def _last_end(tasks: list[IntervalVar]) -> Expr:
    return extremum("max", [choice(x.presence, x.attribute("end"), 0) for x in tasks] or [0])


def _if_any(tasks: list[IntervalVar], then: Expr, absent_value: Any) -> Expr:
    return choice(any_of(x.presence for x in tasks), then, inputs.expression(absent_value, "absent_value"))


@expression()
def earliest_start(intervals: Iterable[IntervalVar], absent_value: int = INTERVAL_MAX) -> Expr:
    """The least start of the present ones; `absent_value` when none is present."""
    tasks = interval_list(intervals)
    return _if_any(tasks, _first_start(tasks), absent_value)


@expression()
def latest_end(intervals: Iterable[IntervalVar], absent_value: int = 0) -> Expr:
    """The greatest end of the present ones; `absent_value` when none is present."""
    tasks = interval_list(intervals)
    plain = type(absent_value) is int and absent_value == 0
    return _last_end(tasks) if plain else _if_any(tasks, _last_end(tasks), absent_value)


@expression()
def makespan(intervals: Iterable[IntervalVar]) -> Expr:
    """The greatest end of the present ones; 0 when none is present."""
    return _last_end(interval_list(intervals))


@expression()
def span_length(intervals: Iterable[IntervalVar], absent_value: int = 0) -> Expr:
    """The greatest end less the least start of the present ones; `absent_value` when none is present."""
    tasks = interval_list(intervals)
    return _if_any(tasks, minus(_last_end(tasks), _first_start(tasks)), absent_value)


def _raw(task: IntervalVar, kind: str) -> Expr:
    """Of an optional interval, a variable that is free when the interval is absent."""
    if not task.optional:
        return task.attribute(kind)
    length = task.attribute("length")
    if kind == "end" and isinstance(length, int):
        return plus(_raw(task, "start"), length)
    times = task._times = task._times or {}
    if kind not in times:
        model = live.model()
        times[kind] = model.own_variable(
            Variable(f"{kind}_time({task.label})", (getattr(task._record, kind),), "auxiliary")
        )
        tie = guarded([task], ("eq", task.attribute(kind), times[kind]))
        model.definitions.append(Formula(tie, origin=task._record.origin))
    found: Expr = times[kind]
    return found


@expression()
def start_time(interval: IntervalVar) -> Expr:
    """The start as a PyCSP3 variable; unspecified when the interval is absent."""
    return _raw(checked(interval), "start")


@expression()
def end_time(interval: IntervalVar) -> Expr:
    """The end as a PyCSP3 variable; unspecified when the interval is absent."""
    return _raw(checked(interval), "end")


def presence_time(interval: IntervalVar) -> IntervalExpr | int:
    """A 0/1 variable; the int 1 for a mandatory interval."""
    return number(interval.presence) if checked(interval).optional else 1
