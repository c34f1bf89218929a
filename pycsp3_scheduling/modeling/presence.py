"""Logic on which intervals are present."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import pairwise
from typing import Any

from ..host.algebra import apply, condition
from ..host.expressions import operand
from ..problem import containers
from ..problem.expression import Expr, any_of, implies, total
from . import inputs
from .calls import Rule, constraint, expression
from .intervals import IntervalVar, guarded
from .intervals import interval as checked
from .intervals import intervals as interval_list


def _presences(members: Any) -> list[Expr]:
    return [x.presence for x in interval_list(members)]


@constraint()
def presence_implies(a: IntervalVar, b: IntervalVar) -> Rule:
    """b is present if a is."""
    return implies([checked(a).presence], checked(b).presence)


@constraint()
def presence_or(a: IntervalVar, b: IntervalVar) -> Rule:
    """At least one of the two is present."""
    return any_of(_presences([a, b]))


@constraint()
def presence_xor(a: IntervalVar, b: IntervalVar) -> Rule:
    """Exactly one of the two is present."""
    return apply("ne", *_presences([a, b]))


@constraint()
def all_present_or_all_absent(intervals: Iterable[IntervalVar]) -> Rule:
    """All presences are equal; true when there is no interval."""
    return [apply("eq", a, b) for a, b in pairwise(_presences(intervals))]


@constraint()
def presence_or_all(*intervals: Any) -> Rule:
    """Some interval is present; false when there is none. It also takes one list."""
    listed = len(intervals) == 1 and inputs.is_collection(intervals[0])
    return any_of(_presences(intervals[0] if listed else intervals))


@constraint()
def at_least_k_present(intervals: Iterable[IntervalVar], k: int) -> Rule:
    """At least k are present. A mandatory interval counts 1."""
    return apply("ge", total(_presences(intervals)), inputs.expression(k, "k"))


@constraint()
def at_most_k_present(intervals: Iterable[IntervalVar], k: int) -> Rule:
    """At most k are present."""
    return apply("le", total(_presences(intervals)), inputs.expression(k, "k"))


@constraint()
def exactly_k_present(intervals: Iterable[IntervalVar], k: int) -> Rule:
    """Exactly k are present."""
    return apply("eq", total(_presences(intervals)), inputs.expression(k, "k"))


@constraint(ctr="constraint")
def if_present_then(interval: IntervalVar, constraint: Any) -> Rule:
    """When the interval is present, the constraint, or each of a list of them, holds."""
    if containers.is_container(constraint):
        constraint = containers.group(constraint, "the constraints")
    return guarded([checked(interval)], condition(operand(constraint)))


@expression()
def count_present(intervals: Iterable[IntervalVar]) -> Expr:
    """How many are present."""
    return total(_presences(intervals))
