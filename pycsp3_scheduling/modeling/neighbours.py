"""Expressions on the successor and the predecessor of an interval in a sequence."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..host.expressions import IntervalExpr
from ..problem import containers
from ..problem.expression import Expr
from . import inputs
from .calls import expression
from .intervals import IntervalVar, lacks_order
from .sequences import as_sequence


def _neighbour(side: str, kind: str, sequence: Any, member: IntervalVar, no_neighbour: Any, absent_value: Any) -> Expr:
    q = as_sequence(sequence)
    if kind == "type" and not q.has_types and lacks_order(sequence):
        raise containers.unordered_error("the intervals, whose positions are their types,")
    position = q.position(member)
    entries: list[Expr] = q.types if kind == "type" else list(q._attribute_trees(kind))
    entries.append(inputs.expression(no_neighbour, "last_value" if side == "next" else "first_value"))
    absent = inputs.expression(absent_value, "absent_value")
    entries[position] = absent if member.optional else entries[-1]
    return ("element", (side, q.index, position), *entries)


def _of_next(kind: str) -> Callable[..., IntervalExpr]:
    def read(sequence: Any, interval: IntervalVar, last_value: int = 0, absent_value: int = 0) -> Expr:
        return _neighbour("next", kind, sequence, interval, last_value, absent_value)

    read.__name__ = read.__qualname__ = f"{kind}_of_next"
    read.__doc__ = f"The {kind} of the successor; `last_value` with none; `absent_value` when absent."
    return expression(seq="sequence")(read)


def _of_prev(kind: str) -> Callable[..., IntervalExpr]:
    def read(sequence: Any, interval: IntervalVar, first_value: int = 0, absent_value: int = 0) -> Expr:
        return _neighbour("prev", kind, sequence, interval, first_value, absent_value)

    read.__name__ = read.__qualname__ = f"{kind}_of_prev"
    read.__doc__ = f"The {kind} of the predecessor; `first_value` with none; `absent_value` when absent."
    return expression(seq="sequence")(read)


_KINDS = ("start", "end", "size", "length", "type")
start_of_next, end_of_next, size_of_next, length_of_next, type_of_next = map(_of_next, _KINDS)
start_of_prev, end_of_prev, size_of_prev, length_of_prev, type_of_prev = map(_of_prev, _KINDS)
next_arg, prev_arg = type_of_next, type_of_prev


def clear_sequence_expr_cache() -> None:
    """Does nothing, since expressions on sequences are not cached. Published models call it."""
