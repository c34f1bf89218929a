"""A plan: the decisions that a user already has, whole or in part."""

from __future__ import annotations

import numbers
import reprlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from . import containers
from .model import Problem
from .schedule import Names, Schedule
from .solution import Segment


class Given(NamedTuple):
    """A present interval of a plan; None is left free."""

    start: int
    end: int | None = None
    size: int | None = None


@dataclass
class Plan:
    """By index in the problem. An interval that maps to None is absent."""

    intervals: dict[int, Given | None] = field(default_factory=dict)
    values: dict[int, int] = field(default_factory=dict)
    orders: dict[int, tuple[int, ...]] = field(default_factory=dict)
    segments: dict[int, tuple[Segment, ...]] = field(default_factory=dict)


def check_plan(source: Any, what: str) -> None:
    if not isinstance(source, Mapping):
        raise TypeError(
            f"{what} is a Schedule or a mapping from intervals to starts, not {reprlib.repr(source)}: "
            "write dict(zip(intervals, starts)), or .to_dict() for a Series"
        )


def read_plan(problem: Problem, source: Any, only: Iterable[int] | None = None) -> Plan:
    """Reads a `Schedule`, or a mapping from intervals or their names to starts, values or None."""
    check_plan(source, "a plan")
    names = Names([x.name for x in problem.intervals if not x.hidden])
    plan = _of_schedule(names, source, only) if isinstance(source, Schedule) else _of_mapping(names, source)
    if only is not None:
        for index in only:
            if index not in plan.intervals:
                raise ValueError(f"the plan has no value for {problem.label(index)}")
        plan.intervals = {index: plan.intervals[index] for index in only}
    elif isinstance(source, Schedule) and isinstance(problem.variables, tuple):
        _add_other_decisions(problem, names, source, plan)
    return plan


def _of_schedule(names: Names, schedule: Schedule, only: Iterable[int] | None) -> Plan:
    plan = Plan()
    for k, (name, placement) in enumerate(zip(schedule.names, schedule.placements, strict=True)):
        try:
            index = k if k < len(names.names) and names.names[k] == name else _find(names, name)
        except ValueError:
            if only is None:
                raise
            continue
        plan.intervals[index] = placement and Given(*placement)
    return plan


def _add_other_decisions(problem: Problem, names: Names, schedule: Schedule, plan: Plan) -> None:
    stored = dict(schedule.variables)
    plan.values = {v: stored[x.name] for v, x in enumerate(problem.variables) if x.role == "user" and x.name in stored}
    if tuple(names.names) != schedule.names:
        return  # the rest is stored by position, which another model need not share
    heights = [v for v, x in enumerate(problem.variables) if x.role == "height"]
    if len(heights) == len(schedule.heights):
        plan.values |= dict(zip(heights, schedule.heights, strict=True))
    sequences = [q for q, x in enumerate(problem.sequences) if not x.hidden]
    if len(sequences) == len(schedule.orders):
        plan.orders = dict(zip(sequences, schedule.orders, strict=True))
    if len(problem.state_functions) == len(schedule.states):
        plan.segments = dict(enumerate(schedule.states))


def _find(names: Names, key: Any) -> int:
    try:
        return names.index(key)
    except KeyError as error:
        several = isinstance(error.args[0], str) and error.args[0].startswith("several")
        raise ValueError(
            error.args[0] if several else f"the plan names {key!r}, and the model has no such interval"
        ) from None


def _whole(value: Any, key: Any) -> int:
    value = containers.scalar(value)
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or not float(value).is_integer():
        raise TypeError(f"the start of {getattr(key, 'label', key)} must be a whole number, not {value!r}")
    return int(value) if isinstance(value, numbers.Integral) else int(float(value))


def _of_mapping(names: Names, source: Mapping[Any, Any]) -> Plan:
    plan = Plan()
    for key, value in source.items():
        index = _find(names, key)
        if value is None or not getattr(value, "present", True):
            plan.intervals[index] = None
        elif hasattr(value, "start") and hasattr(value, "end"):
            plan.intervals[index] = Given(_whole(value.start, key), _whole(value.end, key))
        elif containers.is_container(value) and not isinstance(value, range):
            start, end = containers.fields(value, f"the start and end of {getattr(key, 'label', key)}", 2, 2)
            plan.intervals[index] = Given(_whole(start, key), _whole(end, key))
        else:
            plan.intervals[index] = Given(_whole(value, key))
    return plan
