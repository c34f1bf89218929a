"""Reads the last solution, and turns a plan into a constraint."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from ..host import live
from ..host.expressions import IntervalExpr
from ..problem.expression import negation
from ..problem.model import Difference
from ..problem.plans import read_plan
from ..problem.ranges import INTERVAL_MAX
from ..problem.schedule import Names
from ..problem.values import IntervalValue, ModelStatistics, SolutionStatistics
from . import inputs
from .calls import as_tree, origin_of
from .intervals import IntervalVar, guarded
from .intervals import interval as checked


def interval_value(interval: IntervalVar) -> IntervalValue | None:
    """Where the last solve put the interval; None when it is absent."""
    if not isinstance(interval, IntervalVar):
        raise TypeError(f"interval_value takes an IntervalVar, not {interval!r}")
    schedule = interval._model.schedule
    if schedule is None or interval.index >= len(schedule):
        raise ValueError(f"{interval.label} has no value: no solve has found a schedule with it")
    return schedule[interval.index]


def model_statistics() -> ModelStatistics:
    """How many variables and functions of each kind are declared."""
    model = live.model()
    return ModelStatistics(
        nb_interval_vars=len(model.intervals),
        nb_optional_interval_vars=sum(x.optional for x in model.intervals),
        nb_sequences=len(model.sequence_handles),
        nb_sequences_with_types=sum(q.has_types for q in model.sequence_handles),
        nb_cumul_functions=len(model.cumul_functions),
        nb_state_functions=len(model.state_functions),
    )


def solution_statistics(
    intervals: Iterable[IntervalVar] | None = None,
    *,
    status: Any = None,
    objective: Any = None,
    solve_time: float | None = None,
) -> SolutionStatistics:
    """A summary of the last solve over these intervals, by default all. The keywords override its facts."""
    model = live.model()
    tasks = model.handles if intervals is None else inputs.members(intervals, "the intervals")
    for task in tasks:
        if not isinstance(task, IntervalVar):
            raise TypeError(f"each of the intervals must be an IntervalVar, not {task!r}")
    present = [value for x in tasks if x._model.schedule is not None and (value := interval_value(x)) is not None]
    first, last = min((v.start for v in present), default=None), max((v.end for v in present), default=None)
    result = model.result
    return SolutionStatistics(
        status=result.status if status is None and result else status,
        objective_value=result.objective if objective is None and result else objective,
        solve_time=result.seconds if solve_time is None and result else solve_time,
        nb_interval_vars=len(tasks),
        nb_intervals_present=len(present),
        nb_intervals_absent=len(tasks) - len(present),
        min_start=first,
        max_end=last,
        makespan=last,
        span=None if first is None or last is None else last - first,
    )


def freeze(schedule: Mapping[Any, Any], intervals: Iterable[IntervalVar] | None = None) -> IntervalExpr:
    """These intervals, by default all in the schedule, keep their start, end and presence."""
    model = live.model()
    wanted = None
    if intervals is not None:
        names = Names([x.name for x in model.intervals])
        chosen = inputs.members(intervals, "the intervals")
        wanted = [names.index(x) if isinstance(x, str) else checked(x).index for x in chosen]
    plan = read_plan(model.view(), schedule, only=wanted)
    parts = []
    for index, given in plan.intervals.items():
        task = model.handles[index]
        origin = origin_of(f"freeze({task.label} {'absent' if given is None else f'at {given.start}'})")
        rules: list[Any] = [negation(task.presence) if given is None else task.presence]
        for point, time in (("start", given.start), ("end", given.end)) if given else ():
            if time is not None:
                if not 0 <= time <= INTERVAL_MAX:
                    raise inputs.out_of_range(f"the frozen {point} of {task.label}", time)
                rules += [Difference(None, (point, index), time), Difference((point, index), None, -time)]
        if given and given.size is not None and task.intensity is not None:
            rules.append(guarded([task], ("eq", ("size", index), given.size)))
        parts.append(as_tree(rules, origin))
    origin = origin_of(f"freeze({len(parts)} intervals)")
    return IntervalExpr(as_tree(parts, origin), origin)
