"""Constraints between an interval and a group of others, and on overlap."""

from __future__ import annotations

from collections.abc import Iterable

from ..host.algebra import apply
from ..problem.expression import all_of, minus
from ..problem.model import Alternative, Difference, Span
from . import inputs
from .calls import Rule, constraint
from .intervals import IntervalVar, distinct, guarded, interval
from .intervals import intervals as interval_list


@constraint()
def span(main: IntervalVar, subtasks: Iterable[IntervalVar]) -> Rule:
    """`main` is present exactly when a subtask is, from their least start to their greatest end."""
    members = dict.fromkeys(x.index for x in interval_list(subtasks, "the subtasks"))
    return Span(interval(main, "main").index, tuple(members))


@constraint()
def alternative(main: IntervalVar, alternatives: Iterable[IntervalVar], cardinality: int = 1) -> Rule:
    """`cardinality` alternatives are present when `main` is, each with its start and end; else none."""
    members = tuple(x.index for x in distinct(alternatives, "the alternatives"))
    return Alternative(interval(main, "main").index, members, inputs.natural(cardinality, "the cardinality", 1))


@constraint()
def synchronize(main: IntervalVar, intervals: Iterable[IntervalVar]) -> Rule:
    """When `main` is present, each present member has its start and end. Presences stay independent."""
    leader = interval(main, "main").index
    return [
        Difference((point, a), (point, b), 0)
        for member in interval_list(intervals)
        for point in ("start", "end")
        for a, b in ((leader, member.index), (member.index, leader))
    ]


@constraint()
def must_overlap(a: IntervalVar, b: IntervalVar) -> Rule:
    """start(a) < end(b) and start(b) < end(a), unless one is absent."""
    i, j = interval(a).index, interval(b).index
    return [Difference(("start", i), ("end", j), 1), Difference(("start", j), ("end", i), 1)]


@constraint(min="min_overlap")
def overlap_at_least(a: IntervalVar, b: IntervalVar, min_overlap: int) -> Rule:
    """min(ends) − max(starts) ≥ min_overlap, unless one is absent. With 0 they at least touch."""
    i, j, least = interval(a).index, interval(b).index, inputs.time(min_overlap, "the overlap")
    lengths = all_of(apply("ge", minus(x.attribute("length"), least), 0) for x in (a, b))
    crossed = [Difference(("start", i), ("end", j), least), Difference(("start", j), ("end", i), least)]
    return [*crossed, guarded((a, b), lengths)]
