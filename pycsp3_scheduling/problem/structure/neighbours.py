"""Expressions that depend on the neighbour of one member of a sequence, and on nothing else, as tables."""

from __future__ import annotations

from itertools import repeat
from typing import Any, NamedTuple

from ..arithmetic import OPERATORS, UndefinedError
from ..expression import LEAVES, Expr, Tree, is_table
from ..model import Problem
from .formulas import leaves_of


class Neighbour(NamedTuple):
    """The leaf ("next" | "prev", sequence, position)."""

    side: str
    sequence: int
    position: int


def neighbour_in(expr: Tree) -> Neighbour | None:
    """Some neighbour that the expression reads."""
    if expr[0] == "element" and isinstance(expr[1], tuple) and expr[1][0] in ("next", "prev"):
        return Neighbour(*expr[1])
    return next((Neighbour(*leaf) for leaf in leaves_of(expr) if leaf[0] == "next" or leaf[0] == "prev"), None)


def table_of(problem: Problem, expr: Expr, neighbour: Neighbour) -> tuple[int, ...] | None:
    """The value for each value of the leaf: a position, the member's own when it is absent, or one past the last."""
    members = problem.sequences[neighbour.sequence].members
    count = len(members) + 1
    if isinstance(expr, int):
        return (expr,) * count
    if expr[0] in LEAVES:
        if expr == ("presence", members[neighbour.position]):
            return tuple(int(other != neighbour.position) for other in range(count))
        return tuple(range(count)) if expr == neighbour else None
    if is_table(expr):
        entries = expr[2:]
        if expr[1] == neighbour and len(entries) == count:
            return entries
        indices = table_of(problem, expr[1], neighbour)
        if indices is None or min(indices) < 0 or max(indices) >= len(entries):
            return None
        return tuple(entries[index] for index in indices)
    columns: list[Any] = []
    for item in expr[1:]:
        column = table_of(problem, item, neighbour) if isinstance(item, tuple) else repeat(item, count)
        if column is None:
            return None
        columns.append(column)
    try:
        return tuple(map(OPERATORS[expr[0]], *columns))
    except UndefinedError:
        return None
